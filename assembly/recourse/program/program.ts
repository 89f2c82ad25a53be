// Minimises a sum of convex costs, one for each bounded column, under linear constraints: a linear program where
// the costs are slopes, and a quadratic one where they are curves.
//
// It climbs the dual. The most broken constraint joins a working set, whose multipliers take Newton steps with an
// exact line search, so a constraint that never binds costs only a look. Columns without a curve are held by weak
// springs, which are moved to the solution until they pull no more (Rockafellar's proximal point method, 1976).
//
// None of this is trusted. The bound that it gives is the Lagrangian at the multipliers, with every rounding taken
// against it, and holds whatever they are.
import { FLOAT64_EPSILON, larger } from "../../core/float";
import { Records, records, Vec, vec } from "../../core/memory";
import { Column } from "./column";
import { LineSearch } from "./line-search";
import { Rows } from "./rows";
import { Constraint, WorkingSet } from "./working-set";

/** A spring's stiffness as a share of its column's slope, and how it weakens while the solution keeps moving. */
const SOFTNESS: f64 = 1e-3;
const SOFTENING: f64 = 0.1;
const MOST_CENTRINGS = 8;
/** A solution's cost may be this share above the bound. */
const GAP: f64 = 1e-9;
/** A constraint may be broken by this share of the largest value, and by this many roundings of a value. */
const TOLERANCE: f64 = 1e-12;
const VALUE_ROUNDINGS: f64 = 16;
const LEAST_ITERATIONS = 100;
const ITERATIONS_PER_COLUMN = 10;

@unmanaged
export class Program {
  readonly columns: Records<Column>;
  readonly constraints: Records<Constraint>;
  constraintCount: i32 = 0;
  /** The latest solution, and how far it may break a constraint. */
  readonly values: Vec<f64>;
  tolerance: f64 = 0;
  /** The steps taken since the caller last cleared this. */
  work: f64 = 0;

  private readonly working: WorkingSet;
  private readonly line: LineSearch;
  /** The columns that are not held at 0. */
  private readonly loose: Vec<i32>;
  private looseCount: i32 = 0;
  private bound: f64 = 0;

  constructor(
    readonly columnCount: i32,
    readonly rows: Rows,
    constraintCapacity: i32,
  ) {
    this.columns = records<Column>(columnCount);
    this.constraints = records<Constraint>(constraintCapacity);
    this.values = vec<f64>(columnCount);
    this.working = new WorkingSet(columnCount);
    this.line = new LineSearch(columnCount);
    this.loose = vec<i32>(columnCount);
  }

  /** Asks that sign × (row · values) ≤ limit, which rounding may have moved by `error`. */
  push(row: i32, sign: f64, limit: f64, error: f64): void {
    const constraint = this.constraints[this.constraintCount++];
    constraint.row = row;
    constraint.sign = sign;
    constraint.limit = limit + error;
    constraint.error = error;
    constraint.margin = 0;
  }

  /** Keeps only the first constraints. */
  truncate(count: i32): void {
    this.constraintCount = count;
    this.working.sift(count);
  }

  /**
   * A cost that no solution is under: infinity if there is none. It starts from the last multipliers, and stops
   * early, without a solution, once the bound reaches `cutoff`.
   */
  solve(cutoff: f64): f64 {
    const working = this.working;
    this.open();
    working.save();
    let isSolved = this.converge(cutoff);
    if (!isSolved && this.bound < cutoff) {
      working.count = 0;
      isSolved = this.converge(cutoff);
    }
    // Multipliers that prove a bound are a poor start for the next program.
    if (!isSolved) working.restore();
    return this.bound;
  }

  /** Moves the latest solution inside each constraint that it can, by so many times what rounding could undo. */
  retreat(times: f64): bool {
    for (let c = 0; c < this.constraintCount; c++) {
      const constraint = this.constraints[c];
      if (this.canMove(constraint.row)) constraint.margin = times * (this.tolerance + constraint.error);
    }
    this.bound = 0;
    this.working.save();
    const isSolved = this.climb(Infinity);
    this.working.restore();
    for (let c = 0; c < this.constraintCount; c++) this.constraints[c].margin = 0;
    return isSolved;
  }

