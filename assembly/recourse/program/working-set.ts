// The constraints that have a multiplier, and Newton's direction for those multipliers.
import { Records, records, Vec, vec } from "../../core/memory";
import { dot } from "../../core/vectors";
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
  /** The Cholesky factor of the dual's curvature, a row of `capacity` for each member. */
  private readonly factor: Vec<f64>;
  private readonly solution: Vec<f64>;
  private readonly spread: Vec<f64>;

  constructor(columnCount: i32) {
    const capacity = min(MOST_MEMBERS, 2 * columnCount + 2);
    this.capacity = capacity;
    this.members = records<Member>(capacity);
    this.saved = records<Member>(capacity);
    this.factor = vec<f64>(capacity * capacity);
    this.solution = vec<f64>(capacity);
    this.spread = vec<f64>(columnCount);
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
      copyMembers(this.members.from(i), this.members.from(--this.count), 1);
    }
  }

  save(): void {
    this.savedCount = this.count;
    copyMembers(this.saved, this.members, this.count);
  }

  restore(): void {
    this.count = this.savedCount;
    copyMembers(this.members, this.saved, this.count);
  }

  /** Sets each member's direction, of which the largest is 1 or −1. */
  aim(constraints: Records<Constraint>, rows: Rows, columns: Records<Column>): void {
    const solution = this.solution;
    for (let i = 0; i < this.count; i++) {
      this.factorRow(i, constraints, rows, columns);
      const own = this.factor.from(i * this.capacity);
      solution[i] = (this.members[i].excess - dot(own, solution, i)) / own[i];
    }
    let largest: f64 = 0;
    for (let i = this.count - 1; i >= 0; i--) {
      const own = this.factor.from(i * this.capacity);
      solution[i] /= own[i];
      for (let k = 0; k < i; k++) solution[k] -= own[k] * solution[i];
      largest = max(largest, abs(solution[i]));
    }
    for (let i = 0; i < this.count; i++) this.members[i].direction = solution[i] / largest;
  }

  /** The curvature of two members is the sum over the columns of both their weights and the compliance. */
  private factorRow(i: i32, constraints: Records<Constraint>, rows: Rows, columns: Records<Column>): void {
    const constraint = constraints[this.members[i].constraint];
    const first = rows.starts[constraint.row];
    const end = rows.starts[constraint.row + 1];
    for (let at = first; at < end; at++)
      this.spread[rows.columns[at]] =
        constraint.sign * rows.weights[at] * columns[rows.columns[at]].compliance;
    const own = this.factor.from(i * this.capacity);
    for (let k = 0; k <= i; k++) {
      const other = constraints[this.members[k].constraint];
      const above = this.factor.from(k * this.capacity);
      const curvature = other.sign * rows.dot(other.row, this.spread);
      const rest = curvature - dot(own, above, k);
      own[k] = k < i ? rest / above[k] : Math.sqrt(max(rest, 0) + RIDGE * curvature + LEAST_PIVOT);
    }
    for (let at = first; at < end; at++) this.spread[rows.columns[at]] = 0;
  }
}

function copyMembers(into: Records<Member>, from: Records<Member>, count: i32): void {
  memory.copy(changetype<usize>(into), changetype<usize>(from), usize(count) * offsetof<Member>());
}
