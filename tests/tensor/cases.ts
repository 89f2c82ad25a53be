// For each operator, a way to draw its arguments, to build it, and to compute it with jax-js.
import { lax, nn, numpy as np } from "@jax-js/jax";
import { shuffle } from "../../src/core/random.ts";
import { filled, tensorOf } from "./tensors.ts";

/** Around the widths of a vector, a panel and a block. */
const LENGTHS = [1, 2, 3, 4, 5, 7, 8, 9, 13, 17];

const whole = (sampler, least, most) => least + sampler.below(most - least + 1);
const shapeOf = (sampler, least, most) =>
  Array.from({ length: whole(sampler, least, most) }, (_, i) =>
    i ? sampler.pick(LENGTHS.slice(0, 8)) : whole(sampler, 1, 3),
  );
const leading = (sampler) => Array.from({ length: whole(sampler, 0, 2) }, () => whole(sampler, 1, 3));
/** A shape that broadcasts to this one. */
const within = (sampler, shape) =>
  shape.slice(whole(sampler, 0, shape.length)).map((length) => (sampler.chance(0.3) ? 1 : length));
const maskOf = (sampler, shape) => filled(shape, () => sampler.pick([0, 1, 1, -2]));
const withAxis = (sampler) => {
  const x = tensorOf(sampler, shapeOf(sampler, 1, 4));
  return [x, whole(sampler, 0, x.shape.length - 1)];
};

/** jax-js gives NaN for a row that is all hidden, where a program gives 0. */
function maskedSoftmax(scores, mask) {
  const seen = mask.notEqual(0);
  return np.where(seen.ref, nn.softmax(np.where(seen, scores, -Infinity), -1), 0);
}

const UNARY = {
  neg: np.negative,
  abs: np.abs,
  square: np.square,
  sqrt: np.sqrt,
  exp: np.exp,
  log: np.log,
  sin: np.sin,
  cos: np.cos,
  relu: nn.relu,
  elu: nn.elu,
  gelu: nn.gelu,
  silu: nn.silu,
  tanh: np.tanh,
  sigmoid: nn.sigmoid,
  softplus: nn.softplus,
};
const BINARY = {
  add: np.add,
  sub: np.subtract,
  mul: np.multiply,
  div: np.trueDivide,
  max: np.maximum,
  min: np.minimum,
  greater: (a, b) => np.greater(a, b).astype(np.float32),
  equal: (a, b) => np.equal(a, b).astype(np.float32),
  leakyRelu: nn.leakyRelu,
  mask: (a, b) => np.where(b.notEqual(0), a, 0),
};
const REDUCTIONS = { sum: np.sum, mean: np.mean, max: np.max, min: np.min };

const family = (op, functions, draw) =>
  Object.fromEntries(
    Object.entries(functions).map(([fn, reference]) => [
      `${op} ${fn}`,
      (sampler) => draw(sampler, fn, reference),
    ]),
  );

/** A series or an image that a window of these spans fits, and how the window moves. */
function imageFor(sampler, spans, channels) {
  return {
    x: tensorOf(sampler, [
      whole(sampler, 1, 2),
      ...spans.map((span) => span + whole(sampler, 0, 4)),
      channels,
    ]),
    stride: spans.map(() => sampler.pick([1, 1, 2, 3])),
    padding: spans.map((span) => [whole(sampler, 0, span - 1), whole(sampler, 0, span - 1)]),
  };
}

