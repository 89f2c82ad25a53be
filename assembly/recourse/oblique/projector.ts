// The cheapest plan that reaches a given leaf of every tree: branch and bound over the lattice and over which features
// change, with the relaxation as its bound.
//
// A solution lies on hyperplanes, where strictness and rounding decide the side. If the model refuses it, stepless
// features retreat into the polytope, and failing that the point is split off from the domain until it is alone.
import { FIRST_PLANE, LEAF } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { stepsToPredict } from "../../model/steps";
import { Problem } from "../problem/problem";
import { Domain, MOST_BRANCHINGS } from "./domain";
import { Outlook } from "./outlook";
import { Pass } from "./pass";
import { Polytope } from "./polytope";
import { NONE, Rounding } from "./rounding";

/** A retreat is this many times the rounding errors at first, and grows by as much until it passes the last. */
const RETREAT: f64 = 8;
const LAST_RETREAT: f64 = 1e5;
/** Splitting will not close a gap of less than this share, or than this cost, between a stepless plan and its bound. */
const HAIR: f64 = 1e-4;
const LEAST_HAIR: f64 = 1e-9;

@unmanaged
export class Projector {
  /** Whether a plan must reach the very leaves that are searched. Otherwise any that turns up will do. */
  isConfined: bool = false;

  private readonly domain: Domain;
  private readonly rounding: Rounding;
  private readonly predictionSteps: f64;
  private readonly leaves: Vec<i32>;
  private readonly cells: Vec<i32>;
  private nodesLeft: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly polytope: Polytope,
    private readonly outlook: Outlook,
    private readonly pass: Pass,
  ) {
    this.domain = polytope.domain;
    this.rounding = new Rounding(problem, polytope.domain, polytope.relaxation);
    this.predictionSteps = stepsToPredict(problem.model);
    this.leaves = vec<i32>(problem.model.forest.treeCount);
    this.cells = vec<i32>(problem.featureCount);
  }

  /** Whether some point that reaches these leaves may meet the target. For constant leaves, whether all do. */
  mayMeet(leaves: Vec<i32>): bool {
    const model = this.problem.model;
    if (model.linearLeaves !== null) return true;
    this.problem.steps -= 60 + (3 + model.forest.leafWidth) * model.forest.treeCount;
    model.predictLeaves(leaves);
    return this.problem.isMet();
  }

  /** Searches the polytope, which must be that of some leaves that `mayMeet`, and in which no plan is under `bound`. */
  search(leaves: Vec<i32>, bound: f64): void {
    const problem = this.problem;
    const program = this.polytope.relaxation.program;
    const constraintCount = program.constraintCount;
    const linear = problem.model.linearLeaves;
    this.leaves.copy(leaves, problem.model.forest.treeCount);
    for (let g = 0, count = linear === null ? 1 : problem.goalCount; g < count; g++) {
      if (linear !== null) {
        // The link never gives a value in such a range.
        if (problem.goals[g].floor === Infinity || problem.goals[g].ceiling === -Infinity) continue;
        // The goal's rows are over the columns that are loose now.
        if (!this.polytope.relaxation.pose()) return;
        this.polytope.demand(problem.goals[g], linear, leaves, this.outlook.blur);
      }
      this.nodesLeft = this.pass.allowance;
      this.explore(bound, 0);
      program.truncate(constraintCount);
    }
  }

  private explore(inherited: f64, depth: i32): void {
    const pass = this.pass;
    const rounding = this.rounding;
    if (pass.drops(inherited)) return;
    if (this.nodesLeft-- <= 0 || depth === MOST_BRANCHINGS) {
      pass.wasCutShort = pass.wasCutShort || depth < MOST_BRANCHINGS;
      pass.leave(inherited);
      return;
    }
    const bound = max(inherited, this.polytope.relaxation.solve(pass.cutoff));
    if (bound < pass.cutoff) {
      rounding.read();
      this.offer();
    }
    if (pass.drops(bound) || (rounding.feature === NONE && this.settle(bound))) return;
    if (depth === 0 && pass.putsOff(bound)) return;

    const feature = rounding.feature;
    const cell = rounding.cell;
    const value = rounding.value;
    const mark = this.domain.mark;
    for (let turn = 0, isFirst = rounding.prefersFirst; turn < 2; turn++, isFirst = !isFirst) {
      if (cell === NONE) this.domain.cut(feature, value, isFirst);
      else this.domain.single(feature, cell, isFirst);
      this.explore(bound, depth + 1);
      this.domain.undo(mark);
    }
  }

  /** Deals with a solution that needs no rounding but has not closed its node. If it cannot, it proposes a split. */
  private settle(bound: f64): bool {
    const problem = this.problem;
    const domain = this.domain;
    const rounding = this.rounding;
    if (this.retreat() && problem.bestCost <= bound * (1 + HAIR) + LEAST_HAIR) {
      if (!this.pass.drops(bound)) this.pass.leave(bound);
      return true;
    }
    // Only the features of a hyperplane that turns the row away can mend that.
    const terms = problem.model.planes.terms;
    const plane = this.strayingPlane();
    const count = plane === NONE ? problem.featureCount : terms.starts[plane + 1] - terms.starts[plane];
    let isAlone = true;
    rounding.feature = NONE;
    for (let i = 0; i < count; i++) {
      const f = plane === NONE ? i : terms.features[terms.starts[plane] + i];
      rounding.isolate(f);
      if (domain.choiceCount(f) > 1) isAlone = false;
    }
    if (rounding.feature !== NONE) return false;
    if (!isAlone) this.pass.leave(bound);
    return true;
  }

  /** Offers rows ever farther inside the polytope, and says whether any stepless feature could move. */
  private retreat(): bool {
    const rounding = this.rounding;
    let canMove = false;
    for (let f = 0; f < this.problem.featureCount; f++)
      if (this.domain.isStepless(f) && this.domain.choiceCount(f) > 1) canMove = true;
    for (let times = RETREAT; canMove && times < LAST_RETREAT; times *= RETREAT) {
      if (!this.polytope.relaxation.retreatFrom(rounding.row, times)) break;
      rounding.read();
      if (this.offer() || this.problem.moves.costOfRow(rounding.row) >= this.problem.bestCost) break;
    }
    return canMove;
  }

  private offer(): bool {
    const problem = this.problem;
    const row = this.rounding.row;
    if (!(problem.moves.costOfRow(row) < problem.bestCost)) return false;
    problem.steps -= this.predictionSteps;
    return (!this.isConfined || this.strayingPlane() === NONE) && problem.offer(row);
  }

  /** A hyperplane that sends the row away from the leaves, or `NONE`. The domain has seen to the other splits. */
  private strayingPlane(): i32 {
    const forest = this.problem.model.forest;
    const hyperplanes = this.problem.model.planes;
    const row = this.rounding.row;
    forest.grid.locate(row, this.cells);
    this.problem.steps -= this.predictionSteps;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      for (let index = forest.roots[tree]; forest.nodes[index].split !== LEAF; ) {
        const node = forest.nodes[index];
        const isLeft = this.leaves[tree] < node.next;
        if (node.split < 0 && hyperplanes.goesLeft(node.split, row, this.cells) !== isLeft)
          return FIRST_PLANE - node.split;
        index = isLeft ? index + 1 : node.next;
      }
    }
    return NONE;
  }
}
