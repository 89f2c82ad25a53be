// The constraints that have a multiplier, and Newton's direction for those multipliers.
//
// With their rows as A and the columns' sensitivities as the diagonal D, the dual's Hessian is −H = −A D Aᵀ, and its
// gradient is their excess.

import { Cholesky } from "../../core/cholesky";
import { Records, records, Vec, vec } from "../../core/memory";
import { Column } from "./column";
import { Rows } from "./rows";

/** A vertex has no more constraints than columns, and one with more than this many is not sought. */
const MOST_MEMBERS = 128;
/** Added to the diagonal, as a share of it and outright. Dependent rows then give a direction that moves no column. */
const RIDGE: f64 = 1e-12;
const LEAST_PIVOT: f64 = 1e-30;

/** sign × (a row's product with the columns) ≤ limit. */
@unmanaged
export class Constraint {
  limit: f64 = 0;
  /** How much of the limit was added to allow for rounding. */
  error: f64 = 0;
  /** How far inside the limit the solver is to aim. */
  margin: f64 = 0;
  sign: f64 = 0;
  row: i32 = 0;
}

@unmanaged
export class Member {
  multiplier: f64 = 0;
  /** How far the columns' values break it, which is the dual's slope. */
  excess: f64 = 0;
  direction: f64 = 0;
  constraint: i32 = 0;
}

@unmanaged
export class WorkingSet {
  count: i32 = 0;
  readonly members: Records<Member>;

  private readonly capacity: i32;
  private readonly saved: Records<Member>;
  private savedCount: i32 = 0;
  /** The factor of H, and the row of H that is being added to it. */
  private readonly factor: Cholesky;
  private readonly hessianRow: Vec<f64>;
  private readonly solution: Vec<f64>;
  /** By column, one member's row of A D. It is 0 between uses. */
  private readonly scaledRow: Vec<f64>;

  constructor(columnCount: i32) {
    const capacity = min(MOST_MEMBERS, 2 * columnCount + 2);
    this.capacity = capacity;
    this.members = records<Member>(capacity);
    this.saved = records<Member>(capacity);
    this.factor = new Cholesky(capacity);
    this.hessianRow = vec<f64>(capacity);
    this.solution = vec<f64>(capacity);
    this.scaledRow = vec<f64>(columnCount);
  }

  /** Says whether there was room. */
  admit(constraint: i32, excess: f64): bool {
    if (this.count === this.capacity) return false;
    const member = this.members[this.count++];
    member.constraint = constraint;
    member.multiplier = 0;
    member.excess = excess;
    return true;
  }

  /** Keeps the members that have a multiplier and are among the first `constraintCount` constraints. */
  sift(constraintCount: i32): void {
    for (let i = this.count - 1; i >= 0; i--) {
      const member = this.members[i];
      if (member.multiplier > 0 && member.constraint < constraintCount) continue;
      this.members.from(i).copy(this.members.from(--this.count), 1);
    }
  }

  save(): void {
    this.savedCount = this.count;
    this.saved.copy(this.members, this.count);
  }

  restore(): void {
    this.count = this.savedCount;
    this.members.copy(this.saved, this.count);
  }

  /** Solves H d = excess, and scales d so that its largest entry is 1 or −1. */
  findDirection(constraints: Records<Constraint>, rows: Rows, columns: Records<Column>): void {
    const solution = this.solution;
    for (let i = 0; i < this.count; i++) {
      this.findHessianRow(i, constraints, rows, columns);
      const diagonal = this.hessianRow[i];
      const pivot = diagonal - this.factor.eliminate(i, this.hessianRow);
      this.factor.setPivot(i, max(pivot, 0) + RIDGE * diagonal + LEAST_PIVOT);
      solution[i] = this.members[i].excess;
    }
    this.factor.solveLower(solution, 0, this.count);
    this.factor.solveUpper(solution, this.count);
    let largest: f64 = 0;
    for (let i = 0; i < this.count; i++) largest = max(largest, abs(solution[i]));
    for (let i = 0; i < this.count; i++) this.members[i].direction = solution[i] / largest;
  }

  /** Row i of H, as far as its diagonal. */
  private findHessianRow(
    i: i32,
    constraints: Records<Constraint>,
    rows: Rows,
    columns: Records<Column>,
  ): void {
    const constraint = constraints[this.members[i].constraint];
    const first = rows.starts[constraint.row];
    const end = rows.starts[constraint.row + 1];
    for (let at = first; at < end; at++) {
      const j = rows.columns[at];
      this.scaledRow[j] = constraint.sign * rows.weights[at] * columns[j].sensitivity;
    }
    for (let k = 0; k <= i; k++) {
      const other = constraints[this.members[k].constraint];
      this.hessianRow[k] = other.sign * rows.dot(other.row, this.scaledRow);
    }
    for (let at = first; at < end; at++) this.scaledRow[rows.columns[at]] = 0;
  }
}
