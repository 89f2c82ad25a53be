// What one request may do: for every cell, its cheapest allowed value and the cost of going there.
//
// Costs add up across features. For the l2 norm they are squares, and the caller takes the root at the end.
import { Norm, Rule } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Grid } from "../../model/grid";
import { Lattice } from "./lattice";

/** A sum such as 0.1 + 0.2 can miss its decimal by this share of the terms' size. */
const SUM_ERROR: f64 = 4e-16;

@unmanaged
export class Moves {
  /** Written by the caller, once: 1 for each feature that is a category. */
  readonly isCategory: Vec<u8>;
  /** Written by the caller: the instance, a `Rule` for each feature, and 1 for each cell that is ruled out. */
  readonly instance: Vec<f64>;
  readonly rules: Vec<f64>;
  readonly barred: Vec<u8>;
  norm: Norm = Norm.L1;

  /** The cheapest cell of each feature: the instance's own, unless the rules force a change. */
  readonly originCells: Vec<i32>;
  /** The least and the greatest value that each feature may change to; crossed if it may not change. */
  readonly lows: Vec<f64>;
  readonly highs: Vec<f64>;
  /** By cell. The cost is infinite where the cell is out of reach, and 0 where the instance may stay. */
  readonly values: Vec<f64>;
  readonly costs: Vec<f64>;

  constructor(
    readonly grid: Grid,
    readonly lattice: Lattice,
  ) {
    this.isCategory = vec<u8>(grid.featureCount);
    this.instance = vec<f64>(grid.featureCount);
    this.rules = vec<f64>(grid.featureCount * Rule.Size);
    this.barred = vec<u8>(grid.cellCount);
    this.originCells = vec<i32>(grid.featureCount);
    this.lows = vec<f64>(grid.featureCount);
    this.highs = vec<f64>(grid.featureCount);
    this.values = vec<f64>(grid.cellCount);
    this.costs = vec<f64>(grid.cellCount);
  }

  @inline
  rule(feature: i32): Vec<f64> {
    return this.rules.from(feature * Rule.Size);
  }

  /** Prices every cell from what the caller has written. */
  prepare(norm: Norm): void {
    this.norm = norm;
    this.grid.locate(this.instance, this.originCells);
    for (let f = 0; f < this.grid.featureCount; f++) {
      this.findLimits(f);
      this.priceCells(f);
    }
  }

  @inline
  isChange(feature: i32, value: f64): bool {
    return value !== this.instance[feature] && !isNaN(value);
  }

  /** The cost of one feature's going to a value. From a missing category, any value counts as up. */
  @inline
  costOf(feature: i32, value: f64): f64 {
    const rule = this.rule(feature);
    const change = value - this.instance[feature];
    const rate = select(rule[Rule.DownRate], rule[Rule.UpRate], change < 0);
    const cost = rule[Rule.Flat] !== 0 ? rate : rate * abs(change);
    return this.norm === Norm.L2 ? cost * cost : cost;
  }

  /** The cost of a whole row. */
  costOfRow(row: Vec<f64>): f64 {
    let cost: f64 = 0;
    for (let f = 0; f < this.grid.featureCount; f++)
      if (this.isChange(f, row[f])) cost += this.costOf(f, row[f]);
    return cost;
  }

  /** Whether the rules force a feature away from the instance's value. */
  @inline
  mustChange(feature: i32): bool {
    const rule = this.rule(feature);
    return this.instance[feature] < rule[Rule.Least] || this.instance[feature] > rule[Rule.Most];
  }

  /** Whether a feature may change to a value of its lattice. */
  allows(feature: i32, value: f64): bool {
    const inRange = value >= this.lows[feature] && value <= this.highs[feature];
    return inRange && !this.lattice.isCode(feature, value) && !this.barred[this.grid.cellOf(feature, value)];
  }

  /** The nearest value that a feature may change to, or the instance's if that one is barred or there is none. */
  allowedNear(feature: i32, value: f64): f64 {
    const instance = this.instance[feature];
    if (!this.isChange(feature, value)) return instance;
    const below = this.lattice.atMost(feature, value);
    const above = this.lattice.atLeast(feature, value);
    const snapped = value - below <= above - value ? below : above;
    const near = max(this.lows[feature], min(this.highs[feature], snapped));
    return this.allows(feature, near) ? near : instance;
  }

  private findLimits(feature: i32): void {
    const rule = this.rule(feature);
    const instance = this.instance[feature];
    let low = max(rule[Rule.Min], rule[Rule.Least]);
    let high = min(rule[Rule.Max], rule[Rule.Most]);
    if (!isNaN(instance)) {
      low = max(low, reach(instance, -rule[Rule.MaxDown]));
      high = min(high, reach(instance, rule[Rule.MaxUp]));
    }
    const stuck = this.lattice.isStuck(feature, instance);
    this.lows[feature] = stuck ? Infinity : this.lattice.atLeast(feature, low);
    this.highs[feature] = stuck ? -Infinity : this.lattice.atMost(feature, high);
  }

  private priceCells(feature: i32): void {
    const low = this.lows[feature];
    const high = this.highs[feature];
    const instance = this.instance[feature];
    const missingCell = this.grid.missingCell(feature);
    for (let cell = this.grid.starts[feature]; cell < missingCell; cell++) {
      const first = max(low, this.lattice.firsts[cell]);
      const last = min(high, this.lattice.lasts[cell]);
      const value = select(last, first, last < instance);
      this.values[cell] = value;
      this.costs[cell] = first <= last && !this.barred[cell] ? this.costOf(feature, value) : Infinity;
    }
    this.costs[missingCell] = Infinity;
    let cell = this.originCells[feature];
    if (this.mustChange(feature)) {
      const step = instance < low ? 1 : -1;
      const last = instance < low ? missingCell - 1 : this.grid.starts[feature];
      while (this.costs[cell] === Infinity && cell !== last) cell += step;
      this.originCells[feature] = cell;
    } else {
      this.values[cell] = instance;
      this.costs[cell] = 0;
    }
  }
}

/** `from + by`, and just far enough beyond to hold the decimal that the sum stands for. */
function reach(from: f64, by: f64): f64 {
  return by === 0 ? from : from + by + copysign(SUM_ERROR * (abs(from) + abs(by)), by);
}
