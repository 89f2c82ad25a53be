// The anytime exact search for a linear model.
//
// A library that sums in floats may get other scores than ours, so there the target counts as met only when it is
// cleared by a margin, for plans and proofs alike. Only if no plan clears it does the model's own verdict decide.

import { Vec, vec } from "../../core/memory";
import { LocalSolver } from "../local/solver";
import { Trimmer } from "../local/trimmer";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Demands } from "./demands";
import { LinearSearch } from "./search";

/** The margin is this many times the doubt at the instance, so that it seldom proves too small at the plan. */
const HEADROOM: f64 = 2;

@unmanaged
export class LinearSolver {
  private readonly demands: Demands;
  private readonly search: LinearSearch;
  private readonly trimmer: Trimmer;
  private readonly local: LocalSolver;
  private readonly evaluator: Evaluator;
  /** For each goal, a bound on its plans that are not ruled out; and whether it has had its full search. */
  private readonly bounds: Vec<f64>;
  private readonly isSearched: Vec<u8>;

  constructor(
    private readonly problem: Problem,
    goalCapacity: i32,
  ) {
    const demands = new Demands(problem);
    const evaluator = new Evaluator(problem);
    this.demands = demands;
    this.evaluator = evaluator;
    this.search = new LinearSearch(problem, demands);
    this.trimmer = new Trimmer(problem, evaluator);
    this.local = new LocalSolver(problem);
    this.bounds = vec<f64>(goalCapacity);
    this.isSearched = vec<u8>(goalCapacity);
  }

  solve(): void {
    const problem = this.problem;
    const evaluator = this.evaluator;
    const ceiling = problem.bestCost;
    // The demands of a loose goal only bound it, and lead to no plan.
    const isLoose = problem.goals[0].loose;
    if (isLoose) this.local.solve(problem.steps / 2);
    let margin = isLoose ? 0 : HEADROOM * evaluator.doubtAt(problem.moves.instance);
    let bound = this.searchGoals(margin);
    if (margin > 0 && bound === Infinity && problem.bestCost === Infinity) bound = this.searchGoals(0);
    else if (!isLoose) {
      while (problem.hasPlan && problem.steps > 0 && evaluator.doubtAt(problem.best) > margin) {
        evaluator.needsMargin = true;
        if (bound === Infinity && evaluator.passes(problem.best)) break;
        margin = HEADROOM * evaluator.doubtAt(problem.best);
        bound = this.searchAgain(margin, ceiling, bound);
      }
    }
    if (bound === Infinity) problem.close();
    else problem.lowerBound = min(bound, problem.bestCost);
  }

  /** Searches afresh with a wider margin. If that finds nothing, the plan and the bound in hand stand. */
  private searchAgain(margin: f64, ceiling: f64, bound: f64): f64 {
    const problem = this.problem;
    const cost = problem.bestCost;
    problem.hasPlan = false;
    problem.bestCost = ceiling;
    const wider = this.searchGoals(margin);
    if (problem.hasPlan) return wider;
    problem.hasPlan = true;
    problem.bestCost = cost;
    return bound;
  }

  /** Bounds every goal at its root, and then searches them from the most promising on. */
  private searchGoals(margin: f64): f64 {
    const problem = this.problem;
    const count = problem.goalCount;
    for (let g = 0; g < count; g++) {
      this.bounds[g] = count > 1 ? this.searchGoal(g, margin, Infinity) : 0;
      this.isSearched[g] = 0;
    }
    let least = Infinity;
    for (let left = count; left > 0; left--) {
      let next = -1;
      for (let g = 0; g < count; g++)
        if (!this.isSearched[g] && (next < 0 || this.bounds[g] < this.bounds[next])) next = g;
      this.isSearched[next] = 1;
      if (this.bounds[next] >= problem.bestCost) break;
      const reserve = left > 1 ? max(0, problem.steps / 3) : 0;
      least = min(least, max(this.bounds[next], this.searchGoal(next, margin, reserve)));
    }
    this.trimmer.trimBest();
    return least >= problem.bestCost ? Infinity : least;
  }

  private searchGoal(index: i32, margin: f64, reserve: f64): f64 {
    const goal = this.problem.goals[index];
    // The link gives no output in such a range.
    if (goal.floor === Infinity || goal.ceiling === -Infinity) return Infinity;
    this.demands.read(goal, margin);
    return this.search.run(reserve);
  }
}
