import { ElsewiseError, quote } from "../../core/errors.ts";
import { normalCdf } from "../../core/normal.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { isAbsent } from "../../table/feature.ts";
import { RowCodec } from "../../table/row-codec.ts";
import type { Estimate, OutcomeAnswer, TreatmentAnswer } from "./answer.ts";
import { Encoder } from "./encoder.ts";
import { OutcomeKernel, REFITS } from "./kernel.ts";
import { nearestTreatments, toRanges } from "./nearest.ts";
import { networksOf, OUTCOME, type OutcomeFit, TREATMENT } from "./part.ts";
import type { OutcomeRequest, TreatmentRequest } from "./request.ts";
import { findWarnings } from "./warnings.ts";

/** The 95th percentile of Student's t with REFITS − 1 degrees of freedom, for an interval of 90%. */
const T_QUANTILE = 2.132;

/** Answers what a quantile fit can be asked. Within it, a treatment is a row's entry: a dose, or an arm's place. */
export class Counterfactuals {
  readonly #fit: OutcomeFit;
  readonly #codec: RowCodec;
  readonly #encoder: Encoder;
  readonly #kernel: OutcomeKernel;
  readonly #hasArms: boolean;
  /** The person last ranked. */
  readonly #row: Float64Array;

  constructor(fit: OutcomeFit, kernel: Kernel) {
    this.#fit = fit;
    this.#codec = new RowCodec(fit.features);
    this.#encoder = new Encoder(fit);
    this.#kernel = new OutcomeKernel(kernel, networksOf(fit));
    this.#hasArms = fit.features[TREATMENT].type === "category";
    this.#row = new Float64Array(fit.features.length);
  }

  outcome({ instance, treatments }: OutcomeRequest): OutcomeAnswer {
    const quantile = this.#rank(instance);
    const entries = treatments.map((value, i) =>
      this.#codec.encodeChoice(TREATMENT, value, `treatments.${i}`),
    );
    return this.#answer(quantile, entries);
  }

  treatment({ instance, target }: TreatmentRequest): TreatmentAnswer {
    const ranges = toRanges(target.ranges);
    const quantile = this.#rank(instance);
    const [actual, outcome] = [this.#row[TREATMENT], this.#row[OUTCOME]];
    if (ranges.some(([low, high]) => outcome >= low && outcome <= high)) {
      return { status: "already-met", ...this.#answer(quantile, []) };
    }
    const outcomeAt = (entry: number): number => this.#estimate(entry, "instance").value;
    const nearest = nearestTreatments(this.#fit.features[TREATMENT], actual, ranges, outcomeAt);
    return { status: nearest.length > 0 ? "found" : "not-found", ...this.#answer(quantile, nearest) };
  }

  /** Each refit's normal score for a row's outcome. */
  scores(row: Float64Array): Float64Array {
    this.#encoder.writeCovariates(row, this.#kernel.inputs.view);
    if (!this.#hasArms) this.#setDose(row[TREATMENT]);
    return this.#kernel.rank(
      this.#hasArms ? row[TREATMENT] : 0,
      this.#encoder.standardise(OUTCOME, row[OUTCOME]),
    );
  }

  /** Gives a person's quantile, and keeps their row for the estimates that follow. */
  #rank(instance: OutcomeRequest["instance"]): number {
    this.#codec.encode(this.#codec.order(instance, "instance"), this.#row, "instance");
    for (const f of [TREATMENT, OUTCOME]) {
      const feature = this.#fit.features[f];
      if (!isAbsent(feature, this.#row[f])) continue;
      const message = `${quote(feature.name)} is missing. A person is ranked by the treatment and the outcome that they really had, so give both.`;
      throw new ElsewiseError("invalid-request", `instance.${feature.name}`, message);
    }
    const score = mean(this.scores(this.#row));
    if (!Number.isFinite(score)) throw overflow("instance");
    return normalCdf(score);
  }

  #answer(quantile: number, treatments: readonly number[]): OutcomeAnswer {
    return {
      quantile,
      outcomes: treatments.map((entry, i) => this.#estimate(entry, `treatments.${i}`)),
      warnings: findWarnings(this.#fit, this.#row, quantile, treatments, this.#kernel.propensityLogits()),
    };
  }

  /** Each refit left out its own part of the rows, so their scatter gives a grouped jackknife's standard error. */
  #estimate(entry: number, field: string): Estimate {
    if (!this.#hasArms) this.#setDose(entry);
    const shifts = this.#hasArms ? this.#kernel.shiftToArm(entry) : this.#kernel.shiftToDose();
    const shift = mean(shifts);
    let squares = 0;
    for (let i = 0; i < REFITS; i++) squares += (shifts[i] - shift) ** 2;
    const unit = this.#fit.spreads[OUTCOME];
    const value = this.#row[OUTCOME] + unit * shift;
    const margin = unit * T_QUANTILE * Math.sqrt((squares * (REFITS - 1)) / REFITS);
    if (!Number.isFinite(Math.abs(value) + margin)) throw overflow(field);
    const treatment = this.#codec.decodeValue(TREATMENT, entry) ?? entry;
    return { treatment, value, interval: [value - margin, value + margin] };
  }

  #setDose(dose: number): void {
    this.#kernel.inputs.view[this.#encoder.width] = this.#encoder.standardise(TREATMENT, dose);
  }
}

function mean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

function overflow(field: string): ElsewiseError {
  const message = `${field} lies so far from the rows that were fitted that the outcome overflows. Check its units.`;
  return new ElsewiseError("invalid-request", field, message);
}
