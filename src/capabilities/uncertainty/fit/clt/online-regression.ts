// A regression that learns a row at a time. It keeps the inverse Hessian, by Sherman and Morrison's formula, so a row
// takes time by the square of the weights. For values that is recursive least squares, and exact. For classes the
// earlier rows' curvature grows stale, and `settle` renews it.

import { addProduct, inverseOf, type Square } from "../../../../core/symmetric.ts";
import { addScaled, dot } from "../../../../core/vectors.ts";
import type { Sample } from "../../../../fit/regression/sample.ts";
import { type Fitted, minimise } from "../newton.ts";

const BISECTIONS = 44;

export class OnlineRegression {
  readonly #sample: Sample;
  readonly #temper: number;
  #weights: Float64Array;
  #inverse: Square = [];

  constructor(sample: Sample, { temper }: Pick<Fitted, "temper">) {
    this.#sample = sample;
    this.#temper = temper;
    this.#weights = new Float64Array(sample.weightCount);
  }

  get weights(): Float64Array {
    return this.#weights;
  }

  /** Writes how the weights moved into `move`. */
  learn(row: number, move: Float64Array): void {
    const [sample, weights] = [this.#sample, this.#weights];
    const means = new Float64Array(sample.family.outputs);
    const [gradient, step] = [new Float64Array(weights.length), new Float64Array(weights.length)];
    sample.predict(row, weights, means);
    sample.addGradient(row, sample.labels[row], means, gradient);
    addProduct(step, this.#inverse, gradient, 1);
    addScaled(move.fill(0), step, this.#lengthOf(row, step, dot(step, gradient)), step.length);
    addScaled(weights, move, 1);

    sample.predict(row, weights, means);
    for (let column = 0; column < means.length; column++) {
      gradient.fill(0);
      for (let k = 0; k < means.length; k++)
        sample.addTerms(row, k, sample.family.root(means, k, column), gradient);
      addProduct(step.fill(0), this.#inverse, gradient, 1);
      const factor = -1 / (1 + dot(step, gradient));
      for (let i = 0; i < step.length; i++) addScaled(this.#inverse[i], step, factor * step[i]);
    }
  }

  /** Forgets all that it has learnt, and fits these rows exactly. It must do so before it learns. */
  async settle(rows: readonly number[], pause: () => Promise<void>): Promise<void> {
    const start = { weights: this.#weights, temper: this.#temper };
    const { weights, root } = await minimise(this.#sample, rows, start, pause);
    [this.#weights, this.#inverse] = [weights, inverseOf(root)];
  }

  /** The share of a step at which the row's pull has fallen to the earlier rows' resistance. All of it would overshoot. */
  #lengthOf(row: number, step: Float64Array, stiffness: number): number {
    const { family, labels } = this.#sample;
    const [scores, rates, means] = [0, 1, 2].map(() => new Float64Array(family.outputs));
    this.#sample.score(row, this.#weights, scores);
    this.#sample.score(row, step, rates);
    let length = 0.5;
    for (let turn = 0, change = 0.25; turn < BISECTIONS; turn++, change /= 2) {
      for (let k = 0; k < means.length; k++) means[k] = scores[k] + length * rates[k];
      family.toMeans(means);
      let pull = 0;
      for (let k = 0; k < means.length; k++) pull += (family.target(labels[row], k) - means[k]) * rates[k];
      length += pull > length * stiffness ? change : -change;
    }
    return length;
  }
}
