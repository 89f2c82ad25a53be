// The squared sliced 2-Wasserstein distance between two samples that do not change. Directions are taken a few
// at a time, so memory does not grow with their number.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { trimFor, upperLimit } from "./confidence";
import { Projector } from "./projector";
import { describeSlots, square } from "./quantiles";

@unmanaged
export class Comparison {
  /** Each source row's share of the latest distance. */
  rowScores!: Vec<f64>;
  /** The latest upper confidence limit, if one was asked for, and the share of each tail that it omits. */
  limit!: f64;
  trim!: f64;

  private distance!: f64;
  private directionCount!: i32;
  private risk!: f64;
  private source!: Vec<f64>;
  private size!: i32;
  private target!: Vec<f64>;
  private targetSize!: i32;
  private width!: i32;
  private sorter!: Sorter;
  private projector!: Projector;
  private projections!: Vec<f64>;
  private targetProjections!: Vec<f64>;
  private order!: Vec<i32>;
  private means!: Vec<f64>;
  private variances!: Vec<f64>;

  /** Keeps both samples, and reads them at each `measure`. */
  static create(
    arena: Arena,
    source: Vec<f64>,
    size: i32,
    target: Vec<f64>,
    targetSize: i32,
    width: i32,
  ): Comparison {
    const comparison = arena.object<Comparison>();
    comparison.source = source;
    comparison.size = size;
    comparison.target = target;
    comparison.targetSize = targetSize;
    comparison.width = width;
    comparison.sorter = Sorter.create(arena, max(size, targetSize));
    comparison.rowScores = arena.vec<f64>(size);
    comparison.projector = Projector.create(arena, width);
    comparison.projections = arena.vec<f64>(comparison.projector.batch * size);
    comparison.targetProjections = arena.vec<f64>(comparison.projector.batch * targetSize);
    comparison.order = arena.vec<i32>(max(size, targetSize));
    comparison.means = arena.vec<f64>(size);
    comparison.variances = arena.vec<f64>(size);
    return comparison;
  }

  /** The distance along `count` directions. With a `risk` above 0 it also sets `limit`. */
  measure(directions: Vec<f64>, count: i32, risk: f64): f64 {
    const size = this.size;
    const targetSize = this.targetSize;
    const batch = this.projector.batch;
    this.begin(count, risk);
    for (let k = 0; k < count; k++) {
      if (k % batch === 0) this.project(directions.from(k * this.width), min(batch, count - k));
      const values = this.projections.from((k % batch) * size);
      const targetValues = this.targetProjections.from((k % batch) * targetSize);
      this.sorter.rank(targetValues, this.order, targetSize);
      this.sorter.rank(values, this.order, size);
      this.addSlice(values, this.order, targetValues);
    }
    return this.distance;
  }

  /** Forgets the latest distance, to add up another along `count` directions. */
  begin(count: i32, risk: f64): void {
    this.directionCount = count;
    this.risk = risk / count;
    this.distance = 0;
    this.limit = 0;
    this.trim = trimFor(min(this.size, this.targetSize), this.risk);
    this.rowScores.clear(this.size);
  }

  /** Adds one direction's sorted projections. `order` has the source's row at each rank. Gives the sum so far. */
  addSlice(values: Vec<f64>, order: Vec<i32>, targetValues: Vec<f64>): f64 {
    const size = this.size;
    const targetSize = this.targetSize;
    const count = this.directionCount;
    describeSlots(targetValues, targetSize, size, this.means, this.variances);
    this.distance += this.addShares(values, order, 1 / (f64(size) * count));
    if (this.risk > 0) this.limit += upperLimit(values, size, targetValues, targetSize, this.risk) / count;
    return this.distance;
  }

  private project(directions: Vec<f64>, count: i32): void {
    this.projector.aim(directions, count);
    this.projector.project(this.source, this.size, this.projections);
    this.projector.project(this.target, this.targetSize, this.targetProjections);
  }

  /** Rows of equal value split their cost evenly, so that no score depends on the order of the rows. */
  private addShares(values: Vec<f64>, order: Vec<i32>, weight: f64): f64 {
    const size = this.size;
    const means = this.means;
    const variances = this.variances;
    const scores = this.rowScores;
    let total: f64 = 0;
    for (let rank = 0; rank < size; ) {
      const first = rank;
      const value = values[first];
      let cost = square(value - means[rank]) + variances[rank];
      while (++rank < size && values[rank] === value) cost += square(value - means[rank]) + variances[rank];
      total += cost;
      if (rank > first + 1) cost /= rank - first;
      for (let tied = first; tied < rank; tied++) scores[order[tied]] += cost * weight;
    }
    return total * weight;
  }
}
