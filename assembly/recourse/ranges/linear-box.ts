// A box around a plan of a linear model in which every point meets the target, grown one changed feature at a time.
//
// A goal is convex, so a box is valid if its corners are. For each demand only its worst corner matters, and the
// model judges that. A share mixes its demands: it is bounded by the worst of each, and split where that fails.

import { Vec, vec } from "../../core/memory";
import { Demands } from "../linear/demands";
import { Bisection } from "../problem/bisection";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { IntervalBox } from "./interval-box";

/** As a share of the plan's change. */
const PRECISION: f64 = 1e-9;
/** The most features whose corners are tried one by one. */
const MAX_SPLITS = 8;

@unmanaged
export class LinearBox {
  private readonly demands: Demands;
  private readonly evaluator: Evaluator;
  private readonly bisection: Bisection;
  private readonly intervals: IntervalBox;
  /** The plan, in which a feature that is pinned holds one of its extremes. */
  private readonly row: Vec<f64>;
  private readonly isFree: Vec<u8>;
  private readonly corner: Vec<f64>;
  private readonly deficits: Vec<f64>;
  private readonly worst: Vec<f64>;
  /** The one goal that the whole box must meet. */
  private goal: Goal;
  /** The shortfall that a share's bound may reach. */
  private allowed: f64 = 0;

  constructor(private readonly problem: Problem) {
    const demands = new Demands(problem);
    this.goal = problem.goals[0];
    this.demands = demands;
    this.evaluator = new Evaluator(problem);
    this.bisection = new Bisection(problem.moves.lattice);
    this.intervals = new IntervalBox(problem);
    this.row = vec<f64>(problem.featureCount);
    this.isFree = vec<u8>(problem.featureCount);
    this.corner = vec<f64>(problem.featureCount);
    this.deficits = vec<f64>(demands.capacity);
    this.worst = vec<f64>(demands.capacity);
  }

  /** Grows the box around a valid row while the problem has steps, and writes it to the problem's `validRanges`. */
  grow(plan: Vec<f64>): void {
    const problem = this.problem;
    const goal = this.evaluator.focusOn(plan);
    this.goal = goal;
    if (goal.loose) {
      this.intervals.grow(plan);
      return;
    }
    this.demands.read(goal, this.evaluator.needsMargin ? this.evaluator.doubtAt(plan) : 0);
    this.demands.deficitsAt(plan, this.deficits);
    this.allowed = max(-this.demands.blur, this.demands.shortfall(this.deficits));
    this.row.copy(plan, problem.featureCount);
    this.isFree.clear(problem.featureCount);
    for (let f = 0; f < problem.featureCount; f++) {
      if (!problem.moves.isChange(f, plan[f])) continue;
      if (this.demands.form.isNumber(f)) this.growInterval(f);
      else this.growSet(f);
      this.isFree[f] = 1;
    }
  }

  private growInterval(feature: i32): void {
    const problem = this.problem;
    const planned = this.row[feature];
    problem.validRanges.lows[feature] = this.farthest(feature, planned, problem.moves.lows[feature]);
    problem.validRanges.highs[feature] = this.farthest(feature, planned, problem.moves.highs[feature]);
    this.row[feature] = planned;
  }

  private farthest(feature: i32, planned: f64, end: f64): f64 {
    if (this.isHarmless(feature, end - planned)) return end;
    const bisection = this.bisection;
    const precision = PRECISION * abs(planned - this.problem.moves.instance[feature]);
    for (bisection.begin(feature, planned, end, precision); !bisection.isDone; ) {
      this.row[feature] = bisection.trial;
      bisection.tell(this.isValid(0));
    }
    return bisection.good;
  }

  /** Whether going in a direction adds to no deficit. */
  private isHarmless(feature: i32, direction: f64): bool {
    const first = this.demands.grid.starts[feature];
    for (let i = 0; i < this.demands.count; i++)
      if (this.demands.gains(i)[first] * direction < 0) return false;
    return true;
  }

  private growSet(feature: i32): void {
    const grid = this.demands.grid;
    const moves = this.problem.moves;
    const planned = this.row[feature];
    for (let cell = grid.starts[feature]; cell < grid.starts[feature + 1]; cell++) {
      const value = moves.values[cell];
      this.row[feature] = value;
      const isUsable = moves.costs[cell] < Infinity && moves.isChange(feature, value);
      this.problem.validRanges.cells[cell] = u8(
        cell === grid.cellOf(feature, planned) || (isUsable && this.isValid(0)),
      );
    }
    this.row[feature] = planned;
  }

  /** Whether the target is met wherever the free features lie in the box. */
  private isValid(splits: i32): bool {
    const demands = this.demands;
    if (this.problem.steps < 0) return false;
    for (let i = 0; i < demands.count; i++) {
      this.findCorner(demands.gains(i));
      if (!this.evaluator.clears(this.corner, this.goal)) return false;
      demands.deficitsAt(this.corner, this.deficits);
      this.worst[i] = this.deficits[i];
    }
    if (!demands.isShare || demands.shortfall(this.worst) <= this.allowed) return true;
    let feature = 0;
    while (feature < this.problem.featureCount && !this.isFree[feature]) feature++;
    if (feature === this.problem.featureCount) return true;
    return splits < MAX_SPLITS && this.isValidAtExtremes(feature, splits + 1);
  }

  private isValidAtExtremes(feature: i32, splits: i32): bool {
    const validRanges = this.problem.validRanges;
    const grid = this.demands.grid;
    const planned = this.row[feature];
    let isValid = true;
    this.isFree[feature] = 0;
    if (this.demands.form.isNumber(feature)) {
      for (let side = 0; side < 2 && isValid; side++) {
        const end = side === 0 ? validRanges.lows[feature] : validRanges.highs[feature];
        this.row[feature] = this.isHarmless(feature, end - planned) ? planned : end;
        isValid = this.isValid(splits);
      }
    } else {
      for (let cell = grid.starts[feature]; cell < grid.missingCell(feature) && isValid; cell++) {
        this.row[feature] = cell - grid.starts[feature];
        if (validRanges.cells[cell]) isValid = this.isValid(splits);
      }
    }
    this.isFree[feature] = 1;
    this.row[feature] = planned;
    return isValid;
  }

  /** The point of the box that gains least. */
  private findCorner(gains: Vec<f64>): void {
    const validRanges = this.problem.validRanges;
    const grid = this.demands.grid;
    const corner = this.corner;
    corner.copy(this.row, this.problem.featureCount);
    for (let f = 0; f < this.problem.featureCount; f++) {
      if (!this.isFree[f]) continue;
      const first = grid.starts[f];
      if (this.demands.form.isNumber(f)) {
        if (gains[first] !== 0) corner[f] = gains[first] > 0 ? validRanges.lows[f] : validRanges.highs[f];
        continue;
      }
      for (let cell = first; cell < grid.missingCell(f); cell++)
        if (validRanges.cells[cell] && gains[cell] < gains[first + i32(corner[f])]) corner[f] = cell - first;
    }
    this.problem.steps -= grid.cellCount;
  }
}
