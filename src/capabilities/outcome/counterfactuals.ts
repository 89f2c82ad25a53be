import { ElsewiseError, quote } from "../../core/errors.ts";
import { normalCdf } from "../../core/normal.ts";
import { meanOf } from "../../core/vectors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { isAbsent } from "../../table/feature.ts";
import { RowCodec } from "../../table/row-codec.ts";
import type { Estimate, OutcomeAnswer, TreatmentAnswer } from "./answer.ts";
import { Encoder } from "./encoder.ts";
import { calibrated, jackknifeError, type Reach, uncalibrated } from "./interval.ts";
import { MisfitKernel, OutcomeKernel } from "./kernel.ts";
import { driftOf, misfitShapes } from "./misfit.ts";
import { nearestTreatments, toRanges } from "./nearest.ts";
import { endsOf, networksOf, OUTCOME, type OutcomeFit, TREATMENT } from "./part.ts";
import type { OutcomeRequest, TreatmentRequest } from "./request.ts";
import { findWarnings } from "./warnings.ts";

/** Answers what a quantile fit can be asked. Within it, a treatment is a row's entry: a dose, or an arm's place. */
export class Counterfactuals {
  readonly #fit: OutcomeFit;
  readonly #codec: RowCodec;
  readonly #encoder: Encoder;
  readonly #kernel: OutcomeKernel;
  readonly #misfit?: MisfitKernel;
  readonly #hasArms: boolean;
  /** The person last ranked: their row, their normal score, and the misfit's regression at their treatment. */
  readonly #row: Float64Array;
  #score = 0;
  readonly #actualMisfit: Float64Array;

  constructor(fit: OutcomeFit, kernel: Kernel) {
    this.#fit = fit;
    this.#codec = new RowCodec(fit.features);
    this.#encoder = new Encoder(fit);
    this.#kernel = new OutcomeKernel(kernel, networksOf(fit));
    this.#hasArms = fit.features[TREATMENT].type === "category";
    this.#row = new Float64Array(fit.features.length);
    const shapes = misfitShapes(endsOf(fit), fit.misfit?.width ?? 0);
    this.#misfit = fit.misfit && new MisfitKernel(kernel, shapes, fit.misfit);
    this.#actualMisfit = new Float64Array(shapes[1].outputs);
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
    const outcomeAt = (entry: number): number => this.#shifted(meanOf(this.#shiftTo(entry)), "instance");
    const nearest = nearestTreatments(this.#fit.features[TREATMENT], actual, ranges, outcomeAt);
    return { status: nearest.length > 0 ? "found" : "not-found", ...this.#answer(quantile, nearest) };
  }

  /** Each refit's normal score for a row's outcome. */
  scores(row: Float64Array): Float64Array {
    this.#encoder.writeCovariates(row, this.#kernel.inputs.view);
    if (!this.#hasArms) this.#setDose(row[TREATMENT]);
    return this.#kernel.rank(this.#headOf(row[TREATMENT]), this.#encoder.standardise(OUTCOME, row[OUTCOME]));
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
    this.#score = meanOf(this.scores(this.#row));
    if (!Number.isFinite(this.#score)) throw overflow("instance");
    if (this.#misfit)
      this.#actualMisfit.set(
        this.#misfit.regress(this.#kernel.inputs.view, this.#headOf(this.#row[TREATMENT])),
      );
    return normalCdf(this.#score);
  }

  #answer(quantile: number, treatments: readonly number[]): OutcomeAnswer {
    return {
      quantile,
      outcomes: treatments.map((entry, i) => this.#estimate(entry, `treatments.${i}`)),
      warnings: findWarnings(this.#fit, this.#row, quantile, treatments, this.#kernel.propensityLogits()),
    };
  }

  #estimate(entry: number, field: string): Estimate {
    const shifts = this.#shiftTo(entry);
    const shift = meanOf(shifts);
    const value = this.#shifted(shift, field);
    const [below, above] = this.#reach(entry, jackknifeError(shifts, shift));
    const unit = this.#fit.spreads[OUTCOME];
    const interval: Estimate["interval"] = [value - unit * below, value + unit * above];
    if (!interval.every(Number.isFinite)) throw overflow(field);
    return { treatment: this.#codec.decodeValue(TREATMENT, entry) ?? entry, value, interval };
  }

  /** How far each refit moves the outcome, in its spreads. */
  #shiftTo(entry: number): Float64Array {
    if (this.#hasArms) return this.#kernel.shiftToArm(entry);
    this.#setDose(entry);
    return this.#kernel.shiftToDose();
  }

  #shifted(shift: number, field: string): number {
    const value = this.#row[OUTCOME] + this.#fit.spreads[OUTCOME] * shift;
    if (!Number.isFinite(value)) throw overflow(field);
    return value;
  }

  /** How far the interval reaches to either side, for the treatment last shifted to. */
  #reach(entry: number, error: number): Reach {
    if (!this.#misfit || entry === this.#row[TREATMENT]) return uncalibrated(error);
    const asked = this.#misfit.regress(this.#kernel.inputs.view, this.#headOf(entry));
    const drift = driftOf(this.#score, this.#actualMisfit, asked, !this.#hasArms);
    return calibrated(error, drift, this.#kernel.slope(this.#headOf(entry)));
  }

  #headOf(entry: number): number {
    return this.#hasArms ? entry : 0;
  }

  #setDose(dose: number): void {
    this.#kernel.inputs.view[this.#encoder.width] = this.#encoder.standardise(TREATMENT, dose);
  }
}

function overflow(field: string): ElsewiseError {
  const message = `${field} lies so far from the rows that were fitted that the outcome overflows. Check its units.`;
  return new ElsewiseError("invalid-request", field, message);
}
