// Improves a forest's best plan by searching large neighbourhoods exactly (Shaw 1998).
//
// A round moves the plan some way back to the instance. The trees that this sends to another leaf are what holds the
// plan where it is. Some of them and a few others are set free, and the rest keep the plan's leaves.

import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { stepsToPredict } from "../../model/steps";
import { Problem } from "../problem/problem";
import { Descent } from "./descent";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";

/** The rounds without progress that end it. A saving of less than this share is no progress. */
const PATIENCE = 60;
const PROGRESS: f64 = 1e-3;
/** A round may take this share of the steps. */
const ROUND_SHARE: f64 = 0.02;
/** How many trees a round sets free at random, at most and on average. */
const OTHERS: f64 = 8;

@unmanaged
export class Improver {
  private readonly random: Random;
  private readonly probe: Vec<f64>;
  private readonly probeCells: Vec<i32>;

  constructor(
    private readonly problem: Problem,
    private readonly polytope: Polytope,
    private readonly outlook: Outlook,
    private readonly descent: Descent,
    private readonly pass: Pass,
  ) {
    this.random = new Random();
    this.probe = vec<f64>(problem.featureCount);
    this.probeCells = vec<i32>(problem.featureCount);
  }

  /** Runs while the problem has more than `reserve` steps. */
  run(reserve: f64): void {
    const problem = this.problem;
    if (!problem.hasPlan) return;
    const roundSteps = ROUND_SHARE * (problem.steps - reserve);
    this.random.reset();
    for (let idle = 0; idle < PATIENCE && problem.steps > reserve && problem.bestCost > 0; ) {
      const before = problem.bestCost;
      if (idle === 0) this.outlook.survey(before);
      this.drawProbe();
      this.holdTrees();
      this.pass.begin(before * (1 - PROGRESS / 2), max(reserve, problem.steps - roundSteps));
      this.descent.run();
      this.polytope.clear();
      idle = problem.bestCost < before * (1 - PROGRESS) ? 0 : idle + 1;
    }
  }

  /** Shortens all the numbers' changes by one share, and undoes one change in some rounds. */
  private drawProbe(): void {
    const problem = this.problem;
    const moves = problem.moves;
    const share = this.random.next() * this.random.next();
    let undone = -1;
    for (let f = 0, seen = 0; f < problem.featureCount; f++) {
      this.probe[f] = problem.best[f];
      if (!moves.isChange(f, problem.best[f])) continue;
      if (!problem.moves.isCategory[f]) this.probe[f] += share * (moves.instance[f] - problem.best[f]);
      if (this.random.below(++seen) === 0) undone = f;
    }
    if (undone >= 0 && this.random.below(2) === 0) this.probe[undone] = moves.instance[undone];
    moves.grid.locate(this.probe, this.probeCells);
  }

  private holdTrees(): void {
    const problem = this.problem;
    const forest = problem.model.forest;
    const hyperplanes = problem.model.planes;
    const chance = (OTHERS * this.random.next()) / forest.treeCount;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      const leaf = hyperplanes.leafOf(tree, problem.best, problem.bestCells);
      const isFree =
        leaf !== hyperplanes.leafOf(tree, this.probe, this.probeCells) || this.random.next() < chance;
      this.descent.nodes[tree] = isFree ? forest.roots[tree] : leaf;
      if (!isFree) this.polytope.enter(tree, leaf);
    }
    problem.steps -= 2 * stepsToPredict(problem.model);
  }
}
