// Writes a program one operator at a time. program.ts has the layouts, and what each operator computes.
import {
  type Dimension,
  elementsOf,
  INFERRED,
  type Node,
  type NodeOf,
  nodeSchema,
  type Program,
  type Shape,
} from "./program.ts";
import { isFixed, replace, ShapeError, shapeOf, showShape } from "./shapes.ts";

/** A tensor of the program that is being built. */
export interface Value {
  readonly node: number;
  readonly shape: Shape;
}

type Pair = [number, number];
/** One number for every spatial axis, or one for each. */
type PerAxis = number | readonly number[];
type Unwired<Each = Node> = Each extends Node ? Omit<Each, "args"> : never;

export interface WindowOptions {
  stride?: PerAxis;
  /** [before, after] for each spatial axis. "same" is XLA's, and the default is "valid", which is none. */
  padding?: "valid" | "same" | readonly (readonly [number, number])[];
}

export interface ConvOptions extends WindowOptions {
  bias?: Value;
  dilation?: PerAxis;
  groups?: number;
}

/**
 * A negative axis counts from the last.
 *
 * @example
 * const builder = new ProgramBuilder();
 * const x = builder.input("x", ["batch", 2]);
 * const hidden = builder.dense(x, builder.weight([2, 3], [1, 2, 3, 4, 5, 6]));
 * const program = builder.finish({ y: builder.unary("relu", hidden) });
 */
export class ProgramBuilder {
  readonly #nodes: Node[] = [];
  readonly #weights: Float32Array[] = [];
  readonly #sizes = new Map<string, Dimension>();

  input(name: string, shape: Shape): Value {
    for (const length of shape) if (!isFixed(length)) this.#sizes.set(length, length);
    return this.#add({ op: "input", name, shape: [...shape] });
  }

  weight(shape: readonly number[], values: ArrayLike<number>): Value {
    if (values.length !== elementsOf(shape))
      throw new ShapeError(`A weight of shape ${showShape(shape)} was given ${values.length} values.`);
    const weight = this.#add({ op: "weight", shape: [...shape] });
    this.#weights.push(Float32Array.from(values));
    return weight;
  }

  unary(fn: NodeOf<"unary">["fn"], x: Value): Value {
    return this.#add({ op: "unary", fn }, x);
  }

  binary(fn: NodeOf<"binary">["fn"], a: Value | number, b: Value | number): Value {
    const sides = [a, b].map((side) => (typeof side === "number" ? this.weight([], [side]) : side));
    return this.#add({ op: "binary", fn }, ...sides);
  }

  dense(x: Value, matrix: Value, bias?: Value): Value {
    return this.#add({ op: "dense" }, x, matrix, bias);
  }

  matmul(a: Value, b: Value): Value {
    return this.#add({ op: "matmul" }, a, b);
  }

