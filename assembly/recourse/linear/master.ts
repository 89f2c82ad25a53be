// The master program of Dantzig and Wolfe's decomposition, by the revised simplex method: the cheapest blend of some
// points (columns) whose deficit in each of some inequalities (rows) is not positive.
//
// It only proposes multipliers and a blend. Nothing that it computes is trusted, so its rounding cannot spoil a proof.
import { Vec, vec } from "../../core/memory";
import { addScaled, dot } from "../../core/vectors";
import { Problem } from "../problem/problem";

export const MAX_ROWS = 24;
export const MAX_COLUMNS = 64;
/** A made-up point that just meets every row at a prohibitive cost, so that there is always a blend. */
export const PHANTOM = 0;
const STRIDE = MAX_ROWS + 1;
const MAX_PIVOTS = 100;
const TOLERANCE: f64 = 1e-11;

@unmanaged
export class Master {
  rowCount: i32 = 0;
  columnCount: i32 = 1;
  /** Written by the caller, like each column's `entries`. */
  readonly costs: Vec<f64> = vec<f64>(MAX_COLUMNS);
  /** The blend's cost, and what it would save for each unit that a row gave way. */
  value: f64 = 0;
  readonly duals: Vec<f64> = vec<f64>(STRIDE);
  /** The `rowCount` + 1 members of the basis, each a column or the complement (~) of a slack row, and their weights. */
  readonly basis: Vec<i32> = vec<i32>(STRIDE);
  readonly weights: Vec<f64> = vec<f64>(STRIDE);

  private readonly table: Vec<f64> = vec<f64>(MAX_COLUMNS * STRIDE);
  /** The inverse of the basis. Its last column belongs to the row that makes the weights add up to 1. */
  private readonly inverse: Vec<f64> = vec<f64>(STRIDE * STRIDE);
  private readonly direction: Vec<f64> = vec<f64>(STRIDE);

  constructor(private readonly problem: Problem) {}

  /** A column's deficit in each row. */
  @inline
  entries(column: i32): Vec<f64> {
    return this.table.from(column * STRIDE);
  }

  /** Goes back to the phantom alone, as is needed after any change but a new column. */
  restart(cost: f64, surplus: f64): void {
    const rows = this.rowCount;
    this.costs[PHANTOM] = cost;
    for (let r = 0; r <= rows; r++) {
      const line = this.line(r);
      line.clear(rows + 1);
      line[r] = 1;
      this.basis[r] = r < rows ? ~r : PHANTOM;
      // Unequal, so that the ratio test meets no ties.
      if (r < rows) line[rows] = surplus * (1 + f64(r) / MAX_ROWS);
      this.entries(PHANTOM)[r] = -line[rows];
      this.weights[r] = line[rows];
    }
  }

  solve(): void {
    for (let pivots = 0; ; pivots++) {
      this.findDuals();
      if (pivots === MAX_PIVOTS) return;
      const entering = this.entering();
      if (entering === MAX_COLUMNS || !this.pivot(entering)) return;
    }
  }

  /** What a column would add to the value, for each unit of its weight. */
  @inline
  reducedCost(column: i32): f64 {
    return this.costs[column] + dot(this.duals, this.entries(column), this.rowCount) - this.value;
  }

  isBasic(member: i32): bool {
    for (let r = 0; r <= this.rowCount; r++) if (this.basis[r] === member) return true;
    return false;
  }

  /** The weight of a member of the basis, were every row to be cleared by `surplus`. */
  weightAt(place: i32, surplus: f64): f64 {
    let weight = this.weights[place];
    for (let r = 0; r < this.rowCount; r++) weight -= surplus * this.line(place)[r];
    return weight;
  }

  @inline
  private line(place: i32): Vec<f64> {
    return this.inverse.from(place * STRIDE);
  }

  private findDuals(): void {
    const rows = this.rowCount;
    this.duals.clear(rows + 1);
    for (let r = 0; r <= rows; r++)
      if (this.basis[r] >= 0) addScaled(this.duals, this.line(r), -this.costs[this.basis[r]], rows + 1);
    this.value = -this.duals[rows];
    this.problem.steps -= 20 + (rows + 6) * (3 * rows + this.columnCount);
  }

  /** A slack row with a negative dual, or else the column that promises most; `MAX_COLUMNS` if there is none. */
  private entering(): i32 {
    let largest: f64 = 0;
    for (let r = 0; r < this.rowCount; r++) largest = max(largest, abs(this.duals[r]));
    for (let r = 0; r < this.rowCount; r++)
      if (this.duals[r] < -TOLERANCE * largest && !this.isBasic(~r)) return ~r;
    let best = MAX_COLUMNS;
    let least = -TOLERANCE * abs(this.value);
    for (let column = 0; column < this.columnCount; column++) {
      const reduced = this.reducedCost(column);
      if (!(reduced < least) || this.isBasic(column)) continue;
      best = column;
      least = reduced;
    }
    return best;
  }

  private pivot(entering: i32): bool {
    const rows = this.rowCount;
    const direction = this.direction;
    let leaving = -1;
    let least = Infinity;
    for (let r = 0; r <= rows; r++) {
      const line = this.line(r);
      let sum = entering < 0 ? line[~entering] : line[rows];
      let size = abs(sum);
      for (let i = 0; i < rows && entering >= 0; i++) {
        const term = line[i] * this.entries(entering)[i];
        sum += term;
        size += abs(term);
      }
      direction[r] = sum;
      if (!(sum > TOLERANCE * size && max(this.weights[r], 0) / sum < least)) continue;
      leaving = r;
      least = max(this.weights[r], 0) / sum;
    }
    if (leaving < 0) return false;
    const pivotLine = this.line(leaving);
    for (let i = 0; i <= rows; i++) pivotLine[i] /= direction[leaving];
    for (let r = 0; r <= rows; r++) {
      if (r !== leaving) addScaled(this.line(r), pivotLine, -direction[r], rows + 1);
      this.weights[r] = this.line(r)[rows];
    }
    this.basis[leaving] = entering;
    return true;
  }
}
