// What held-out rows show a fit to have missed. Were it right, their normal scores would be standard normal for any
// treatment and covariates u. Say instead that they have the mean m(u) and the spread 1 + g(u). Someone who keeps their
// true rank, and has the score s at u, then has at u′ about the score
//
//   s + m(u′) − m(u) + s (g(u′) − g(u)),
//
// where the fit gives them s. That drift is the answer's error, which no row shows directly. m and g are Bayesian
// regressions on a layer of random units, one for each arm, so the drift has a mean and a standard deviation.

import type { Shape } from "./perceptron.ts";

/** A regression's outputs. Those from `FIRST_DOUBT` on are what each independent error of its weights adds to m. */
export const [LOCATION, SPREAD, FIRST_DOUBT] = [0, 1, 2];
/** A row tells of g by |s| / E|s|, whose variance is this. That of s, by which it tells of m, is 1. */
const SPREAD_NOISE = Math.PI / 2 - 1;

export interface Misfit {
  width: number;
  /** The weights of the random layer, and of the regressions on its units. */
  layer: Float64Array;
  regressions: Float64Array;
}

export interface Drift {
  mean: number;
  deviation: number;
}

export function misfitShapes(
  { inputs, heads }: Pick<Shape, "inputs" | "heads">,
  width: number,
): [layer: Shape, regressions: Shape] {
  return [
    { inputs, depth: 1, width, heads: 1, outputs: 0 },
    { inputs: width, depth: 0, width: 0, heads, outputs: FIRST_DOUBT + width + 1 },
  ];
}

/** `from` and `to` are outputs at two treatments. One regression errs alike at both, and two arms' err apart. */
export function driftOf(
  score: number,
  from: Float64Array,
  to: Float64Array,
  isOneRegression: boolean,
): Drift {
  let variance = 0;
  for (let k = FIRST_DOUBT; k < from.length; k++)
    variance += isOneRegression ? (to[k] - from[k]) ** 2 : to[k] ** 2 + from[k] ** 2;
  return {
    mean: to[LOCATION] - from[LOCATION] + score * (to[SPREAD] - from[SPREAD]),
    deviation: Math.sqrt(variance * (1 + SPREAD_NOISE * score ** 2)),
  };
}
