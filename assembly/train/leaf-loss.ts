// What a leaf loses when it predicts what is best for the rows that it holds, and what one row loses by that prediction.
// A leaf's loss leaves out its rows' weighted squared outcomes, which no split can change.
import { larger } from "../core/float";
import { Criterion } from "./abi";
import { Lasso } from "./lasso";
import { Entry, LeafSums } from "./leaf-sums";
import { Regression } from "./regression";

@unmanaged
export class LeafLoss {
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
  lossOf(leaf: LeafSums): f64 {
    let merit: f64 = 0;
    if (this.criterion === Criterion.Errors) {
      for (let group = 0; group < this.groupCount; group++) merit = larger(merit, leaf.amount(group));
      return -merit;
    }
    if (this.criterion === Criterion.Prescription) return this.prescribe(leaf);
    if (this.lasso) return this.squaredError(leaf, 0);
    let weight: f64 = 0;
    for (let group = 0; group < this.groupCount; group++) {
      merit += leaf.amount(group) * leaf.amount(group);
      weight += leaf.weight(group);
    }
    return -merit / weight;
  }

  /** The row need not be one of the leaf's, whose loss must be up to date. */
  costOf(leaf: LeafSums, entry: Entry): f64 {
    if (this.criterion === Criterion.Errors) return this.heaviest(leaf) === entry.group ? 0 : entry.weight;
    const weight = leaf.totalWeight(this.groupCount);
    if (this.criterion === Criterion.Squares && this.groupCount > 1) {
      return entry.weight * (1 - (2 * leaf.amount(entry.group) + this.lossOf(leaf)) / weight);
    }
    const error = entry.amount - this.expected(leaf, entry.group, entry.row);
    if (this.criterion === Criterion.Squares) return error * error;
    // The doubly robust estimate of the row's outcome under the leaf's treatment (Dudík, Langford and Li 2011).
    const correction = entry.group === leaf.choice ? (error * weight) / leaf.weight(leaf.choice) : 0;
    return this.blend(this.expected(leaf, leaf.choice, entry.row) + correction, error * error);
  }

  @inline
  regression(leaf: LeafSums, group: i32): Regression {
    const size = changetype<Lasso>(this.lasso).size;
    return changetype<Regression>(leaf.regressions(this.groupCount).from(group * size));
  }

  private heaviest(leaf: LeafSums): i32 {
    let top = 0;
    for (let group = 1; group < this.groupCount; group++)
      if (leaf.amount(group) > leaf.amount(top)) top = group;
    return top;
  }

  private squaredError(leaf: LeafSums, group: i32): f64 {
    const lasso = this.lasso;
    const ofMean = -(leaf.amount(group) * leaf.amount(group)) / leaf.weight(group);
    return lasso ? ofMean + lasso.solve(this.regression(leaf, group)) : ofMean;
  }

  private expected(leaf: LeafSums, group: i32, row: i32): f64 {
    if (leaf.weight(group) === 0)
      return leaf.totalAmount(this.groupCount) / leaf.totalWeight(this.groupCount);
    const lasso = this.lasso;
    const fitted = lasso ? lasso.predict(this.regression(leaf, group), row) : NaN;
    return isNaN(fitted) ? leaf.amount(group) / leaf.weight(group) : fitted;
  }

  private prescribe(leaf: LeafSums): f64 {
    let error: f64 = 0;
    let least: f64 = Infinity;
    for (let group = 0; group < this.groupCount; group++) {
      if (leaf.weight(group) > 0) error += this.squaredError(leaf, group);
      if (leaf.weight(group) < f64(this.minTreated)) continue;
      const outcome = this.totalOutcome(leaf, group);
      if (outcome >= least) continue;
      least = outcome;
      leaf.choice = i16(group);
    }
    return least === Infinity ? Infinity : this.blend(least, error);
  }

  /** The sum of the leaf's outcomes, had all of its rows been given one treatment. */
  private totalOutcome(leaf: LeafSums, treatment: i32): f64 {
    const lasso = this.lasso;
    if (!lasso) return (f64(leaf.count) * leaf.amount(treatment)) / leaf.weight(treatment);
    let total: f64 = 0;
    for (let group = 0; group < this.groupCount; group++) {
      total += lasso.predictTotal(this.regression(leaf, treatment), this.regression(leaf, group));
    }
    return total;
  }

  @inline
  private blend(outcome: f64, error: f64): f64 {
    return this.prescriptionFactor * outcome + (1 - this.prescriptionFactor) * error;
  }
}
