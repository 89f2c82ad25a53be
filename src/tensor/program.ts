// A network as data: a list of nodes, each of which gives one tensor and reads only earlier ones, and the weights.
//
// Tensors are float32, in row-major order, with channels last: a series is [batch, length, channels] and an image
// [batch, height, width, channels]. Axes count from 0. A mask holds 0 where something is hidden, and anything else
// where it is seen. Broadcasting is NumPy's.
import * as z from "zod";
import { Binary, Reduction, Unary } from "../../assembly/tensor/abi.ts";

export const MAX_RANK = 8;
const MAX_NODES = 1 << 13;
/** No tensor has more elements, so a count of bytes fits the kernel's integers. */
export const MAX_ELEMENTS = 1 << 28;

/** A length that follows from the run-time sizes. In a reshape it stands for whatever is left over. */
export const INFERRED = "?";

/** A fixed length, or the name of a size that each run chooses, such as "batch". */
export type Dimension = number | string;
export type Shape = readonly Dimension[];

const count = z.int().min(0).max(MAX_ELEMENTS);
const length = count.min(1);
const name = z.string().regex(/^[A-Za-z][\w.-]{0,63}$/);
const dimension = z.union([length, name]);
const axis = z.int().min(0).max(MAX_RANK);
const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(MAX_RANK);
const pairOf = <Item extends z.ZodType>(item: Item) => z.tuple([item, item]);
const memberOf = <Key extends string>(codes: Record<Key, unknown>) =>
  z.enum(Object.keys(codes).filter((key): key is Key => Number.isNaN(Number(key))));

/** How a window moves down and across an image. The padding is [before, after] for each of the two. */
const movement = { stride: pairOf(length), padding: pairOf(pairOf(count)) };

/** An operator with between `least` and `most` arguments, which are the positions of earlier nodes. */
function operator<Op extends string, Fields extends z.ZodRawShape>(
  op: Op,
  [least, most]: [number, number],
  fields: Fields,
) {
  return z.strictObject({ op: z.literal(op), args: z.array(count).min(least).max(most), ...fields });
}

export const nodeSchema = z.discriminatedUnion("op", [
  operator("input", [0, 0], { name, shape: listOf(dimension) }),
  // The next so many of the program's weights.
  operator("weight", [0, 0], { shape: listOf(length) }),
  operator("unary", [1, 1], { fn: memberOf(Unary) }),
  operator("binary", [2, 2], { fn: memberOf(Binary) }),
  // x [..., in], matrix [in, out], bias? [out]
  operator("dense", [2, 3], {}),
  // a [..., m, k], b [..., k, n]. The leading axes broadcast.
  operator("matmul", [2, 2], {}),
  // x [batch, height, width, in], filter [height, width, in / groups, out], bias? [out]. The filter is not flipped.
  operator("conv", [2, 3], { ...movement, dilation: pairOf(length), groups: length }),
  // x [batch, height, width, channels]. Padding takes no part, in a mean's count either.
  operator("pool", [1, 1], { fn: memberOf(Reduction), window: pairOf(length), ...movement }),
  // x [..., n], mask? that broadcasts to x. A row with nothing seen is all 0.
  operator("softmax", [1, 2], {}),
  // x [..., channels], scale [channels], shift [channels]. A mean and a variance are taken over the axes from `axis`
  // on, for each group of adjacent channels.
  operator("normalize", [3, 3], { axis, groups: length, epsilon: z.number().min(0).max(1) }),
  // queries [..., n, heads × d], keys [..., m, heads × d], values [..., m, heads × e], mask? that broadcasts to
  // [..., n, m]. Scores are divided by √d. If causal, query i sees keys 0 to i. A query that sees no key gives 0.
  operator("attention", [3, 4], { heads: length, causal: z.boolean() }),
  // The axis stays, with a length of 1.
  operator("reduce", [1, 1], { fn: memberOf(Reduction), axis }),
  operator("reshape", [1, 1], { shape: listOf(z.union([dimension, z.literal(INFERRED)])) }),
  operator("broadcast", [1, 1], { shape: listOf(dimension) }),
  operator("transpose", [1, 1], { axes: listOf(axis) }),
  operator("concat", [1, 256], { axis }),
  // Without an end, the slice runs to the end of the axis.
  operator("slice", [1, 1], { axis, start: count, end: length.optional() }),
  // Each entry along the axis stands so many times in a row.
  operator("repeat", [1, 1], { axis, times: length }),
  // x, indices. The indices' axes replace the axis. An index that is no position on the axis gives NaN.
  operator("take", [2, 2], { axis }),
]);

/** The part of a program that is JSON. Its outputs are the positions of nodes, by name. */
export const graphSchema = z.strictObject({
  nodes: z.array(nodeSchema).max(MAX_NODES),
  outputs: z.record(name, count),
});

export type Node = z.infer<typeof nodeSchema>;
export type NodeOf<Op extends Node["op"]> = Extract<Node, { op: Op }>;
export type Graph = z.infer<typeof graphSchema>;

export interface Program {
  readonly graph: Graph;
  /** The values of the weight nodes, end to end in the nodes' order. */
  readonly weights: Float32Array;
}

export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float32Array;
}

export function elementsOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}
