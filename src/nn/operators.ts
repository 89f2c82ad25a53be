// The tensor runtime's operators in jax-js, so that they can be differentiated. src/tensor/program.ts defines them.
import { lax, nn, numpy as np } from "@jax-js/jax";
import type { Node, NodeOf } from "../tensor/program.ts";

type Unary = (x: np.Array) => np.Array;

/** The exponential of more would overflow, and make a gradient NaN. */
const LARGEST_EXPONENT = 80;
/** A hidden score. It is finite, so that a row with nothing seen still has a softmax. */
const HIDDEN = -1e30;
const [TO_CHANNELS_FIRST, TO_CHANNELS_LAST] = [
  [0, 3, 1, 2],
  [0, 2, 3, 1],
];

const sigmoid: Unary = (x) => nn.sigmoid(np.maximum(x, -LARGEST_EXPONENT));

const UNARY: Record<NodeOf<"unary">["fn"], Unary> = {
  neg: np.negative,
  abs: np.abs,
  square: np.square,
  sqrt: np.sqrt,
  exp: np.exp,
  log: np.log,
  sin: np.sin,
  cos: np.cos,
  relu: nn.relu,
  elu: (x) => np.where(x.ref.less(0), np.exp(np.minimum(x.ref, 0)).sub(1), x),
  gelu: (x) => nn.gelu(x, { approximate: true }),
  silu: (x) => x.ref.mul(sigmoid(x)),
  tanh: np.tanh,
  sigmoid,
  softplus: (x) =>
    np.where(x.ref.less(LARGEST_EXPONENT), nn.softplus(np.minimum(x.ref, LARGEST_EXPONENT)), x),
};

const BINARY: Record<NodeOf<"binary">["fn"], (a: np.Array, b: np.Array) => np.Array> = {
  add: np.add,
  sub: np.subtract,
  mul: np.multiply,
  div: (a, b) => a.div(b),
  max: np.maximum,
  min: np.minimum,
  greater: (a, b) => a.greater(b).astype(np.float32),
  equal: (a, b) => a.equal(b).astype(np.float32),
  leakyRelu: (a, b) => np.where(a.ref.less(0), a.ref.mul(b), a),
  mask: (a, b) => np.where(b.notEqual(0), a, 0),
};

/** Consumes the arguments. `shape` is that of the result. */
export function applyOperator(
  node: Exclude<Node, { op: "input" | "weight" }>,
  args: np.Array[],
  shape: number[],
): np.Array {
  const [x, y, z] = args;
  switch (node.op) {
    case "unary":
      return UNARY[node.fn](x);
    case "binary":
      return BINARY[node.fn](x, y);
    case "dense":
      return withBias(np.dot(x.reshape([-1, y.shape[0]]), y), z).reshape(shape);
    case "matmul":
      return np.matmul(x, y);
    case "conv":
      return withBias(convolve(node, x, y), z);
    case "pool":
      return pool(node, x);
    case "softmax":
      return softmax(x, y?.notEqual(0));
    case "normalize":
      return standardise(node, x).mul(y).add(z);
    case "attention":
      return attend(node, args).reshape(shape);
    case "reduce":
      return np[node.fn](x, node.axis).reshape(shape);
    case "reshape":
      return x.reshape(shape);
    case "broadcast":
      return np.broadcastTo(x, shape);
    case "transpose":
      return x.transpose(node.axes);
    case "concat":
      return np.concatenate(args, node.axis);
    case "slice":
      return x.slice(...shape.slice(0, node.axis).map((): [] => []), [
        node.start,
        node.start + shape[node.axis],
      ]);
    case "repeat":
      return np.repeat(x, node.times, node.axis);
    case "take":
      return take(x, y, node.axis);
  }
}

function withBias(sums: np.Array, bias: np.Array | undefined): np.Array {
  return bias ? sums.add(bias) : sums;
}

function convolve(
  { stride, padding, dilation, groups }: NodeOf<"conv">,
  x: np.Array,
  filter: np.Array,
): np.Array {
  const options = { rhsDilation: dilation, featureGroupCount: groups };
  return lax
    .convGeneralDilated(
      x.transpose(TO_CHANNELS_FIRST),
      filter.transpose([3, 2, 0, 1]),
      stride,
      padding,
      options,
    )
    .transpose(TO_CHANNELS_LAST);
}

function pool({ fn, window, stride, padding }: NodeOf<"pool">, x: np.Array): np.Array {
  const padded = np.pad(x.transpose(TO_CHANNELS_FIRST), [[0, 0], [0, 0], ...padding]);
  const inside = np.pad(np.ones(x.shape.slice(1, 3)), padding);
  const reduce = (image: np.Array, by: Unary): np.Array => lax.reduceWindow(image, by, window, stride);
  if (fn === "max" || fn === "min") {
    const filled = np.where(inside.notEqual(0), padded, fn === "max" ? -Infinity : Infinity);
    return reduce(filled, np[fn]).transpose(TO_CHANNELS_LAST);
  }
  const [sums, counts] = [reduce(padded, np.sum), reduce(inside, np.sum)];
  if (fn === "mean") return sums.div(counts).transpose(TO_CHANNELS_LAST);
  counts.dispose();
  return sums.transpose(TO_CHANNELS_LAST);
}

function softmax(scores: np.Array, seen: np.Array | undefined): np.Array {
  return seen ? np.where(seen.ref, nn.softmax(np.where(seen, scores, HIDDEN)), 0) : nn.softmax(scores);
}

function standardise({ axis, groups, epsilon }: NodeOf<"normalize">, x: np.Array): np.Array {
  const { shape } = x;
  const grouped = x.reshape([...shape.slice(0, axis), -1, groups, shape[shape.length - 1] / groups]);
  const mean = (values: np.Array): np.Array => values.mean([axis, axis + 2], { keepdims: true });
  const centred = grouped.ref.sub(mean(grouped));
  return centred.ref.div(np.sqrt(mean(np.square(centred)).add(epsilon))).reshape(shape);
}

/** The result is [..., queries, heads, channels of a head]. */
function attend({ heads, causal }: NodeOf<"attention">, args: np.Array[]): np.Array {
  const [queries, keys, values] = args
    .slice(0, 3)
    .map((x) => np.swapaxes(x.reshape([...x.shape.slice(0, -1), heads, -1]), -3, -2));
  const [queryCount, depth] = queries.shape.slice(-2);
  const [keyCount] = keys.shape.slice(-2);
  let seen = args.at(3)?.notEqual(0);
  if (seen && seen.ndim > 2) seen = np.expandDims(seen, -3);
  if (causal) {
    const earlier = np.tri(queryCount, keyCount).notEqual(0);
    seen = seen ? np.logicalAnd(seen, earlier) : earlier;
  }
  const scores = np.matmul(queries, np.swapaxes(keys, -2, -1)).mul(1 / Math.sqrt(depth));
  return np.swapaxes(np.matmul(softmax(scores, seen), values), -3, -2);
}

/** jax-js would read outside the array for an index that is no position. */
function take(x: np.Array, indices: np.Array, axis: number): np.Array {
  const held = lax.stopGradient(indices);
  const nearest = np.clip(held.ref, 0, x.shape[axis] - 1).astype(np.int32);
  const isPosition = held.equal(nearest.ref.astype(np.float32));
  const shape = [...nearest.shape, ...x.shape.slice(axis + 1).fill(1)];
  return np.where(isPosition.reshape(shape), np.take(x, nearest, axis), Number.NaN);
}
