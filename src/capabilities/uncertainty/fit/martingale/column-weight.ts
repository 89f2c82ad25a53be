// Chooses the weight of the normal distribution in a column's mixture, by the cross-validated energy score
// ("Moment Martingale Posteriors", eq. 7). Every mean distance in it has a closed form.

import { normalCdf, normalDensity } from "../../../../core/normal.ts";
import type { Random } from "../../../../core/random.ts";
import { meanOf } from "../../../../core/vectors.ts";
import { createFolds } from "../../../../fit/folds.ts";
import { meanSquare } from "../../draws.ts";
import { bestWeight, modelChance } from "./mixture.ts";

/** Up to this many values, each is left out in turn. */
const LEAVE_ONE_OUT = 300;
const FOLDS = 10;

export function chooseColumnWeight(values: Float64Array, random: Random): number {
  const folds = values.length <= LEAVE_ONE_OUT ? values.length : FOLDS;
  let [overlap, gap] = [0, 0];
  for (const split of createFolds(
    values.map(() => 0),
    folds,
    random,
  )) {
    const [training, heldOut] = [split.training, split.validation].map((rows) =>
      Float64Array.from(rows, (row) => values[row]).sort(),
    );
    const centre = meanOf(training);
    const spread = Math.sqrt(meanSquare(training, centre));
    const toModel = (own: Float64Array): number =>
      meanOf(own.map((value) => distanceToNormal(value - centre, spread)));
    const [within, across] = [meanDistance(training, training), toModel(training)];
    overlap += meanDistance(training, heldOut) - within - toModel(heldOut) + across;
    gap += 2 * across - within - (2 * spread) / Math.sqrt(Math.PI);
  }
  // The score settles c for the rows of a fold, and the whole table has more.
  return modelChance(bestWeight(overlap, gap), folds - 1, folds);
}

/** The mean distance to a normal distribution from a value that is this far from its centre. */
function distanceToNormal(offset: number, spread: number): number {
  if (spread === 0) return Math.abs(offset);
  return offset * (2 * normalCdf(offset / spread) - 1) + 2 * spread * normalDensity(offset / spread);
}

/** Between a value of one list and a value of another, both ascending. */
function meanDistance(first: Float64Array, second: Float64Array): number {
  const total = first.length * meanOf(first);
  let [sum, below, belowTotal] = [0, 0, 0];
  for (const value of second) {
    while (below < first.length && first[below] < value) belowTotal += first[below++];
    sum += value * (2 * below - first.length) + total - 2 * belowTotal;
  }
  return sum / (first.length * second.length);
}
