// A layer makes its weights when it is first applied, to suit its input. Applied again, it shares them.
import type { ConvOptions, WindowOptions } from "../tensor/builder.ts";
import { elementsOf, type NodeOf, type Tensor } from "../tensor/program.ts";
import type { Declaration, Expression, Layer } from "./expression.ts";
import type { WeightOptions } from "./parameter.ts";
import { tensor } from "./tensors.ts";

export interface LinearOptions {
  /** They start with the variance 1 / inputs. A row is an input, and a column an output. */
  weights?: WeightOptions;
  bias?: WeightOptions | false;
}

export interface DenseOptions extends LinearOptions {
  /** Whether an input reaches an output, as MADE needs to say. All do by default. */
  connects?: (input: number, output: number) => boolean;
}

/** Over the last axis. */
export function dense(width: number, { connects, ...options }: DenseOptions = {}): Layer {
  const weightsFor = once(({ declaration, channels }) => {
    const mask = connects && tensor([channels, width], (input, output) => Number(connects(input, output)));
    return linearWeights(declaration, [channels], width, options, mask);
  });
  return (x) => x.derive((builder) => builder.dense(x, ...weightsFor(x)));
}

/** Over a series, [batch, length, channels], or an image, [batch, height, width, channels]. It pads to "same". */
export function conv(
  channels: number,
  size: number | readonly number[],
  options: LinearOptions & Omit<ConvOptions, "bias"> = {},
): Layer {
  const { stride, dilation, groups = 1, padding = "same" } = options;
  const weightsFor = once((x) => {
    const window = typeof size === "number" ? x.shape.slice(2).map(() => size) : size;
    if (x.channels % groups !== 0)
      throw new RangeError(`${groups} groups cannot share ${x.channels} channels.`);
    return linearWeights(x.declaration, [...window, x.channels / groups], channels, options);
  });
  return (x) => {
    const [filter, bias] = weightsFor(x);
    return x.derive((builder) => builder.conv(x, filter, { bias, stride, dilation, groups, padding }));
  };
}

/** The stride is the window's size, unless it is given. */
export function pool(
  fn: NodeOf<"pool">["fn"],
  size: number | readonly number[],
  options?: WindowOptions,
): Layer {
  return (x) => x.derive((builder) => builder.pool(fn, x, size, options));
}

/** Repeats the nearest entry. */
export function upsample(times: number): Layer {
  return (x) => x.derive((builder) => builder.upsample(x, times));
}

export function layerNorm(): Layer {
  const weightsFor = once(scaleAndShift);
  return (x) => x.derive((builder) => builder.layerNorm(x, ...weightsFor(x)));
}

export function groupNorm(groups: number): Layer {
  const weightsFor = once(scaleAndShift);
  return (x) => x.derive((builder) => builder.groupNorm(x, groups, ...weightsFor(x)));
}

/** Gives each whole number under `count` a vector, on a new last axis. */
export function embedding(count: number, width: number, options?: WeightOptions): Layer {
  const tableFor = once(({ declaration }) =>
    declaration.weights([count, width], { deviation: 1, ...options }),
  );
  return (indices) => indices.derive((builder) => builder.take(tableFor(indices), indices));
}

/** What the queries, [..., queries, channels], attend to. In both masks, 0 hides. */
export interface Attended {
  /** [..., keys, channels], for cross-attention. By default the queries attend to themselves. */
  context?: Expression;
  /** [..., keys], which hides padding. */
  seen?: Expression;
  /** Broadcasts to [..., queries, keys]. */
  mask?: Expression;
}

export interface AttentionOptions extends Attended {
  heads: number;
  /** Of all the heads together. By default that of the queries, which the result always has. */
  width?: number;
  /** Query i sees keys 0 to i. */
  causal?: boolean;
}

/** Multi-head attention with its four projections. To share them, give each use its own `attended`. */
export function attention(options: AttentionOptions): (x: Expression, attended?: Attended) => Expression {
  const { heads, causal } = options;
  const projectionsFor = once(({ channels }) => {
    const { width = channels } = options;
    // A bias on the keys would move all of a query's scores alike.
    return [dense(width), dense(width, { bias: false }), dense(width), dense(channels)];
  });
  return (x, attended) => {
    const { context = x, seen, mask: pattern } = { ...options, ...attended };
    const [toQueries, toKeys, toValues, toResult] = projectionsFor(x);
    const padding = seen?.reshape(seen.shape.toSpliced(-1, 0, 1));
    const mask = padding && pattern ? padding.binary("mask", pattern) : (padding ?? pattern);
    const [queries, keys, values] = [toQueries(x), toKeys(context), toValues(context)];
    return toResult(x.derive((builder) => builder.attention(queries, keys, values, { heads, causal, mask })));
  };
}

/** The layers in turn, as one. */
export function chain(...layers: readonly Layer[]): Layer {
  return (x) => x.through(...layers);
}

/** Adds its input to what the layers make of it. */
export function residual(...layers: readonly Layer[]): Layer {
  return (x) => x.add(x.through(...layers));
}

export const relu: Layer = (x) => x.unary("relu");
export const elu: Layer = (x) => x.unary("elu");
export const gelu: Layer = (x) => x.unary("gelu");
export const silu: Layer = (x) => x.unary("silu");
export const tanh: Layer = (x) => x.unary("tanh");
export const sigmoid: Layer = (x) => x.unary("sigmoid");
export const softplus: Layer = (x) => x.unary("softplus");
export const softmax: Layer = (x) => x.derive((builder) => builder.softmax(x));

export function leakyRelu(slope: number): Layer {
  return (x) => x.binary("leakyRelu", slope);
}

/** Once for each network, so that a layer can be a constant of a module. */
function once<Made>(make: (x: Expression) => Made): (x: Expression) => Made {
  const byNetwork = new WeakMap<Declaration, Made>();
  return (x) => {
    const made = byNetwork.get(x.declaration) ?? make(x);
    byNetwork.set(x.declaration, made);
    return made;
  };
}

function linearWeights(
  declaration: Declaration,
  inputs: readonly number[],
  outputs: number,
  { weights, bias }: LinearOptions,
  mask?: Tensor,
): [weights: Expression, bias: Expression | undefined] {
  const deviation = 1 / Math.sqrt(elementsOf(inputs));
  return [
    declaration.weights([...inputs, outputs], { deviation, ...weights }, mask),
    bias === false ? undefined : declaration.weights([outputs], bias),
  ];
}

function scaleAndShift({ declaration, channels }: Expression): [scale: Expression, shift: Expression] {
  return [declaration.weights([channels], { mean: 1 }), declaration.weights([channels])];
}