  private canMove(row: i32): bool {
    for (let at = this.rows.starts[row]; at < this.rows.starts[row + 1]; at++) {
      const column = this.columns[this.rows.columns[at]];
      if (column.low < column.high) return true;
    }
    return false;
  }

  /** Lists the loose columns, and bounds the cost by their bounds alone. */
  private open(): void {
    this.looseCount = 0;
    this.bound = 0;
    for (let j = 0; j < this.columnCount; j++) {
      const column = this.columns[j];
      this.values[j] = column.sensitivity = 0;
      if (column.low === 0 && column.high === 0) continue;
      this.loose[this.looseCount++] = j;
      this.bound += column.costAt(column.clamp(0));
    }
    this.bound *= 1 - this.rounding;
    this.work += 40 + 4 * this.columnCount;
  }

  /** The relative error of any sum here. */
  @inline
  private get rounding(): f64 {
    return FLOAT64_EPSILON * (16 + this.columnCount + this.working.count);
  }

  private converge(cutoff: f64): bool {
    this.setSprings();
    for (let centring = 0; centring < MOST_CENTRINGS; centring++) {
      if (!this.climb(cutoff)) return false;
      let cost: f64 = 0;
      for (let i = 0; i < this.looseCount; i++) {
        const column = this.columns[this.loose[i]];
        column.centre = this.values[this.loose[i]];
        cost += column.costAt(column.centre);
      }
      if (cost - this.bound <= GAP * cost) break;
      for (let i = 0; i < this.looseCount && centring > 1; i++)
        this.columns[this.loose[i]].spring *= SOFTENING;
    }
    return true;
  }

  /** A column that is free of cost gets the spring of the cheapest that is not. */
  private setSprings(): void {
    let cheapest = Infinity;
    for (let i = 0; i < this.looseCount; i++) {
      const column = this.columns[this.loose[i]];
      column.centre = 0;
      column.spring = larger(column.upSlope + column.upCurve, column.downSlope + column.downCurve);
      if (column.spring > 0 && column.spring < cheapest) cheapest = column.spring;
    }
    if (cheapest === Infinity) cheapest = 1;
    for (let i = 0; i < this.looseCount; i++) {
      const column = this.columns[this.loose[i]];
      column.spring =
        column.upCurve > 0 && column.downCurve > 0 ? 0 : SOFTNESS * larger(column.spring, cheapest);
    }
    this.work += 6 * this.looseCount;
  }

  /** Solves the program with its springs as they are, and says whether it got to the end. */
  private climb(cutoff: f64): bool {
    for (let left = LEAST_ITERATIONS + ITERATIONS_PER_COLUMN * this.looseCount; left > 0; left--) {
      this.respond();
      if (this.bound >= cutoff) return false;
      if (this.measureMembers() <= this.tolerance) {
        const broken = this.mostBroken();
        if (broken < 0) return true;
        if (!this.working.admit(broken, this.excessOf(this.constraints[broken]))) return false;
      }
      if (!this.step()) return false;
    }
    return false;
  }

  /** Gives each column its price and its best value, and raises the bound to what the multipliers prove. */
  private respond(): void {
    const columns = this.columns;
    const rounding = this.rounding;
    let total = this.setPrices();
    let charge = total;
    let size: f64 = 0;
    let largest: f64 = 0;
    let noise: f64 = 0;
    for (let i = 0; i < this.looseCount; i++) {
      const j = this.loose[i];
      const column = columns[j];
      const value = column.respond();
      this.values[j] = value;
      if (column.priceSize === 0 && column.low <= 0 && column.high >= 0) continue;
      const least = column.leastTotal(rounding * column.priceSize);
      total += least;
      size += abs(least);
      charge += column.leastCharge(2 * rounding * column.priceSize);
      largest = larger(largest, abs(value));
      noise = larger(noise, column.sensitivity * column.priceSize);
    }
    this.tolerance = TOLERANCE * (1 + largest) + VALUE_ROUNDINGS * FLOAT64_EPSILON * noise;
    total -= rounding * size;
    // By Farkas's lemma, the constraints summed with these weights are one that no values keep.
    if (charge > 0) this.bound = Infinity;
    else if (total > this.bound) this.bound = total;
    this.work += 30 + 9 * this.looseCount;
  }

