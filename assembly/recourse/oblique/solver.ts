// Recourse for oblique trees.
//
// One tree is searched through all its leaves. A forest has too many ways to combine them, so it first gets a plan
// from its live polytopes and from two local searches. It is then searched in passes under a rising ceiling, each of
// which proves a lower bound, and which on a small forest reach the plan.
import { Norm } from "../../core/abi";
import { Vec } from "../../core/memory";
import { LocalSolver } from "../local/solver";
import { Trimmer } from "../local/trimmer";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Descent } from "./descent";
import { Domain } from "./domain";
import { Improver } from "./improver";
import { LivePolytopes } from "./live";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";
import { Projector } from "./projector";
import { Relaxation } from "./relaxation";

/** The shares of the steps that are left which each stage may take. */
const QUICK_SHARE: f64 = 0.03;
const LIVE_SHARE: f64 = 0.3;
const LOCAL_SHARE: f64 = 0.2;
const IMPROVING_SHARE: f64 = 0.6;
/** Each ceiling is some times the least cost that the last one left: more, while the passes' work grows slowly. */
const GROWTH: f64 = 1.1;
const MOST_GROWTH: f64 = 100;
const WORK_GROWTH: f64 = 2;

@unmanaged
export class ObliqueSolver {
  readonly live: LivePolytopes;

  private readonly pass: Pass;
  private readonly polytope: Polytope;
  private readonly outlook: Outlook;
  private readonly projector: Projector;
  private readonly descent: Descent;
  private readonly improver: Improver;
  private readonly local: LocalSolver;
  private readonly trimmer: Trimmer;

  constructor(
    private readonly problem: Problem,
    scales: Vec<f64>,
    liveCount: i32,
    liveLeaves: Vec<i32>,
  ) {
    const pass = new Pass(problem);
    const domain = new Domain(problem, scales);
    const polytope = new Polytope(problem, domain, new Relaxation(problem, domain));
    const outlook = new Outlook(problem, polytope);
    const projector = new Projector(problem, polytope, outlook, pass);
    const descent = new Descent(problem, polytope, outlook, projector, pass);
    this.pass = pass;
    this.polytope = polytope;
    this.outlook = outlook;
    this.projector = projector;
    this.descent = descent;
    this.live = new LivePolytopes(problem, polytope, outlook, projector, pass, liveCount, liveLeaves);
    this.improver = new Improver(problem, polytope, outlook, descent, pass);
    this.local = new LocalSolver(problem);
    this.trimmer = new Trimmer(problem, new Evaluator(problem));
  }

  solveLive(): void {
    if (!this.open(true)) return;
    this.live.begin(0);
    this.live.finish();
    this.pass.conclude();
  }

  solveAnywhere(): void {
    const problem = this.problem;
    if (!this.open(false)) return;
    if (problem.model.forest.treeCount === 1) this.prove(Infinity, 0);
    else this.searchForest();
    this.trimmer.trimBest();
  }

  /** Says whether the rules allow any row. */
  private open(isConfined: bool): bool {
    const isOpen = this.polytope.reset();
    this.projector.isConfined = isConfined;
    if (isOpen) this.outlook.reset();
    else this.problem.close();
    return isOpen;
  }

  private searchForest(): void {
    const problem = this.problem;
    this.prove(0, this.reserveAfter(QUICK_SHARE));
    if (problem.isClosed) return;
    this.live.begin(this.reserveAfter(LIVE_SHARE));
    this.local.solve(this.reserveAfter(LOCAL_SHARE));
    this.improver.run(this.reserveAfter(IMPROVING_SHARE));
    this.prove(problem.lowerBound, 0);
  }

  private reserveAfter(share: f64): f64 {
    return max(0, (1 - share) * this.problem.steps);
  }

  /** Makes passes through all the trees, from a ceiling up, while the problem has more than `reserve` steps. */
  private prove(ceiling: f64, reserve: f64): void {
    const problem = this.problem;
    const forest = problem.model.forest;
    const pass = this.pass;
    const leastGrowth = problem.moves.norm === Norm.L2 ? GROWTH * GROWTH : GROWTH;
    let growth = leastGrowth;
    let lastWork: f64 = 0;
    pass.begin(max(f64.MIN_VALUE, ceiling * growth), reserve);
    while (true) {
      const before = problem.steps;
      pass.drops(this.outlook.survey(pass.cutoff));
      this.descent.nodes.copy(forest.roots, forest.treeCount);
      this.descent.run();
      pass.conclude();
      if (problem.isClosed || pass.isSpent || !(pass.wasCutShort || pass.ceiling < problem.enough)) return;
      const work = before - problem.steps;
      growth = work < WORK_GROWTH * lastWork ? growth * growth : max(leastGrowth, Math.sqrt(growth));
      growth = min(growth, MOST_GROWTH);
      lastWork = work;
      pass.repeat(max(pass.ceiling, pass.leastTooDear) * growth);
    }
  }
}
