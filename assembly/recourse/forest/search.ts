// Branch and bound: the cheapest plan under a ceiling, or the proof that there is none.
//
// A node is a box. If its point meets the target, nothing in it is better. If the bound shows that it cannot gain
// what the point lacks, it holds no plan. Otherwise one move splits it: the part that makes the move is searched a
// level deeper, and the rest takes the node's place.
import { MAX_DEPTH } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Bound } from "./bound";
import { Box } from "./box";
import { Branches } from "./branches";
import { fixByReducedCost, pickMove } from "./branching";
import { ImprovingBranches } from "./improving-branches";
import { LinearGoal } from "./linear-goal";
import { NO_MOVE } from "./rays";

/** What `examine` gives for a node that is done with, and for one that has changed and must be examined again. */
const DONE = NO_MOVE;
const AGAIN = -2;
/** The trees are copied for this many times the ceiling, so that the next one or two can use the copy too. */
const HEADROOM: f64 = 2;

@unmanaged
export class TreeSearch {
  readonly box: Box;
  readonly branches: Branches;
  /** How many subgradient steps a node takes. More make fewer nodes, which pays only in a long search. */
  dualSteps: i32 = 0;

  private readonly improving: ImprovingBranches;
  private readonly bound: Bound;
  private readonly linearGoal: LinearGoal;
  /** For each level, the scores' sums over the trees that have no branch left; and the point's over the others. */
  private readonly settled: Vec<f64>;
  private readonly sums: Vec<f64>;

  /** The ceiling that the stack's first copy of the trees serves, and where that copy ends. */
  private preparedCeiling: f64 = 0;
  private rootEnd: i32 = 0;
  private goal: Goal = changetype<Goal>(0);
  private ceiling: f64 = 0;
  private reserve: f64 = 0;
  private hasCharges: bool = false;
  private isCutShort: bool = false;

  constructor(private readonly problem: Problem) {
    const model = problem.model;
    const box = new Box(problem);
    const branches = new Branches(problem, box);
    const improving = new ImprovingBranches(model.forest, branches);
    this.box = box;
    this.branches = branches;
    this.improving = improving;
    this.bound = new Bound(problem, box, branches, improving);
    this.linearGoal = new LinearGoal(model);
    this.settled = vec<f64>((MAX_DEPTH + 1) * model.scoreCount);
    this.sums = vec<f64>(model.scoreCount);
  }

  /** Starts on the problem as it is now posed, with no trace of earlier ones. */
  open(): void {
    this.box.open();
    this.bound.average.clear();
    this.settled.copy(this.problem.model.starts, this.problem.model.scoreCount);
    this.preparedCeiling = 0;
  }

  /** Readies the trees for searches up to this ceiling. */
  prepare(ceiling: f64): void {
    if (ceiling <= this.preparedCeiling) return;
    this.preparedCeiling = ceiling * HEADROOM;
    this.branches.transcribe(this.preparedCeiling);
    this.rootEnd = this.branches.end;
    this.problem.steps -= 20 * this.rootEnd + 60 * this.problem.model.forest.treeCount;
  }

  /** Offers the problem its cheapest plan under the ceiling. False if its steps fell to `reserve` first, or memory ran out. */
  exhaust(ceiling: f64, reserve: f64): bool {
    this.ceiling = ceiling;
    this.reserve = reserve;
    this.isCutShort = false;
    for (let g = 0; g < this.problem.goalCount && ceiling > 0; g++) {
      this.goal = this.problem.goals[g];
      this.hasCharges = false;
      this.explore(0, this.rootEnd, 1);
    }
    return !this.isCutShort;
  }

  /** Searches the box, and leaves it as it was. Its parent's trees lie from `first` to `end`, and its own go after. */
  private explore(first: i32, end: i32, level: i32): void {
    const box = this.box;
    const problem = this.problem;
    if (level > MAX_DEPTH || !this.branches.hasRoom(end + (end - first))) {
      this.isCutShort = true;
      return;
    }
    const count = problem.model.scoreCount;
    const settled = this.settled.from(level * count);
    const entry = box.mark;
    settled.copy(settled.from(-count), count);
    // The first turn copies the parent's trees. Each later one has a smaller box, and reduces that copy in place.
    for (let from = first, to = end; box.propagate(min(this.ceiling, problem.enough)); from = end) {
      if (problem.steps < this.reserve) {
        this.isCutShort = true;
        break;
      }
      this.sums.clear(count);
      this.branches.reduce(from, to, end, settled, this.sums);
      problem.steps -=
        200 + 7 * (to - from) + 11 * (this.branches.end - end) + 2 * box.passSteps + 15 * box.rayCount;
      to = this.branches.end;
      const move = this.examine(end, to, settled);
      if (move === DONE) break;
      if (move !== AGAIN) this.branch(move, end, to, level);
    }
    box.undoTo(entry);
  }

  /** Searches the part of the box that makes a move, and leaves the rest as the box. */
  private branch(move: i32, first: i32, end: i32, level: i32): void {
    const mark = this.box.mark;
    const rate = this.bound.rate;
    this.box.make(move);
    this.explore(first, end, level + 1);
    this.box.undoTo(mark);
    this.box.ruleOut(move);
    this.bound.rate = rate;
  }

  /** Gives the move to split the node by. Its trees lie from `first` to `end`. */
  private examine(first: i32, end: i32, settled: Vec<f64>): i32 {
    const box = this.box;
    const need = this.linearGoal.linearise(this.goal, settled, this.sums);
    if (need <= 0) {
      this.problem.steps -= 40 * this.problem.model.forest.treeCount;
      if (this.problem.offerCells(box.cells)) return DONE;
      // The model rounds the point to the wrong side. Any other leaf might tip it.
      const move = this.branches.anyDecisiveMove(first, end);
      return box.isUnion(move) ? box.memberOf(move) : move;
    }
    if (this.improving.gather(first, end, this.linearGoal.weights) < need) return DONE;
    this.problem.steps -= 28 * this.improving.branchEnd;
    const mayGain = this.hasCharges ? this.bound.resume(need, this.dualSteps) : this.bound.start(need);
    this.hasCharges = true;
    if (!mayGain) return DONE;
    if (fixByReducedCost(box, this.bound.knapsack, this.bound.value - need)) return AGAIN;
    const move = pickMove(box, this.bound.knapsack, this.bound.average);
    return move === NO_MOVE ? AGAIN : move;
  }
}
