// What a leaf loses when it predicts what is best for the rows that it holds, and what one row loses by that prediction.
// A leaf's loss leaves out its rows' weighted squared outcomes, which no split can change.
import { larger } from "../core/float";
import { Vec } from "../core/memory";
import { Criterion } from "./abi";
import { Bin, Entry } from "./bin";
import { Lasso } from "./lasso";

@unmanaged
export class Judge {
  criterion: Criterion = Criterion.Squares;
  /** The outcome's share in a prescription's loss, μ. Less is the better outcome. */
  prescriptionFactor: f64 = 0;
  /** A leaf may prescribe only what this many of its rows were given. */
  minTreated: i32 = 1;

  constructor(
    readonly groupCount: i32,
    private readonly lasso: Lasso | null,
  ) {}

  /** Infinite for a leaf that can prescribe nothing. */
  @inline
  lossOf(bin: Bin): f64 {
    let merit: f64 = 0;
    if (this.criterion === Criterion.Errors) {
      for (let group = 0; group < this.groupCount; group++) merit = larger(merit, bin.amount(group));
      return -merit;
    }
    if (this.criterion === Criterion.Prescription) return this.prescribe(bin);
    if (this.lasso) return this.squaredError(bin, 0);
    let weight: f64 = 0;
    for (let group = 0; group < this.groupCount; group++) {
      merit += bin.amount(group) * bin.amount(group);
      weight += bin.weight(group);
    }
    return -merit / weight;
  }

  /** The row need not be one of the leaf's, whose loss must be up to date. */
  costOf(bin: Bin, entry: Entry): f64 {
    if (this.criterion === Criterion.Errors) return this.heaviest(bin) === entry.group ? 0 : entry.weight;
    const weight = bin.totalWeight(this.groupCount);
    if (this.criterion === Criterion.Squares && this.groupCount > 1) {
      return entry.weight * (1 - (2 * bin.amount(entry.group) + this.lossOf(bin)) / weight);
    }
    const error = entry.amount - this.expected(bin, entry.group, entry.row);
    if (this.criterion === Criterion.Squares) return error * error;
    // The doubly robust estimate of the row's outcome under the leaf's treatment (Dudík, Langford and Li 2011).
    const correction = entry.group === bin.choice ? (error * weight) / bin.weight(bin.choice) : 0;
    return this.blend(this.expected(bin, bin.choice, entry.row) + correction, error * error);
  }

  @inline
  regression(bin: Bin, group: i32): Vec<f64> {
    return bin.regressions(this.groupCount).from(group * changetype<Lasso>(this.lasso).size);
  }

  private heaviest(bin: Bin): i32 {
    let top = 0;
    for (let group = 1; group < this.groupCount; group++)
      if (bin.amount(group) > bin.amount(top)) top = group;
    return top;
  }

  private squaredError(bin: Bin, group: i32): f64 {
    const lasso = this.lasso;
    const ofMean = -(bin.amount(group) * bin.amount(group)) / bin.weight(group);
    return lasso ? ofMean + lasso.solve(this.regression(bin, group)) : ofMean;
  }

  private expected(bin: Bin, group: i32, row: i32): f64 {
    if (bin.weight(group) === 0) return bin.totalAmount(this.groupCount) / bin.totalWeight(this.groupCount);
    const lasso = this.lasso;
    const fitted = lasso ? lasso.predict(this.regression(bin, group), row) : NaN;
    return isNaN(fitted) ? bin.amount(group) / bin.weight(group) : fitted;
  }

  private prescribe(bin: Bin): f64 {
    let error: f64 = 0;
    let least: f64 = Infinity;
    for (let group = 0; group < this.groupCount; group++) {
      if (bin.weight(group) > 0) error += this.squaredError(bin, group);
      if (bin.weight(group) < f64(this.minTreated)) continue;
      const outcome = this.totalOutcome(bin, group);
      if (outcome >= least) continue;
      least = outcome;
      bin.choice = i16(group);
    }
    return least === Infinity ? Infinity : this.blend(least, error);
  }

  /** The sum of the leaf's outcomes, had all of its rows been given one treatment. */
  private totalOutcome(bin: Bin, treatment: i32): f64 {
    const lasso = this.lasso;
    if (!lasso) return (f64(bin.count) * bin.amount(treatment)) / bin.weight(treatment);
    let total: f64 = 0;
    for (let group = 0; group < this.groupCount; group++) {
      total += lasso.predictTotal(this.regression(bin, treatment), this.regression(bin, group));
    }
    return total;
  }

  @inline
  private blend(outcome: f64, error: f64): f64 {
    return this.prescriptionFactor * outcome + (1 - this.prescriptionFactor) * error;
  }
}