  /** Of an image, or of a series with a filter of [width, in / groups, out]. */
  conv(x: Value, filter: Value, options: ConvOptions = {}): Value {
    const axes = x.shape.length - 2;
    const whole = axes === 1 ? this.reshape(filter, [1, ...filter.shape]) : filter;
    const dilation = perAxis(options.dilation ?? 1, axes);
    const spans = dilation.map((step, i) => (Number(whole.shape[i]) - 1) * step + 1);
    return this.#asImage(x, (image) => {
      const fields = { ...movement(image, spans, options, axes), dilation, groups: options.groups ?? 1 };
      return this.#add({ op: "conv", ...fields }, image, whole, options.bias);
    });
  }

  /** Of an image or a series. The stride is the window's size, unless it is given. */
  pool(
    fn: NodeOf<"pool">["fn"],
    x: Value,
    size: PerAxis,
    { stride = size, padding }: WindowOptions = {},
  ): Value {
    const axes = x.shape.length - 2;
    const window = perAxis(size, axes);
    return this.#asImage(x, (image) =>
      this.#add({ op: "pool", fn, window, ...movement(image, window, { stride, padding }, axes) }, image),
    );
  }

  /** Enlarges an image or a series by repeating the nearest entry. */
  upsample(x: Value, times: number): Value {
    let result = x;
    for (let axis = x.shape.length - 2; axis >= 1; axis--) result = this.repeat(result, axis, times);
    return result;
  }

  softmax(x: Value, mask?: Value): Value {
    return this.#add({ op: "softmax" }, x, mask);
  }

  layerNorm(x: Value, scale: Value, shift: Value, epsilon = 1e-5): Value {
    return this.#add({ op: "normalize", axis: axisOf(x, -1), groups: 1, epsilon }, x, scale, shift);
  }

  groupNorm(x: Value, groups: number, scale: Value, shift: Value, epsilon = 1e-5): Value {
    return this.#add({ op: "normalize", axis: 1, groups, epsilon }, x, scale, shift);
  }

  /** A mask of [batch, 1, keys] hides padding, and one of [queries, keys] gives a pattern. */
  attention(
    queries: Value,
    keys: Value,
    values: Value,
    options: { heads?: number; causal?: boolean; mask?: Value } = {},
  ): Value {
    const { heads = 1, causal = false, mask } = options;
    return this.#add({ op: "attention", heads, causal }, queries, keys, values, mask);
  }

  reduce(fn: NodeOf<"reduce">["fn"], x: Value, axis: number, { keepAxis = false } = {}): Value {
    const kept = this.#add({ op: "reduce", fn, axis: axisOf(x, axis) }, x);
    return keepAxis ? kept : this.reshape(kept, replace(kept.shape, axisOf(x, axis)));
  }

  /** It copies nothing. One length may be -1, for whatever is left over. */
  reshape(x: Value, shape: Shape): Value {
    return this.#add({ op: "reshape", shape: shape.map((length) => (length === -1 ? INFERRED : length)) }, x);
  }

  broadcast(x: Value, shape: Shape): Value {
    return this.#add({ op: "broadcast", shape: [...shape] }, x);
  }

  transpose(x: Value, axes: readonly number[]): Value {
    return this.#add({ op: "transpose", axes: axes.map((axis) => axisOf(x, axis)) }, x);
  }

  concat(parts: readonly Value[], axis: number): Value {
    return this.#add({ op: "concat", axis: axisOf(parts[0], axis) }, ...parts);
  }

  slice(x: Value, axis: number, start: number, end?: number): Value {
    return this.#add({ op: "slice", axis: axisOf(x, axis), start, end }, x);
  }

  repeat(x: Value, axis: number, times: number): Value {
    return this.#add({ op: "repeat", axis: axisOf(x, axis), times }, x);
  }

  /** Along axis 0 of a table, this looks up embeddings. Along the last, it picks or permutes columns. */
  take(x: Value, indices: Value, axis = 0): Value {
    return this.#add({ op: "take", axis: axisOf(x, axis) }, x, indices);
  }

  finish(outputs: Readonly<Record<string, Value>>): Program {
    const weights = new Float32Array(this.#weights.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const values of this.#weights) {
      weights.set(values, at);
      at += values.length;
    }
    const named = Object.entries(outputs).map(([name, { node }]) => [name, node] as const);
    return { graph: { nodes: [...this.#nodes], outputs: Object.fromEntries(named) }, weights };
  }

  #add(fields: Unwired, ...given: (Value | undefined)[]): Value {
    const args = given.filter((value) => value !== undefined);
    const node = nodeSchema.parse({ ...fields, args: args.map(({ node }) => node) });
    const shape = shapeOf(
      node,
      args.map(({ shape }) => shape),
      this.#sizes,
    );
    return { node: this.#nodes.push(node) - 1, shape };
  }

  /** A series is an image of height 1. */
  #asImage(x: Value, apply: (image: Value) => Value): Value {
    if (x.shape.length !== 3) return apply(x);
    const result = apply(this.reshape(x, [x.shape[0], 1, ...x.shape.slice(1)]));
    return this.reshape(result, replace(result.shape, 1));
  }
}

function axisOf(x: Value, axis: number): number {
  return axis < 0 ? x.shape.length + axis : axis;
}

function perAxis(given: PerAxis, axes: number): Pair {
  const values = typeof given === "number" ? Array<number>(axes).fill(given) : given;
  return downAndAcross(values, axes, 1);
}

function downAndAcross<Item>(values: readonly Item[], axes: number, down: Item): [Item, Item] {
  if (values.length !== axes || axes > 2)
    throw new ShapeError(
      `A window needs one setting for each of 1 or 2 axes, not ${values.length} for ${axes}.`,
    );
  return axes === 1 ? [down, values[0]] : [values[0], values[1]];
}

function movement(image: Value, spans: readonly number[], options: WindowOptions, axes: number) {
  const stride = perAxis(options.stride ?? 1, axes);
  const { padding = "valid" } = options;
  const along = (i: number): Pair => {
    if (typeof padding !== "string") return [...downAndAcross(padding, axes, [0, 0])[i]];
    if (padding === "valid") return [0, 0];
    // A length that is chosen at run time is taken to be a multiple of the stride.
    const length = image.shape[i + 1];
    const lastStep = (isFixed(length) && length % stride[i]) || stride[i];
    const total = Math.max(spans[i] - lastStep, 0);
    return [Math.floor(total / 2), Math.ceil(total / 2)];
  };
  return { stride, padding: [along(0), along(1)] satisfies [Pair, Pair] };
}
