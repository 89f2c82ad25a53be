// The network that assembly/outcome/perceptron.ts runs. While it is trained, each of several heads is the sum of
// a part that all share and a part of its own, so that a prior can pull the heads towards each other.
//
// As everywhere in jax-js, a function consumes the arrays that it is given, and `.ref` keeps one for another use.
import { numpy as np } from "@jax-js/jax";
import { fanIns, type Shape } from "../capabilities/outcome/perceptron.ts";
import type { Random } from "../core/random.ts";
import { type Matrix, matrix, rowOf } from "./matrix.ts";

/** A matrix to be learnt: where it starts, and the precision of a normal prior about 0 on each entry. */
export interface Parameter {
  start(random: Random): Matrix;
  precision: Matrix;
}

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

/** Each layer's weights and biases, then the heads'. The heads start at 0, so a network starts as a constant. */
export function networkParameters(shape: Shape, priorOf: (output: number) => OutputPrior): Parameter[] {
  const { depth, width, outputs } = shape;
  return fanIns(shape).flatMap((fanIn, layer) => {
    if (layer < depth) {
      const deviation = 1 / Math.sqrt(fanIn);
      return [
        parameter(fanIn, width, deviation, () => LAYER_PRIOR * deviation),
        parameter(1, width, layer === 0 ? 0.5 : 0, () => Infinity),
      ];
    }
    const columns = partCount(shape) * outputs;
    return [
      parameter(fanIn, columns, 0, (column, row) => {
        const { weights, free } = priorOf(column % outputs);
        return column < outputs && free?.includes(row) ? Infinity : weights;
      }),
      parameter(1, columns, 0, (column) => (column < outputs ? Infinity : priorOf(column % outputs).ownBias)),
    ];
  });
}

/** It starts uniform, with this standard deviation. `prior` gives that of each entry's prior. */
export function parameter(
  rows: number,
  columns: number,
  deviation: number,
  prior: (column: number, row: number) => number,
): Parameter {
  return {
    start: (random) => matrix(rows, columns, () => Math.sqrt(3) * deviation * (2 * random() - 1)),
    precision: matrix(rows, columns, (row, column) => 1 / prior(column, row) ** 2),
  };
}

function partCount({ heads }: Pick<Shape, "heads">): number {
  return heads > 1 ? 1 + heads : 1;
}

/** For each row, 1 for the parts that make up its head. */
export function headMask(headOfRow: ArrayLike<number>, heads: number): Matrix {
  return matrix(headOfRow.length, partCount({ heads }), (row, part) =>
    Number(part === 0 || part === 1 + headOfRow[row]),
  );
}

/** The outputs for each row, from the head that its row of `mask` picks. */
export function applyNetwork(weights: readonly np.Array[], inputs: np.Array, mask: np.Array): np.Array {
  const last = weights.length - 2;
  const dense = (values: np.Array, at: number): np.Array => np.dot(values, weights[at]).add(weights[at + 1]);
  let features = inputs;
  if (last > 0) {
    let units = inputs.ref;
    for (let at = 0; at < last; at += 2) units = activate(dense(units, at));
    features = np.concatenate([inputs, units], 1);
  }
  const [rows, parts] = mask.shape;
  const outputs = dense(features, last);
  if (parts > 1)
    return outputs
      .reshape([rows, parts, -1])
      .mul(mask.reshape([rows, parts, 1]))
      .sum(1);
  mask.dispose();
  return outputs;
}

function activate(sums: np.Array): np.Array {
  const gate = sums.ref.div(np.sqrt(np.square(sums.ref).add(1))).add(1);
  return sums.mul(gate).mul(0.5);
}

/** Learnt weights as a bundle holds them, with the shared part added into each head. */
export function exportNetwork(shape: Shape, learnt: readonly Matrix[]): number[] {
  const { depth, heads, outputs } = shape;
  const rowsOf = (layer: number): Float32Array[] => {
    const [weights, biases] = learnt.slice(2 * layer);
    return [biases.values, ...Array.from({ length: weights.rows }, (_, row) => rowOf(weights, row))];
  };
  const layers = Array.from({ length: depth }, (_, layer) => rowsOf(layer).map((row) => [...row]));
  const headRows = Array.from({ length: heads }, (_, head) =>
    rowsOf(depth).map((row) =>
      Array.from({ length: outputs }, (_, k) => row[k] + (heads > 1 ? row[(1 + head) * outputs + k] : 0)),
    ),
  );
  return [...layers, ...headRows].flat(2);
}
