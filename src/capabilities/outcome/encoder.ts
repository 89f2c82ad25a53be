import { assignSlots, type Design, listedCases, standardise, writeInputs } from "../../model/design.ts";
import { type Feature, isAbsent } from "../../table/feature.ts";
import { covariateInputs, DOSE_BANDS, FIRST_COVARIATE, type Scaling } from "./part.ts";

/** Turns rows, as `RowCodec` writes them, into a network's inputs. Fitting and answering share it. */
export class Encoder {
  /** How many inputs the covariates take. A dose is the next. */
  readonly width: number;
  readonly #features: Feature[];
  readonly #design: Design;
  /** A row whose codes are taken as missing. */
  readonly #row: Float64Array;

  constructor(scaling: Scaling) {
    const { features, centres, spreads, flagged } = scaling;
    const hasSlot = features.flatMap((feature, f) =>
      listedCases(feature)
        .with(-1, flagged[f] === 1)
        .map((has) => has && f >= FIRST_COVARIATE),
    );
    this.width = covariateInputs(scaling);
    this.#features = features;
    this.#design = { centres, spreads, slots: assignSlots(hasSlot, 0) };
    this.#row = new Float64Array(features.length);
  }

  standardise(f: number, amount: number): number {
    return standardise(this.#design, f, amount);
  }

  /** A missing number goes in as its centre, and a missing or unlisted category as none of the levels. */
  writeCovariates(row: Float64Array, inputs: Float32Array | Float64Array): void {
    const features = this.#features;
    for (let f = 0; f < features.length; f++)
      this.#row[f] = isAbsent(features[f], row[f]) ? Number.NaN : row[f];
    writeInputs(this.#design, features, this.#row, inputs.fill(0, 0, this.width));
  }
}

/** The band that a dose lies in, or the nearest. */
export function bandOf(dose: number, [low, high]: readonly number[]): number {
  return Math.max(0, Math.min(DOSE_BANDS - 1, Math.floor((DOSE_BANDS * (dose - low)) / (high - low))));
}
