// Fits a regression by Newton's method, under a weak normal prior on its weights. The prior keeps the fit finite
// where classes are separable, and unique where columns repeat one another.

import { divideByRoot, rootOf, type Square, solve, zeros } from "../../../core/symmetric.ts";
import { addScaled, dot } from "../../../core/vectors.ts";
import type { Sample } from "../../../fit/regression/sample.ts";

/** The prior's standard deviations, in log-odds or in the label's spreads, for a level or a spread of a number. */
const [WEIGHT_DEVIATION, INTERCEPT_DEVIATION] = [2.5, 10];
/** A label without noise would leave the prior no say, and the Hessian singular. It keeps this much for each row. */
const LEAST_TEMPER = 1e-6;
const NOISE_ROUNDS = 4;
const MAX_STEPS = 100;
const MAX_HALVINGS = 40;
/** A fit has settled when a step promises to gain less than this, in units of the log-likelihood. */
const SETTLED = 1e-9;

export interface Fitted {
  weights: Float64Array;
  /** The root of the Hessian of the summed loss, with the prior's part. */
  root: Square;
  /** What the prior is multiplied by beside the summed loss: 1 for classes, and about the dispersion for values. */
  temper: number;
}

export interface Regression extends Fitted {
  /** The variance of a value about its mean, in standard units; 1 for classes. */
  dispersion: number;
}

export function priorPrecisions({ weightCount, family }: Sample): Float64Array {
  return new Float64Array(weightCount)
    .fill(1 / WEIGHT_DEVIATION ** 2)
    .fill(1 / INTERCEPT_DEVIATION ** 2, 0, family.outputs);
}

/** The fit to every row. For values, the weights and the noise are estimated in turn. `pause` follows each step. */
export async function fitRegression(sample: Sample, pause: () => Promise<void>): Promise<Regression> {
  const { rows } = sample;
  let fitted = await minimise(
    sample,
    rows,
    { weights: new Float64Array(sample.weightCount), temper: 1 },
    pause,
  );
  if (sample.classCount > 0) return { ...fitted, dispersion: 1 };
  for (let round = 0; round < NOISE_ROUNDS; round++) {
    const temper = Math.max(dispersionOf(sample, rows, fitted), LEAST_TEMPER * rows.length);
    fitted = await minimise(sample, rows, { ...fitted, temper }, pause);
  }
  return { ...fitted, dispersion: dispersionOf(sample, rows, fitted) };
}

/** The fit to some of the rows, from a start that it leaves as it is. */
export async function minimise(
  sample: Sample,
  rows: readonly number[],
  { weights, temper }: Pick<Fitted, "weights" | "temper">,
  pause: () => Promise<void>,
): Promise<Fitted> {
  const ridge = priorPrecisions(sample).map((precision) => precision * temper);
  let loss = lossAt(sample, rows, weights, ridge);
  for (let steps = 0; ; steps++) {
    const { descent, root } = derivativesAt(sample, rows, weights, ridge);
    const step = solve(root, descent.slice());
    if (dot(step, descent) < SETTLED * temper || steps === MAX_STEPS) return { weights, root, temper };
    for (let halvings = 0; ; halvings++) {
      if (halvings === MAX_HALVINGS) return { weights, root, temper };
      const trial = weights.slice();
      addScaled(trial, step, 2 ** -halvings);
      const trialLoss = lossAt(sample, rows, trial, ridge);
      if (!(trialLoss < loss)) continue;
      [weights, loss] = [trial, trialLoss];
      break;
    }
    await pause();
  }
}

/** The squared residuals for each degree of freedom. Short of one degree, the label's own variance makes it up. */
function dispersionOf(sample: Sample, rows: readonly number[], { weights, root, temper }: Fitted): number {
  const squares = rows.reduce((sum, row) => sum + (sample.labels[row] - sample.dot(row, weights)) ** 2, 0);
  let freedom = rows.length - weights.length;
  for (const [i, precision] of priorPrecisions(sample).entries()) {
    const column = divideByRoot(root, new Float64Array(weights.length).fill(1, i, i + 1));
    freedom += temper * precision * dot(column, column);
  }
  return (squares + Math.max(0, 1 - freedom)) / Math.max(freedom, 1);
}

function lossAt(sample: Sample, rows: readonly number[], weights: Float64Array, ridge: Float64Array): number {
  const scores = new Float64Array(sample.family.outputs);
  let loss = weights.reduce((sum, weight, i) => sum + (ridge[i] * weight * weight) / 2, 0);
  for (const row of rows) {
    sample.score(row, weights, scores);
    loss += sample.family.loss(scores, sample.labels[row]);
  }
  return loss;
}

function derivativesAt(
  sample: Sample,
  rows: readonly number[],
  weights: Float64Array,
  ridge: Float64Array,
): { descent: Float64Array; root: Square } {
  const descent = weights.map((weight, i) => -ridge[i] * weight);
  const hessian = zeros(weights.length).map((line, i) => line.fill(ridge[i], i, i + 1));
  const means = new Float64Array(sample.family.outputs);
  const curvature = (a: number, b: number): number => sample.family.covariance(means, a, b);
  for (const row of rows) {
    sample.predict(row, weights, means);
    sample.addGradient(row, sample.labels[row], means, descent);
    sample.addOuter(row, curvature, hessian);
  }
  return { descent, root: rootOf(hessian) };
}
