// The network that assembly/outcome/perceptron.ts runs. While it is trained, each of several heads is the sum of
// a part that all share and a part of its own, so that a prior can pull the heads towards each other.
import { concat, type Layer } from "../../../nn/expression.ts";
import { chain, dense } from "../../../nn/layers.ts";
import { declareNetwork, type Network } from "../../../nn/network.ts";
import { rowOf, tensor } from "../../../nn/tensors.ts";
import type { Tensor } from "../../../tensor/program.ts";
import { fanIns, type Shape } from "../perceptron.ts";

/** A row of `mask`, from `headMask`, picks the head that gives that row's outputs. */
export type Perceptron = Network<"inputs" | "mask", "outputs">;

/** The standard deviations of the priors on one output. */
export interface OutputPrior {
  weights: number;
  /** On how far a head's bias lies from the shared one, which is free. */
  ownBias: number;
  /** The inputs whose shared weights in the head have no prior. */
  free?: readonly number[];
}

/** The prior on a hidden layer's weights is this many times as wide as their start. */
const LAYER_PRIOR = 2;

/** The network starts as 0. Given the place of an input, it starts with that input as its first output. */
export function declarePerceptron(
  shape: Shape,
  priorOf: (output: number) => OutputPrior,
  startsAs?: number,
): Perceptron {
  const { depth, width, outputs } = shape;
  const parts = partCount(shape.heads);
  const hidden = fanIns(shape)
    .slice(0, depth)
    .map((fanIn, layer) => {
      const weights = { prior: LAYER_PRIOR / Math.sqrt(fanIn) };
      return chain(dense(width, { weights, bias: { deviation: layer === 0 ? 0.5 : 0 } }), activation);
    });
  const heads = dense(parts * outputs, {
    weights: {
      mean: (input, column) => Number(input === startsAs && column === 0),
      deviation: 0,
      prior(input, column) {
        const { weights, free } = priorOf(column % outputs);
        return column < outputs && free?.includes(input) ? Infinity : weights;
      },
    },
    bias: { prior: (_, column) => (column < outputs ? Infinity : priorOf(column % outputs).ownBias) },
  });

  return declareNetwork({ inputs: ["batch", shape.inputs], mask: ["batch", parts] }, ({ inputs, mask }) => {
    const all = heads(depth > 0 ? concat([inputs, inputs.through(...hidden)]) : inputs);
    if (parts === 1) return { outputs: all };
    const picked = all.reshape(["batch", parts, outputs]).mul(mask.reshape(["batch", parts, 1]));
    return { outputs: picked.reduce("sum", 1) };
  });
}

/** x (1 + x / √(1 + x²)) / 2. */
const activation: Layer = (x) => x.mul(x.div(x.unary("square").add(1).unary("sqrt")).add(1)).mul(0.5);

function partCount(heads: number): number {
  return heads > 1 ? 1 + heads : 1;
}

/** For each row, 1 for the parts that make up its head. */
export function headMask(headOfRow: ArrayLike<number>, heads: number): Tensor {
  return tensor([headOfRow.length, partCount(heads)], (row, part) =>
    Number(part === 0 || part === 1 + headOfRow[row]),
  );
}

/** Learnt weights as a bundle holds them, with the shared part added into each head. */
export function exportPerceptron(shape: Shape, learnt: readonly Tensor[]): number[] {
  const { depth, heads, outputs } = shape;
  const rowsOf = (layer: number): Float32Array[] => {
    const [weights, biases] = learnt.slice(2 * layer);
    return [biases.data, ...Array.from({ length: weights.shape[0] }, (_, row) => rowOf(weights, row))];
  };
  const layers = Array.from({ length: depth }, (_, layer) => rowsOf(layer).map((row) => [...row]));
  const headRows = Array.from({ length: heads }, (_, head) =>
    rowsOf(depth).map((row) =>
      Array.from({ length: outputs }, (_, k) => row[k] + (heads > 1 ? row[(1 + head) * outputs + k] : 0)),
    ),
  );
  return [...layers, ...headRows].flat(2);
}
