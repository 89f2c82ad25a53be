import { Problem } from "../problem/problem";

/** The nodes that a polytope gets in a first pass, and how many times more in each that follows. */
const FIRST_ALLOWANCE: f64 = 64;
const ALLOWANCE_GROWTH: f64 = 8;

/**
 * One pass of branch and bound, and an account of all that it leaves unsearched. Each polytope gets only so many
 * nodes, so that one whose grid is hard to search cannot starve the rest.
 */
@unmanaged
export class Pass {
  /** It looks only for plans that are cheaper than this. */
  ceiling: f64 = Infinity;
  /** It ends when the problem has no more steps than this. */
  reserve: f64 = 0;
  allowance: f64 = 0;
  /** The least bound of all that it has left, and of what it has left for costing too much. */
  least: f64 = Infinity;
  leastTooDear: f64 = Infinity;
  /** Whether some polytope used up its allowance. */
  wasCutShort: bool = false;
  /** Whether a polytope is put off until the next pass, once there is a plan, unless its bound is the least so far. */
  wantsRecords: bool = false;

  private record: f64 = Infinity;

  constructor(private readonly problem: Problem) {}

  @inline
  get cutoff(): f64 {
    return min(this.ceiling, this.problem.enough);
  }

  @inline
  get isSpent(): bool {
    return !(this.problem.steps > this.reserve);
  }

  /** Begins the first of a series. */
  begin(ceiling: f64, reserve: f64): void {
    this.reserve = reserve;
    this.allowance = FIRST_ALLOWANCE;
    this.wasCutShort = false;
    this.repeat(ceiling);
  }

  repeat(ceiling: f64): void {
    if (this.wasCutShort) this.allowance *= ALLOWANCE_GROWTH;
    this.ceiling = ceiling;
    this.least = this.leastTooDear = this.record = Infinity;
    this.wasCutShort = this.wantsRecords = false;
  }

  /** Says whether a node with this bound is to be left, and if so takes note of it. */
  drops(bound: f64): bool {
    if (bound >= this.cutoff) this.leastTooDear = min(this.leastTooDear, bound);
    else if (!this.isSpent) return false;
    this.leave(bound);
    return true;
  }

  /** Says whether a polytope whose relaxation has this bound is put off, and if so takes note of it. */
  putsOff(bound: f64): bool {
    if (!this.wantsRecords || !this.problem.hasPlan || bound < this.record) {
      this.record = min(this.record, bound);
      return false;
    }
    this.wasCutShort = true;
    this.leave(bound);
    return true;
  }

  leave(bound: f64): void {
    this.least = min(this.least, bound);
  }

  /** Tells the problem what a whole pass has proved. */
  conclude(): void {
    const problem = this.problem;
    if (this.least >= problem.enough) problem.close();
    else problem.lowerBound = max(problem.lowerBound, this.least);
  }
}