  /** Gives no more than −Σ multiplier × limit. */
  private setPrices(): f64 {
    const columns = this.columns;
    const rows = this.rows;
    for (let i = 0; i < this.looseCount; i++) {
      const column = columns[this.loose[i]];
      column.price = column.priceSize = column.turn = 0;
    }
    let total: f64 = 0;
    for (let i = 0; i < this.working.count; i++) {
      const member = this.working.members[i];
      const constraint = this.constraints[member.constraint];
      const factor = constraint.sign * member.multiplier;
      total -= member.multiplier * (constraint.limit + this.rounding * abs(constraint.limit));
      for (let at = rows.starts[constraint.row], end = rows.starts[constraint.row + 1]; at < end; at++) {
        const column = columns[rows.columns[at]];
        column.price += factor * rows.weights[at];
        column.priceSize += abs(factor * rows.weights[at]);
      }
      this.work += 10 + 5 * rows.lengthOf(constraint.row);
    }
    return total;
  }

  @inline
  private excessOf(constraint: Constraint): f64 {
    return (
      constraint.sign * this.rows.dot(constraint.row, this.values) - constraint.limit + constraint.margin
    );
  }

  /** How far the worst member is from holding exactly. */
  private measureMembers(): f64 {
    let worst: f64 = 0;
    for (let i = 0; i < this.working.count; i++) {
      const member = this.working.members[i];
      member.excess = this.excessOf(this.constraints[member.constraint]);
      worst = max(worst, abs(member.excess));
    }
    return worst;
  }

  /** The constraint that the values break most, or −1. */
  private mostBroken(): i32 {
    let broken = -1;
    let worst = this.tolerance;
    let entries = 0;
    for (let c = 0; c < this.constraintCount; c++) {
      const excess = this.excessOf(this.constraints[c]);
      entries += this.rows.lengthOf(this.constraints[c].row);
      if (!(excess > worst)) continue;
      worst = excess;
      broken = c;
    }
    this.work += 5 * this.constraintCount + entries;
    return broken;
  }

  /** Moves the multipliers along Newton's direction, and says whether the dual has a top on that line. */
  private step(): bool {
    const working = this.working;
    const rows = this.rows;
    working.findDirection(this.constraints, rows, this.columns);
    let slope: f64 = 0;
    let limit = Infinity;
    for (let i = 0; i < working.count; i++) {
      const member = working.members[i];
      const constraint = this.constraints[member.constraint];
      slope += member.direction * member.excess;
      if (member.direction < 0) limit = min(limit, member.multiplier / -member.direction);
      for (let at = rows.starts[constraint.row], end = rows.starts[constraint.row + 1]; at < end; at++)
        this.columns[rows.columns[at]].turn += constraint.sign * member.direction * rows.weights[at];
      this.work += 30 + (4 + i) * (4 + rows.lengthOf(constraint.row));
    }
    if (!(slope > 0)) return false;
    this.line.open();
    for (let i = 0; i < this.looseCount; i++) this.line.add(this.columns[this.loose[i]]);
    const step = this.line.stepFor(slope, this.tolerance / 2, limit);
    this.work += 2 * this.looseCount + 4 * this.line.visits;
    for (let i = 0; i < working.count; i++) {
      const member = working.members[i];
      const isSpent = member.direction < 0 && step >= member.multiplier / -member.direction;
      if (step === Infinity) member.multiplier = member.direction;
      else member.multiplier = isSpent ? 0 : member.multiplier + step * member.direction;
    }
    working.sift(this.constraintCount);
    if (step === Infinity) this.respond();
    return step < Infinity;
  }
}
