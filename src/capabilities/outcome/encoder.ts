import type { Feature } from "../../table/feature.ts";
import { covariateInputs, DOSE_BANDS, FIRST_COVARIATE, inputCount, type Scaling } from "./part.ts";

/** Turns rows, as `RowCodec` writes them, into a network's inputs. Fitting and answering share it. */
export class Encoder {
  /** How many inputs the covariates take. A dose is the next. */
  readonly width: number;
  readonly #scaling: Scaling;
  readonly #counts: number[];

  constructor(scaling: Scaling) {
    this.width = covariateInputs(scaling);
    this.#scaling = scaling;
    this.#counts = scaling.features.map((_, f) => inputCount(scaling, f));
  }

  standardise(f: number, amount: number): number {
    return (amount - this.#scaling.centres[f]) / this.#scaling.spreads[f];
  }

  /** A missing number goes in as its centre, and a missing or unlisted category as none of the levels. */
  writeCovariates(row: Float64Array, inputs: Float32Array | Float64Array): void {
    const { features, flagged } = this.#scaling;
    inputs.fill(0, 0, this.width);
    for (let f = FIRST_COVARIATE, at = 0; f < features.length; at += this.#counts[f++]) {
      const feature = features[f];
      if (isAbsent(feature, row[f])) {
        if (flagged[f]) inputs[at + this.#counts[f] - 1] = 1;
      } else if (feature.type !== "category") inputs[at] = this.standardise(f, row[f]);
      else if (row[f] < feature.categories.length) inputs[at + row[f]] = 1;
    }
  }
}

/** Whether a row's entry is missing, or is a code in place of an amount. */
export function isAbsent(feature: Feature, entry: number): boolean {
  return Number.isNaN(entry) || (feature.type !== "category" && feature.special?.includes(entry) === true);
}

/** The band that a dose lies in, or the nearest. */
export function bandOf(dose: number, [low, high]: readonly number[]): number {
  return Math.max(0, Math.min(DOSE_BANDS - 1, Math.floor((DOSE_BANDS * (dose - low)) / (high - low))));
}