export const CASES = {
  ...family("unary", UNARY, (sampler, fn, reference) => ({
    args: [tensorOf(sampler, shapeOf(sampler, 0, 3), 3)],
    build: (builder, x) => builder.unary(fn, x),
    reference,
  })),
  ...family("binary", BINARY, (sampler, fn, reference) => {
    const shape = shapeOf(sampler, 0, 4);
    const side = () =>
      filled(sampler.chance(0.4) ? shape : within(sampler, shape), () => whole(sampler, -8, 8) / 3);
    return { args: [side(), side()], build: (builder, a, b) => builder.binary(fn, a, b), reference };
  }),
  ...family("reduce", REDUCTIONS, (sampler, fn, reference) => {
    const [[x, axis], keepAxis] = [withAxis(sampler), sampler.chance(0.5)];
    return {
      args: [x],
      build: (builder, x) => builder.reduce(fn, x, axis, { keepAxis }),
      reference: (x) => reference(x, axis, { keepdims: keepAxis }),
    };
  }),
  ...family("pool", REDUCTIONS, (sampler, fn) => {
    const window = Array.from({ length: whole(sampler, 1, 2) }, () => whole(sampler, 1, 3));
    const { x, stride, padding } = imageFor(sampler, window, sampler.pick(LENGTHS.slice(0, 6)));
    const slide = (x, reduce, filler) => {
      const pad = (x) => np.moveaxis(np.pad(x, [[0, 0], ...padding, [0, 0]]), -1, 1);
      const inside = pad(np.ones(x.shape)).equal(1);
      return np.moveaxis(
        lax.reduceWindow(np.where(inside, pad(x), filler), (x) => reduce(x), window, stride),
        1,
        -1,
      );
    };
    const references = {
      sum: (x) => slide(x, np.sum, 0),
      mean: (x) => slide(x.ref, np.sum, 0).div(slide(np.onesLike(x), np.sum, 0)),
      max: (x) => slide(x, np.max, -Infinity),
      min: (x) => slide(x, np.min, Infinity),
    };
    return {
      args: [x],
      build: (builder, x) => builder.pool(fn, x, window, { stride, padding }),
      reference: references[fn],
    };
  }),
  dense(sampler) {
    const [rows, depth, columns] = [0, 0, 0].map(() => sampler.pick(LENGTHS));
    const shapes = [[...sampler.pick([[], [rows], [2, rows]]), depth], [depth, columns], [columns]];
    return {
      args: shapes.slice(0, whole(sampler, 2, 3)).map((shape) => tensorOf(sampler, shape)),
      build: (builder, ...args) => builder.dense(...args),
      reference: (x, matrix, bias) => np.dot(x, matrix).add(bias ?? 0),
    };
  },
  matmul(sampler) {
    const [rows, depth, columns] = [0, 0, 0].map(() => sampler.pick(LENGTHS));
    const batch = leading(sampler);
    return {
      args: [
        tensorOf(sampler, [...within(sampler, batch), rows, depth]),
        tensorOf(sampler, [...within(sampler, batch), depth, columns]),
      ],
      build: (builder, a, b) => builder.matmul(a, b),
      // jax-js orders the axes otherwise than NumPy when the sides have different numbers of them.
      reference(...sides) {
        const rank = Math.max(...sides.map(({ ndim }) => ndim));
        return np.matmul(...sides.map((x) => x.reshape([...Array(rank - x.ndim).fill(1), ...x.shape])));
      },
    };
  },
  conv(sampler) {
    const taps = Array.from({ length: whole(sampler, 1, 2) }, () => whole(sampler, 1, 3));
    const dilation = taps.map(() => sampler.pick([1, 1, 2]));
    const [groups, inputs, outputs] = [
      sampler.pick([1, 1, 2, 3]),
      sampler.pick([1, 2, 5]),
      sampler.pick([1, 3, 9]),
    ];
    const {
      x,
      stride,
      padding: pads,
    } = imageFor(
      sampler,
      taps.map((count, i) => (count - 1) * dilation[i] + 1),
      groups * inputs,
    );
    const padding = sampler.pick(["same", "valid", pads]);
    const shapes = [[...taps, inputs, groups * outputs], [groups * outputs]].slice(0, whole(sampler, 1, 2));
    return {
      args: [x, ...shapes.map((shape) => tensorOf(sampler, shape))],
      build: (builder, x, filter, bias) =>
        builder.conv(x, filter, { bias, stride, padding, dilation, groups }),
      reference(x, filter, bias) {
        const outputsFirst = np.transpose(filter, [taps.length + 1, taps.length, ...taps.keys()]);
        const options = { rhsDilation: dilation, featureGroupCount: groups };
        const mode = padding === pads ? pads : padding.toUpperCase();
        return np
          .moveaxis(lax.convGeneralDilated(np.moveaxis(x, -1, 1), outputsFirst, stride, mode, options), 1, -1)
          .add(bias ?? 0);
      },
    };
  },
  softmax(sampler) {
    const x = tensorOf(sampler, shapeOf(sampler, 1, 4), sampler.pick([1, 50]));
    return {
      args: sampler.chance(0.7) ? [x, maskOf(sampler, within(sampler, x.shape))] : [x],
      build: (builder, x, mask) => builder.softmax(x, mask),
      reference: (x, mask) => (mask ? maskedSoftmax(x, mask) : nn.softmax(x, -1)),
    };
  },
  normalize(sampler) {
    const [byLayer, epsilon] = [sampler.chance(0.5), sampler.pick([1e-3, 0.1])];
    const [groups, width] = [byLayer ? 1 : whole(sampler, 1, 3), sampler.pick(LENGTHS)];
    const shape = [2, ...leading(sampler), groups * width];
    return {
      args: [shape, [groups * width], [groups * width]].map((shape) => tensorOf(sampler, shape)),
      build: (builder, x, scale, shift) =>
        byLayer
          ? builder.layerNorm(x, scale, shift, epsilon)
          : builder.groupNorm(x, groups, scale, shift, epsilon),
      reference(x, scale, shift) {
        const grouped = x.reshape(byLayer ? [-1, 1, 1, width] : [2, -1, groups, width]);
        const variance = np.var_(grouped.ref, [1, 3], { keepdims: true });
        return nn.standardize(grouped, [1, 3], { epsilon, variance }).reshape(shape).mul(scale).add(shift);
      },
    };
  },
  attention(sampler) {
    const [batch, heads, causal] = [leading(sampler).slice(1), whole(sampler, 1, 3), sampler.chance(0.5)];
    const [n, m] = [0, 0].map(() => sampler.pick([1, 3, 6, 18, 21]));
    const [d, e] = [0, 0].map(() => sampler.pick([1, 3, 9]));
    const args = [
      [n, heads * d],
      [m, heads * d],
      [m, heads * e],
    ].map((shape) => tensorOf(sampler, [...batch, ...shape]));
    if (sampler.chance(0.7))
      args.push(maskOf(sampler, sampler.pick([[...batch, 1, m], within(sampler, [...batch, n, m])])));
    return {
      args,
      build: (builder, queries, keys, values, mask) =>
        builder.attention(queries, keys, values, { heads, causal, mask }),
      reference(queries, keys, values, mask = np.ones([])) {
        const [q, k, v] = [queries, keys, values].map((x) =>
          x.reshape([-1, x.shape.at(-2), heads, x.shape.at(-1) / heads]),
        );
        const seen = np
          .broadcastTo(mask, [...batch, n, m])
          .mul(causal ? np.tri(n, m) : 1)
          .reshape([-1, 1, n, m]);
        const weights = maskedSoftmax(np.einsum("bnhd,bmhd->bhnm", q, k).div(Math.sqrt(d)), seen);
        return np.einsum("bhnm,bmhe->bnhe", weights, v).reshape([...batch, n, heads * e]);
      },
    };
  },
  reshape(sampler) {
    const x = tensorOf(sampler, shapeOf(sampler, 1, 4));
    const shape = sampler.pick([x.shape.toReversed(), [-1, x.shape[0]]]);
    return {
      args: [x],
      build: (builder, x) => builder.reshape(x, shape),
      reference: (x) => x.reshape(shape),
    };
  },
  broadcast(sampler) {
    const shape = shapeOf(sampler, 0, 4);
    return {
      args: [tensorOf(sampler, within(sampler, shape))],
      build: (builder, x) => builder.broadcast(x, shape),
      reference: (x) => np.broadcastTo(x, shape),
    };
  },
  transpose(sampler) {
    const x = tensorOf(sampler, shapeOf(sampler, 1, 4));
    const axes = shuffle([...x.shape.keys()], () => (sampler.amount() + 1) / 2);
    return {
      args: [x],
      build: (builder, x) => builder.transpose(x, axes),
      reference: (x) => np.transpose(x, axes),
    };
  },
  concat(sampler) {
    const [x, axis] = withAxis(sampler);
    const others = leading(sampler).map((length) => tensorOf(sampler, x.shape.with(axis, length)));
    return {
      args: [x, ...others],
      build: (builder, ...parts) => builder.concat(parts, axis),
      reference: (...parts) => np.concatenate(parts, axis),
    };
  },
  slice(sampler) {
    const [x, axis] = withAxis(sampler);
    const start = whole(sampler, 0, x.shape[axis] - 1);
    const end = sampler.pick([undefined, whole(sampler, start + 1, x.shape[axis])]);
    return {
      args: [x],
      build: (builder, x) => builder.slice(x, axis, start, end),
      reference: (x) => x.slice(...Array(axis).fill([]), [start, end ?? x.shape[axis]]),
    };
  },
  repeat(sampler) {
    const [[x, axis], times] = [withAxis(sampler), whole(sampler, 1, 3)];
    return {
      args: [x],
      build: (builder, x) => builder.repeat(x, axis, times),
      reference: (x) => np.repeat(x, times, axis),
    };
  },
  take(sampler) {
    const [x, axis] = withAxis(sampler);
    return {
      args: [x, filled(leading(sampler), () => whole(sampler, 0, x.shape[axis] - 1))],
      build: (builder, x, indices) => builder.take(x, indices, axis),
      reference: (x, indices) => np.take(x, indices.astype(np.int32), axis),
    };
  },
};
