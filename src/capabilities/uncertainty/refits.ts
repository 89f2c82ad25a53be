import { slotCount, UNSEEN, writeTerms } from "../../model/design.ts";
import type { Predictor } from "../../model/predictor.ts";
import type { Feature } from "../../table/feature.ts";
import type { Posterior } from "./refits-part.ts";

/** A row's scores under the model, and for each of them every refit's. */
export interface Scores {
  own: readonly number[];
  refitted: readonly Float64Array[];
}

/** Scores a row under a regression and all of its plausible refits at once. */
export class Refits {
  readonly posterior: Posterior;
  readonly features: readonly Feature[];
  readonly predictor: Predictor;
  readonly #slots: Int32Array;
  readonly #amounts: Float64Array;
  readonly #refitted: Float64Array[];

  constructor(posterior: Posterior, features: readonly Feature[], predictor: Predictor) {
    const { deviations, refits } = posterior;
    this.posterior = posterior;
    this.features = features;
    this.predictor = predictor;
    this.#slots = new Int32Array(features.length + 1);
    this.#amounts = new Float64Array(features.length + 1);
    const length = deviations.length / (refits * slotCount(posterior));
    this.#refitted = Array.from({ length }, () => new Float64Array(refits));
  }

  /** About the nanoseconds that scoring a row takes. */
  get steps(): number {
    return this.posterior.refits * this.#refitted.length * (this.features.length + 5);
  }

  /** The next call writes over the answer. */
  score(row: Float64Array): Scores {
    const { kernel } = this.predictor;
    this.predictor.row.set(row);
    kernel.predict();
    const own = kernel.scores.toArray();
    const { deviations, refits } = this.posterior;
    writeTerms(this.posterior, this.features, row, this.#slots, this.#amounts);
    for (const [k, scores] of this.#refitted.entries()) {
      scores.fill(own[k]);
      for (let t = 0; t < this.#slots.length; t++) {
        if (this.#slots[t] === UNSEEN) continue;
        const first = (this.#slots[t] * own.length + k) * refits;
        const amount = this.#amounts[t];
        for (let b = 0; b < refits; b++) scores[b] += amount * deviations[first + b];
      }
    }
    return { own, refitted: this.#refitted };
  }

  /** The features of the latest row that no refit has a weight for. */
  get unseen(): string[] {
    return this.features.filter((_, f) => this.#slots[f + 1] === UNSEEN).map(({ name }) => name);
  }
}
