// Chooses a regression's mixture weight by the cross-validated energy score of features and label together
// ("Moment Martingale Posteriors", appendix C.3.1). Summed over pairs of rows, that takes quadratic time. But the
// energy distance is the mean, over random directions, of the squared gap between distribution functions along
// them, and histograms give those in linear time.
import { normalQuantile } from "../../../../core/normal.ts";
import type { Random } from "../../../../core/random.ts";
import { normalVector } from "../../../../core/symmetric.ts";
import { createFolds } from "../../../../fit/folds.ts";
import { chanceOf } from "../../../../fit/regression/family.ts";
import type { Sample } from "../../../../fit/regression/sample.ts";
import type { Session } from "../../../../fit/session.ts";
import type { Split } from "../../../../nn/batches.ts";
import { minimise, type Regression } from "../newton.ts";
import { bestWeight } from "./mixture.ts";

export const FOLDS = 5;
const DIRECTIONS = 64;
/** Along a direction the rows' standard deviation is about 1, and the bins reach this far each way. */
const [BINS, REACH] = [512, 5];
/** A normal distribution stands as one value from each of this many strata, at one of as many places in them. */
const [STRATA, PLACES] = [8, 32];

/** Points of features and label. Each has a mass in the model, in the training rows, or in the held-out rows. */
export interface Atoms {
  rows: number[];
  /** A class, or a residual in units that give it the variance ¼, which is the most that two classes have. */
  labels: number[];
  masses: number[];
}

export async function chooseRegressionWeight(
  sample: Sample,
  fitted: Regression,
  session: Session,
  stepsPerFold: number,
): Promise<number> {
  const { random } = session;
  const strata = sample.classCount > 0 ? sample.labels : sample.labels.map(() => 0);
  let [overlap, gap] = [0, 0];
  for (const split of createFolds(strata, FOLDS, random)) {
    if (split.validation.length > 0) {
      const { weights } = await minimise(sample, split.training, fitted, () => session.advance(0));
      const products = innerProducts(sample, atomsOf(sample, fitted, weights, split, random), random);
      overlap += products.overlap;
      gap += products.gap;
    }
    await session.advance(stepsPerFold);
  }
  return bestWeight(overlap, gap);
}

type Measures = [model: Atoms, training: Atoms, heldOut: Atoms];

function atomsOf(
  sample: Sample,
  whole: Regression,
  weights: Float64Array,
  split: Split,
  random: Random,
): Measures {
  const { classCount, labels } = sample;
  const noise = Math.sqrt(whole.dispersion);
  const place = (row: number, label: number): number =>
    classCount > 0 ? label : (label - sample.dot(row, whole.weights)) / (2 * noise || 1);
  const observed = (rows: number[]): Atoms => ({
    rows,
    labels: rows.map((row) => place(row, labels[row])),
    masses: rows.map(() => 1 / rows.length),
  });

  const model: Atoms = { rows: [], labels: [], masses: [] };
  const add = (row: number, label: number, mass: number): void => {
    model.rows.push(row);
    model.labels.push(place(row, label));
    model.masses.push(mass / split.training.length);
  };
  const scores = Array.from({ length: STRATA * PLACES }, (_, i) =>
    normalQuantile((i + 0.5) / (STRATA * PLACES)),
  );
  const means = new Float64Array(sample.family.outputs);
  for (const row of split.training) {
    sample.predict(row, weights, means);
    if (classCount === 0) {
      for (let i = Math.floor(random() * PLACES); i < scores.length; i += PLACES)
        add(row, means[0] + noise * scores[i], 1 / STRATA);
    } else {
      for (let label = 0; label < classCount; label++) add(row, label, chanceOf(label, means));
    }
  }
  return [model, observed(split.training), observed(split.validation)];
}

/** The two that `bestWeight` takes, but for a common factor. */
export function innerProducts(
  sample: Sample,
  measures: Measures,
  random: Random,
  directions = DIRECTIONS,
): { overlap: number; gap: number } {
  const { classCount, labels, termCount, weightCount, family } = sample;
  // Together the features count for as much as the label, and any two classes are 1 apart.
  const featureScale = 1 / Math.sqrt(4 * (termCount - 1));
  const offsets = new Float64Array(labels.length);
  let [overlap, gap] = [0, 0];
  for (let turn = 0; turn < directions; turn++) {
    const acrossSlots = normalVector(weightCount / family.outputs, random).fill(0, 0, 1);
    const acrossLabels = normalVector(classCount || 1, random);
    for (let row = 0; row < offsets.length; row++) offsets[row] = featureScale * sample.dot(row, acrossSlots);
    const [model, training, heldOut] = measures.map((atoms) => histogram(atoms, offsets, acrossLabels));
    for (let bin = 0, modelLead = 0, heldOutLead = 0; bin < BINS; bin++) {
      modelLead += model[bin] - training[bin];
      heldOutLead += heldOut[bin] - training[bin];
      overlap += modelLead * heldOutLead;
      gap += modelLead * modelLead;
    }
  }
  return { overlap, gap };
}

/** An atom is shared between the two nearest bins. */
function histogram(
  { rows, labels, masses }: Atoms,
  offsets: Float64Array,
  acrossLabels: Float64Array,
): Float64Array {
  const bins = new Float64Array(BINS + 2);
  const isClass = acrossLabels.length > 1;
  for (let i = 0; i < rows.length; i++) {
    const along =
      offsets[rows[i]] + (isClass ? Math.SQRT1_2 * acrossLabels[labels[i]] : acrossLabels[0] * labels[i]);
    const place = Math.max(0, Math.min(BINS, ((along + REACH) * BINS) / (2 * REACH)));
    const bin = Math.floor(place);
    bins[bin] += masses[i] * (bin + 1 - place);
    bins[bin + 1] += masses[i] * (place - bin);
  }
  return bins;
}
