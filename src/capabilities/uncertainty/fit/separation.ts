// Both methods learn how far a fit could move from how its rows pull at it. Rows that the model separates do not pull:
// where a class never occurs, nothing shows what its occurring would do. There the model's own probabilities stand in.
// Nor does any row pull along a direction that the table leaves open, and there the prior does.

import { type Square, zeros } from "../../../core/symmetric.ts";
import type { Labelled } from "../../../fit/labelled.ts";
import { chanceOf } from "../../../fit/regression/family.ts";
import type { Sample } from "../../../fit/regression/sample.ts";
import { minimise, priorPrecisions, type Regression } from "./newton.ts";

/** Under the prior, a fit to separable classes may still misplace this share of the rows. */
const MOST_MISPLACED = 0.15;
const FAINT_PRIOR = 1e-6;

export interface Separation {
  /** Whether some weights put every row in its class. */
  isComplete: boolean;
  /** For each row and class, 1 if no row like it has that class. */
  unwitnessed: Uint8Array;
}

export async function findSeparation(
  labelled: Labelled,
  sample: Sample,
  { weights }: Regression,
  pause: () => Promise<void>,
): Promise<Separation> {
  const { classCount, labels } = sample;
  const unwitnessed = new Uint8Array(labels.length * classCount);
  if (classCount === 0) return { isComplete: false, unwitnessed };
  const isComplete =
    misplaced(sample, weights) <= MOST_MISPLACED * labels.length &&
    misplaced(
      sample,
      (await minimise(sample, sample.rows, { weights, temper: FAINT_PRIOR }, pause)).weights,
    ) === 0;
  for (const groups of isComplete ? [labels] : groupingsOf(labelled)) {
    const seen = new Map<number, Set<number>>();
    for (const [row, group] of groups.entries())
      seen.set(group, (seen.get(group) ?? new Set<number>()).add(labels[row]));
    for (const [row, group] of groups.entries())
      for (let k = 0; k < classCount; k++)
        if (!seen.get(group)?.has(k)) unwitnessed[row * classCount + k] = 1;
  }
  return { isComplete, unwitnessed };
}

/** Each feature's groups of rows that a weight can single out: by level, by one of two amounts, or as missing. */
function groupingsOf({ schema, entries }: Labelled): Float64Array[] {
  return entries.map((own, f) => {
    const amounts = new Set(own.filter((entry) => !Number.isNaN(entry)));
    return schema.features[f].type === "category" || amounts.size <= 2 ? own : own.map((entry) => 0 * entry);
  });
}

function misplaced(sample: Sample, weights: Float64Array): number {
  const scores = new Float64Array(sample.family.outputs);
  return sample.labels.filter((label, row) => {
    sample.score(row, weights, scores);
    return label !== (scores.length > 1 ? scores.indexOf(Math.max(...scores)) : Number(scores[0] > 0));
  }).length;
}

/** The covariance of the summed gradient that the rows do not show: the prior's, and this `share` of the model's. */
export function unshownCovariance(
  sample: Sample,
  fitted: Regression,
  { unwitnessed }: Separation,
  share: number,
): Square {
  const { family, classCount } = sample;
  const covariance = zeros(sample.weightCount);
  for (const [i, precision] of priorPrecisions(sample).entries())
    covariance[i][i] = fitted.temper ** 2 * precision;
  const means = new Float64Array(family.outputs);
  for (let at = unwitnessed.indexOf(1); at >= 0; at = unwitnessed.indexOf(1, at + 1)) {
    const [row, label] = [Math.floor(at / classCount), at % classCount];
    sample.predict(row, fitted.weights, means);
    const factor = share * chanceOf(label, means);
    const residual = (k: number): number => family.target(label, k) - means[k];
    sample.addOuter(row, (a, b) => factor * residual(a) * residual(b), covariance);
  }
  return covariance;
}
