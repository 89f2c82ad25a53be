// The moment martingale posterior of a regression: Algorithm C.1 of "Moment Martingale Posteriors".
//
// Each step imagines one more row. It copies an earlier one, and with the probability c / (c + i) draws its label
// anew from the model; then the weights take one step of Newton's method. The steps never end, so after as many as
// can be afforded the rest are drawn at once, as a normal vector. That needs their gradients' covariance, which is
// itself a martingale: at every step it is, in expectation, the mixture of the model's and the table's at the start.

import type { Bundle } from "../../../../bundle/bundle.ts";
import { power } from "../../../../core/float.ts";
import { normal, type Random } from "../../../../core/random.ts";
import {
  addProduct,
  inverseOf,
  multiplyByRoot,
  normalVector,
  rootOf,
  type Square,
  solve,
} from "../../../../core/symmetric.ts";
import { addScaled } from "../../../../core/vectors.ts";
import type { LabelledOptions } from "../../../../fit/labelled.ts";
import type { Materials } from "../../../../fit/method.ts";
import type { Sample } from "../../../../fit/regression/sample.ts";
import { priorPrecisions, type Regression } from "../newton.ts";
import { fitWithRefits, type Learnt, REFITS, type Refit } from "../refits.ts";
import { unshownCovariance } from "../separation.ts";
import { modelChance } from "./mixture.ts";
import { chooseRegressionWeight, FOLDS } from "./regression-weight.ts";

const MOST_STEPS = 1000;
/** The multiplications that one refit may spend on its steps. */
const STEP_BUDGET = 400_000;
/** A fold counts as this many refits towards progress, and progress is told after as many. */
const STRIDE = 50;

export function fitMartingale(
  options: LabelledOptions,
  given: number | undefined,
  materials: Materials,
): Promise<Bundle> {
  const steps = REFITS + (given === undefined ? FOLDS * STRIDE : 0);
  return fitWithRefits(options, materials, steps, async (learnt, session) => {
    const { sample, fitted } = learnt;
    const weight = given ?? (await chooseRegressionWeight(sample, fitted, session, STRIDE));
    const affordable = STEP_BUDGET / (sample.termCount * sample.family.outputs * sample.weightCount);
    const resampler = new RegressionResampler(learnt, weight, Math.min(MOST_STEPS, Math.floor(affordable)));
    const refits: Refit[] = [];
    while (refits.length < REFITS) {
      if (refits.push(resampler.draw(session.random)) % STRIDE === 0) await session.advance(STRIDE);
    }
    return { method: "moment-martingale", weight, refits };
  });
}

class RegressionResampler {
  readonly #sample: Sample;
  readonly #fitted: Regression;
  readonly #weight: number;
  readonly #inverse: Square;
  /** Each of the table's own labels bears its share of the prior, or their gradients would not add up to 0. */
  readonly #priorStep: Float64Array;
  readonly #tailRoot: Square;
  readonly #noiseError: number;
  /** The imagined rows, and their labels: NaN for the table's own. */
  readonly #rows: Int32Array;
  readonly #labels: Float64Array;

  constructor(learnt: Learnt, weight: number, steps: number) {
    const { sample, fitted } = learnt;
    const { weights, root, temper } = fitted;
    const count = sample.labels.length;
    this.#sample = sample;
    this.#fitted = fitted;
    this.#weight = weight;
    this.#inverse = inverseOf(root);
    const pull = priorPrecisions(sample).map((precision, i) => (-temper * precision * weights[i]) / count);
    this.#priorStep = solve(root, pull);
    this.#tailRoot = rootOf(tailCovariance(learnt, weight, count / (count + steps + 0.5)));
    this.#noiseError = sample.classCount > 0 ? 0 : noiseError(sample, fitted, weight);
    this.#rows = new Int32Array(steps);
    this.#labels = new Float64Array(steps);
  }

  draw(random: Random): Refit {
    const { weights, root } = this.#fitted;
    const deviation = solve(root, multiplyByRoot(this.#tailRoot, normalVector(weights.length, random)));
    addScaled(deviation, this.#resample(random), 1);
    addScaled(deviation, weights, -1);
    return { deviation, noiseRatio: Math.exp(this.#noiseError * normal(random)) };
  }

  /** The weights after the last step. */
  #resample(random: Random): Float64Array {
    const [sample, rows, labels] = [this.#sample, this.#rows, this.#labels];
    const [count, noise] = [sample.labels.length, Math.sqrt(this.#fitted.dispersion)];
    const weights = this.#fitted.weights.slice();
    const [means, gradient] = [new Float64Array(sample.family.outputs), new Float64Array(weights.length)];
    for (let step = 0; step < rows.length; step++) {
      const copied = Math.floor(random() * (count + step));
      const row = copied < count ? copied : rows[copied - count];
      let label = copied < count ? Number.NaN : labels[copied - count];
      sample.predict(row, weights, means);
      if (random() < modelChance(this.#weight, count, count + step))
        label = sample.family.draw(means, noise, random);
      rows[step] = row;
      labels[step] = label;

      const gain = count / (count + step + 1);
      sample.addGradient(row, Number.isNaN(label) ? sample.labels[row] : label, means, gradient.fill(0));
      addProduct(weights, this.#inverse, gradient, gain);
      if (Number.isNaN(label)) addScaled(weights, this.#priorStep, gain);
    }
    return weights;
  }
}

/** Of the summed gradients of the steps that are left, which have this `share` of the whole, and of what none shows. */
function tailCovariance({ sample, fitted, separation }: Learnt, weight: number, share: number): Square {
  const { family, labels } = sample;
  const covariance = unshownCovariance(sample, fitted, separation, 1 - weight);
  const means = new Float64Array(family.outputs);
  for (const [row, label] of labels.entries()) {
    sample.predict(row, fitted.weights, means);
    const residual = (k: number): number => family.target(label, k) - means[k];
    const mixed = (a: number, b: number): number =>
      weight * fitted.dispersion * family.covariance(means, a, b) + (1 - weight) * residual(a) * residual(b);
    sample.addOuter(row, (a, b) => share * mixed(a, b), covariance);
  }
  return covariance;
}

/** The standard error of the logarithm of the noise, from the mixture's kurtosis. */
function noiseError(sample: Sample, { weights }: Regression, weight: number): number {
  const residuals = sample.labels.map((label, row) => label - sample.dot(row, weights));
  const [second, fourth] = [2, 4].map((k) => residuals.reduce((sum, own) => sum + power(own, k), 0));
  const kurtosis = 3 * weight + (1 - weight) * ((residuals.length * fourth) / second ** 2 || 3);
  return Math.sqrt(Math.max(0, kurtosis - 1) / residuals.length) / 2;
}
