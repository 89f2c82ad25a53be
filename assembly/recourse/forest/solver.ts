// The anytime exact search for a forest: rounds of branch and bound under a rising ceiling.
//
// A round that ends without a plan proves its ceiling a lower bound, and one that ends with a plan proves the plan
// cheapest. Most requests end within a few short rounds. The rest get a plan from the live regions and a local
// search, so that they hold one whenever the steps run out.

import { Problem } from "../problem/problem";
import { RegionSearch } from "../region/nearest";
import { Ladder } from "./ladder";
import { Polisher } from "./polish";
import { TreeSearch } from "./search";
import { Shortener } from "./shorten";

/** Rounds have this many steps, or this share of them all, before the local search gets its turn. */
const QUICK_STEPS: f64 = 3e6;
const QUICK_SHARE: f64 = 0.1;
/** The shares of all steps for finding a first plan, and for improving it. */
const DESCENT_SHARE: f64 = 0.5;
const IMPROVING_SHARE: f64 = 0.12;
const QUICK_DUAL_STEPS = 2;
const LATER_DUAL_STEPS = 4;
/** A round may do this many times the work so far, and this much more, before it gives way to a lower one. */
const PATIENCE: f64 = 6;
const LEAST_PATIENCE: f64 = 4e5;

@unmanaged
export class ForestSolver {
  readonly search: TreeSearch;
  private readonly ladder: Ladder;
  private readonly polisher: Polisher;
  private readonly shortener: Shortener;
  private budget: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly regions: RegionSearch | null,
  ) {
    this.search = new TreeSearch(problem);
    this.ladder = new Ladder(problem);
    this.polisher = new Polisher(problem);
    this.shortener = new Shortener(problem);
  }

  solve(): void {
    const problem = this.problem;
    const budget = problem.steps;
    this.budget = budget;
    this.search.open();
    this.ladder.start(this.search.box);
    this.search.dualSteps = QUICK_DUAL_STEPS;
    this.climb(budget - min(QUICK_STEPS, QUICK_SHARE * budget));
    if (!problem.isClosed) this.persist();
    this.shortener.run();
  }

  private persist(): void {
    const regions = this.regions;
    if (regions !== null) regions.run();
    this.polisher.descend(DESCENT_SHARE * this.budget);
    this.polisher.improve(IMPROVING_SHARE * this.budget);
    this.search.dualSteps = LATER_DUAL_STEPS;
    this.climb(0);
  }

  /** Runs rounds until the problem is closed, or has only `reserve` steps left. */
  private climb(reserve: f64): void {
    const problem = this.problem;
    const ladder = this.ladder;
    while (!problem.isClosed && problem.steps >= reserve) {
      const ceiling = ladder.next;
      this.search.prepare(ceiling);
      const before = problem.steps;
      const patience = ladder.mayRetreatFrom(ceiling)
        ? PATIENCE * (this.budget - before) + LEAST_PATIENCE
        : Infinity;
      if (!this.search.exhaust(ceiling, max(reserve, before - patience))) {
        if (problem.steps >= before - patience) return;
        ladder.retreatFrom(ceiling);
      } else if (ceiling >= ladder.last) {
        problem.close();
      } else {
        problem.lowerBound = ceiling;
        ladder.record(before - problem.steps + 500);
      }
    }
  }
}
