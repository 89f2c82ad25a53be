// The squared 2-Wasserstein distance from a sample of numbers to a fixed target, kept up to date as rows change.
//
// With x the sorted values, and m and v the mean and the variance of each one's slot of the target,
//
//   distance = mean over ranks r of (x[r] − m[r])² + v[r].
//
// A row that moves past others shifts each of them by one slot. Running sums of what such shifts cost price any
// one move in the time of a binary search. Several moves at once are merged into a second copy of the order.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { squaredDistance } from "../core/vectors";
import { describeSlots, square } from "./quantiles";

@unmanaged
export class Line {
  size!: i32;
  distance!: f64;
  /** The values, least first; the row at each rank; and the rank of each row. */
  sorted!: Vec<f64>;
  order!: Vec<i32>;
  ranks!: Vec<i32>;

  private means!: Vec<f64>;
  private variances!: Vec<f64>;
  private totalVariance!: f64;
  /** What it costs to shift the ranks before r up by a slot, and those from 1 to r down by one. */
  private shiftsUp!: Vec<f64>;
  private shiftsDown!: Vec<f64>;

  private sorter!: Sorter;
  private trialDistance!: f64;
  private trialSorted!: Vec<f64>;
  private trialOrder!: Vec<i32>;
  private isMoving!: Vec<bool>;

  /** Copies both samples. The sorter must hold the larger. */
  static create(
    arena: Arena,
    sorter: Sorter,
    values: Vec<f64>,
    size: i32,
    target: Vec<f64>,
    targetSize: i32,
  ): Line {
    const line = arena.object<Line>();
    line.size = size;
    line.sorter = sorter;
    line.sorted = arena.vec<f64>(size);
    line.order = arena.vec<i32>(size);
    line.ranks = arena.vec<i32>(max(size, targetSize));
    line.means = arena.vec<f64>(size);
    line.variances = arena.vec<f64>(size);
    line.shiftsUp = arena.vec<f64>(size);
    line.shiftsDown = arena.vec<f64>(size);
    line.trialSorted = arena.vec<f64>(size);
    line.trialOrder = arena.vec<i32>(size);
    line.isMoving = arena.vec<bool>(size);

    const sortedTarget = arena.vec<f64>(targetSize);
    sortedTarget.copy(target, targetSize);
    sorter.rank(sortedTarget, line.ranks, targetSize);
    describeSlots(sortedTarget, targetSize, size, line.means, line.variances);
    for (let rank = 0; rank < size; rank++) line.totalVariance += line.variances[rank];
    line.assign(values);
    return line;
  }

  /** Gives every row a new value. */
  assign(values: Vec<f64>): void {
    this.trialSorted.copy(values, this.size);
    this.sorter.rank(this.trialSorted, this.trialOrder, this.size);
    this.measureTrial();
    this.commit();
  }

  @inline
  value(row: i32): f64 {
    return this.sorted[this.ranks[row]];
  }

  /** The mean of the part of the target that a row is transported to. */
  @inline
  matched(row: i32): f64 {
    return this.means[this.ranks[row]];
  }

  /** A row's part of the distance (DISCOVER, eq 7). */
  @inline
  share(row: i32): f64 {
    const rank = this.ranks[row];
    return (square(this.sorted[rank] - this.means[rank]) + this.variances[rank]) / this.size;
  }

  /** What the distance would gain if this row alone took `value`. */
  change(row: i32, value: f64): f64 {
    const from = this.ranks[row];
    const below = this.countBelow(value);
    const rises = below > from;
    const to = below - i32(rises);
    const shifts = select(this.shiftsDown, this.shiftsUp, rises);
    const others = select(shifts[to] - shifts[from], shifts[from] - shifts[to], rises);
    const own = square(value - this.means[to]) - square(this.sorted[from] - this.means[from]);
    return (others + own) / this.size;
  }

  /** The distance if these distinct rows took these values. Both lists are reordered, in step. */
  trial(rows: Vec<i32>, values: Vec<f64>, count: i32): f64 {
    const isMoving = this.isMoving;
    const sorted = this.trialSorted;
    const order = this.trialOrder;
    this.sorter.sort(values, rows, count);
    for (let i = 0; i < count; i++) isMoving[rows[i]] = true;
    let placed = 0;
    let next = 0;
    for (let rank = 0; rank < this.size; rank++) {
      const row = this.order[rank];
      if (isMoving[row]) continue;
      const value = this.sorted[rank];
      for (; next < count && values[next] < value; next++, placed++) {
        sorted[placed] = values[next];
        order[placed] = rows[next];
      }
      sorted[placed] = value;
      order[placed++] = row;
    }
    sorted.from(placed).copy(values.from(next), count - next);
    order.from(placed).copy(rows.from(next), count - next);
    for (let i = 0; i < count; i++) isMoving[rows[i]] = false;
    return this.measureTrial();
  }

  /** Makes the latest trial the sample. Call it at most once for a trial. */
  commit(): void {
    const sorted = this.trialSorted;
    const order = this.trialOrder;
    this.trialSorted = this.sorted;
    this.trialOrder = this.order;
    this.sorted = sorted;
    this.order = order;
    this.distance = this.trialDistance;
    this.sumShifts(sorted, order);
  }

  /** Renews the ranks, and the running sums of (x − b)² − (x − a)² = (b − a)(a + b − 2x) for a shift from a to b. */
  private sumShifts(sorted: Vec<f64>, order: Vec<i32>): void {
    const means = this.means;
    let up: f64 = 0;
    let down: f64 = 0;
    this.ranks[order[0]] = 0;
    for (let rank = 1; rank < this.size; rank++) {
      const step = means[rank] - means[rank - 1];
      const ends = means[rank] + means[rank - 1];
      up += step * (ends - 2 * sorted[rank - 1]);
      down += step * (2 * sorted[rank] - ends);
      this.shiftsUp[rank] = up;
      this.shiftsDown[rank] = down;
      this.ranks[order[rank]] = rank;
    }
  }

  private measureTrial(): f64 {
    this.trialDistance =
      (squaredDistance(this.trialSorted, this.means, this.size) + this.totalVariance) / this.size;
    return this.trialDistance;
  }

  /** A binary search without branches, which no predictor could guess. */
  @inline
  private countBelow(value: f64): i32 {
    const sorted = this.sorted;
    let first = 0;
    for (let length = this.size; length > 1; ) {
      const half = length >> 1;
      first += half & -i32(sorted[first + half - 1] < value);
      length -= half;
    }
    return first + i32(sorted[first] < value);
  }
}
