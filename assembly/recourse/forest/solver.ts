// The anytime exact search for a forest: rounds of branch and bound under a rising ceiling.
//
// A round that ends without a plan proves its ceiling a lower bound, and one that ends with a plan proves the plan
// cheapest. Most requests end within a few short rounds. The rest get a plan from the live regions and a local
// search, so that they hold one whenever the steps run out.

import { Problem } from "../problem/problem";
import { RegionSearch } from "../region/nearest";
import { CeilingSchedule } from "./ceilings";
import { CoordinateSearch } from "./coordinate-search";
import { TreeSearch } from "./search";
import { CellShortener } from "./shortener";

/** Rounds have this many steps, or this share of them all, before the local search gets its turn. */
const QUICK_STEPS: f64 = 3e6;
const QUICK_SHARE: f64 = 0.1;
/** The shares of all steps for finding a first plan, and for improving it. */
const FINDING_SHARE: f64 = 0.5;
const IMPROVING_SHARE: f64 = 0.12;
const QUICK_DUAL_STEPS = 2;
const LATER_DUAL_STEPS = 4;
/** A round may do this many times the work so far, and this much more, before it gives way to a lower one. */
const PATIENCE: f64 = 6;
const LEAST_PATIENCE: f64 = 4e5;

@unmanaged
export class ForestSolver {
  readonly search: TreeSearch;
  private readonly ceilings: CeilingSchedule;
  private readonly local: CoordinateSearch;
  private readonly shortener: CellShortener;
  private budget: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly regions: RegionSearch | null,
  ) {
    this.search = new TreeSearch(problem);
    this.ceilings = new CeilingSchedule(problem);
    this.local = new CoordinateSearch(problem);
    this.shortener = new CellShortener(problem);
  }

  solve(): void {
    const problem = this.problem;
    const budget = problem.steps;
    this.budget = budget;
    this.search.open();
    this.ceilings.start(this.search.box);
    this.search.dualSteps = QUICK_DUAL_STEPS;
    this.runRounds(budget - min(QUICK_STEPS, QUICK_SHARE * budget));
    if (!problem.isClosed) this.searchAtLength();
    this.shortener.run();
  }

  private searchAtLength(): void {
    const regions = this.regions;
    if (regions !== null) regions.run();
    this.local.findPlan(FINDING_SHARE * this.budget);
    this.local.improve(IMPROVING_SHARE * this.budget);
    this.search.dualSteps = LATER_DUAL_STEPS;
    this.runRounds(0);
  }

  /** Runs rounds until the problem is closed, or has only `reserve` steps left. */
  private runRounds(reserve: f64): void {
    const problem = this.problem;
    const ceilings = this.ceilings;
    while (!problem.isClosed && problem.steps >= reserve) {
      const ceiling = ceilings.next;
      this.search.prepare(ceiling);
      const before = problem.steps;
      const patience = ceilings.mayBackOffFrom(ceiling)
        ? PATIENCE * (this.budget - before) + LEAST_PATIENCE
        : Infinity;
      if (!this.search.exhaust(ceiling, max(reserve, before - patience))) {
        if (problem.steps >= before - patience) return;
        ceilings.backOffFrom(ceiling);
      } else if (ceiling >= ceilings.last) {
        problem.close();
      } else {
        problem.lowerBound = ceiling;
        ceilings.record(before - problem.steps + 500);
      }
    }
  }
}
