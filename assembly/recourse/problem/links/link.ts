// What a link means. This is the only file that tells one kind from another.
//
// Each kind says whether a row keeps it, how to mend a row that does not, how to split a problem so as to rule that
// row out, and where a plan's features may move without breaking it.
import { nextUp } from "../../../core/float";
import { Vec } from "../../../core/memory";
import { Lattice } from "../lattice";
import { LinkKind } from "./abi";
import { Parts } from "./parts";
import { Rounding, roundSum } from "./rounding";

/** The most bounds that `split` writes, and that `confine` does. */
export const SPLIT_BOUNDS = 7;
export const CONFINE_BOUNDS = 2;

/** A rule that raising `first` or lowering `second` can break, and nothing else can. */
@unmanaged
export class FeatureLink {
  kind: LinkKind = LinkKind.AtMost;
  first: i32 = 0;
  second: i32 = 0;
  /** For `Raises`, how far the second must rise for each unit of the first. */
  by: f64 = 0;

  isKept(instance: Vec<f64>, row: Vec<f64>, rounding: Rounding): bool {
    return row[this.second] >= this.leastSecond(instance, row, rounding);
  }

  /** Raises the second feature to the first usable value that keeps the link. Other rules may not allow that. */
  mend(instance: Vec<f64>, row: Vec<f64>, lattice: Lattice, rounding: Rounding): void {
    const least = this.leastSecond(instance, row, rounding);
    if (row[this.second] < least) row[this.second] = lattice.atLeast(this.second, least);
  }

  /** Writes parts that hold every plan that keeps the link, and lack a row that breaks it. The likeliest is first. */
  split(instance: Vec<f64>, row: Vec<f64>, parts: Parts): void {
    const first = this.first;
    const second = this.second;
    if (this.kind === LinkKind.Raises) {
      const covered = instance[first] + max(0, row[second] - instance[second]) / this.by;
      this.splitRise(instance, row[first], covered, 1, parts);
      return;
    }
    if (instance[first] > instance[second]) {
      parts.beginPart();
      parts.bound(first, instance[first], instance[first]);
      parts.bound(second, instance[second], instance[second]);
    }
    // With both negated, a fall of the second is a rise that the first must follow.
    if (row[second] < instance[second]) this.splitRise(instance, -row[second], -row[first], -1, parts);
    else this.splitRise(instance, row[first], row[second], 1, parts);
  }

  /** Bounds the latest part to a box around a row that keeps the link, all of which keeps it. */
  confine(row: Vec<f64>, parts: Parts): void {
    parts.bound(this.first, -Infinity, row[this.first]);
    parts.bound(this.second, row[this.second], Infinity);
  }

  private leastSecond(instance: Vec<f64>, row: Vec<f64>, rounding: Rounding): f64 {
    const value = row[this.first];
    const isIdle =
      this.kind === LinkKind.Raises
        ? value <= instance[this.first]
        : value === instance[this.first] && row[this.second] === instance[this.second];
    return isIdle ? -Infinity : this.needed(instance, value, rounding);
  }

  /** How far one feature must follow when the other has gone to `value`. */
  private needed(instance: Vec<f64>, value: f64, rounding: Rounding): f64 {
    if (this.kind === LinkKind.AtMost) return value;
    return roundSum(instance[this.second], this.by * (value - instance[this.first]), rounding);
  }

  /**
   * The leader has gone to `value`, and the follower keeps up only as far as `covered`. The leader may go as far
   * again, stop in the far half of the gap, or stop short of that. The first cut rules out a whole side of a tree's
   * threshold at once, and the second halves the gap where a model has no thresholds. With a sign of −1 the second
   * feature leads, and all values are negated.
   */
  private splitRise(instance: Vec<f64>, value: f64, covered: f64, sign: f64, parts: Parts): void {
    const leader = sign > 0 ? this.first : this.second;
    const follower = sign > 0 ? this.second : this.first;
    const middle = min(value, max(nextUp(covered), (covered + value) / 2));
    parts.beginPart();
    parts.bound(leader, value, Infinity, sign);
    parts.bound(follower, this.needed(instance, value, Rounding.Decimal), Infinity, sign);
    parts.beginPart();
    parts.bound(leader, middle, -nextUp(-value), sign);
    parts.bound(follower, this.needed(instance, middle, Rounding.Decimal), Infinity, sign);
    parts.beginPart();
    parts.bound(leader, -Infinity, -nextUp(-middle), sign);
  }
}
