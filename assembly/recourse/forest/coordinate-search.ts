// Local search for cheap plans, one feature at a time. It proves nothing, and offers whatever it finds.
//
// `reachGoal` makes the moves with the most progress for their cost until the goal is met. `reduceCost` undoes and
// shortens changes while it stays met. `exchange` gives up part of one change, and lets those two make up for it.
import { Vec, vec } from "../../core/memory";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Neighbours } from "./neighbours";

const NONE = -1;
/** A visit to a node takes longer in a forest that outgrows the processor's caches. */
const STEPS_PER_VISIT: f64 = 4;
const MOST_STEPS_PER_VISIT: f64 = 14;
const CACHED_NODES: f64 = 50_000;
/** With fewer scans left than this, each must cover `LEAST_PACE` times its even share of the shortfall. */
const FEW_SCANS: f64 = 64;
const LEAST_PACE: f64 = 4;
/** Less progress than this is rounding error. */
const LEAST_PROGRESS: f64 = 1e-12;
/** An exchange cuts a change into this many parts, and tries keeping each number of them. */
const PARTS = 3;
/** As a share of the score's size. */
const EDGE_MARGIN: f64 = 1e-5;

@unmanaged
export class CoordinateSearch {
  private readonly moves: Moves;
  private readonly cells: Vec<i32>;
  private readonly neighbours: Neighbours;
  /** 1 for each feature that has moved since the last scan, or may not. */
  private readonly moved: Vec<u8>;
  private readonly stepsPerVisit: f64;
  /** How far inside the goal a point must be before this search counts on the model's agreeing. */
  private margin: f64 = 0;
  private visitLimit: f64 = 0;
  private scanVisits: f64 = 0;
  private paid: f64 = 0;
  private changes: i32 = 0;

  constructor(private readonly problem: Problem) {
    const cells = vec<i32>(problem.featureCount);
    this.moves = problem.moves;
    this.cells = cells;
    this.moved = vec<u8>(problem.featureCount);
    this.stepsPerVisit = min(
      MOST_STEPS_PER_VISIT,
      STEPS_PER_VISIT * (1 + f64(problem.model.forest.nodeCount) / CACHED_NODES),
    );
    this.neighbours = new Neighbours(problem.model, problem.moves, cells);
  }

  /** Looks for a plan from the instance, within about this many of the problem's steps. */
  findPlan(steps: f64): void {
    const problem = this.problem;
    this.allow(steps);
    for (let g = 0; g < problem.goalCount && this.hasTime(); g++) {
      const goal = problem.goals[g];
      this.margin = 0;
      this.searchFrom(this.moves.originCells, goal);
    }
    problem.steps -= this.stepsPerVisit * this.neighbours.visits;
  }

  /** Improves the best plan until no exchange helps, or about this many steps are spent. */
  improve(steps: f64): void {
    const problem = this.problem;
    this.allow(steps);
    for (let g = 0; g < problem.goalCount && problem.hasPlan && this.hasTime(); g++) {
      this.searchFrom(problem.bestCells, problem.goals[g]);
      while (this.exchange(problem.goals[g]));
    }
    problem.steps -= this.stepsPerVisit * this.neighbours.visits;
  }

  private allow(steps: f64): void {
    this.neighbours.visits = 0;
    this.visitLimit = steps / this.stepsPerVisit;
  }

  @inline
  private hasTime(): bool {
    return this.neighbours.visits < this.visitLimit;
  }

  private searchFrom(start: Vec<i32>, goal: Goal): void {
    this.moveTo(start);
    if (this.reachGoal(goal, NONE)) this.reduceCost(goal);
  }

  /** Tries to replace each change of the best plan, whole or in part. Says whether that made it cheaper. */
  private exchange(goal: Goal): bool {
    const problem = this.problem;
    const before = problem.bestCost;
    for (let f = 0; f < problem.featureCount; f++) {
      const origin = this.moves.originCells[f];
      const tries = problem.model.forest.unordered[f] ? 1 : PARTS;
      for (let kept = 0; kept < tries && this.hasTime() && problem.bestCells[f] !== origin; kept++) {
        const shorter = origin + ((problem.bestCells[f] - origin) * kept) / PARTS;
        if (this.moves.costs[shorter] === Infinity || (kept > 0 && shorter === origin)) continue;
        this.cells.copy(problem.bestCells, problem.featureCount);
        this.cells[f] = shorter;
        this.moveTo(this.cells);
        if (this.reachGoal(goal, f)) this.reduceCost(goal);
      }
    }
    return problem.bestCost < before;
  }

  /** Moves until the goal is met, leaving one feature alone. Says whether it got there. */
  private reachGoal(goal: Goal, frozen: i32): bool {
    while (true) {
      const shortfall = goal.shortfall(this.neighbours.scores) + this.margin;
      if (shortfall <= 0) return true;
      if (!this.hasTime()) return false;
      // Where few scans are left, each serves several moves, as if their effects added up.
      const scansLeft = (this.visitLimit - this.neighbours.visits) / this.scanVisits;
      const stride = shortfall * min(1, LEAST_PACE / scansLeft);
      let progress: f64 = 0;
      this.moved.clear(this.problem.featureCount);
      if (frozen !== NONE) this.moved[frozen] = 1;
      do {
        const gained = this.takeBestMove(goal, shortfall, shortfall - progress);
        if (gained === 0) break;
        progress += gained;
      } while (progress < stride && scansLeft < FEW_SCANS);
      if (progress === 0) return false;
      this.moveTo(this.cells);
    }
  }

  /** Makes the move that closes up to `wanted` of the scanned shortfall at the best rate. Gives its progress, or 0. */
  private takeBestMove(goal: Goal, shortfall: f64, wanted: f64): f64 {
    const costs = this.moves.costs;
    const starts = this.moves.grid.starts;
    let bestRate: f64 = 0;
    let bestProgress: f64 = 0;
    let bestFeature = NONE;
    let bestCell = NONE;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const unchanged = this.cells[f] === this.moves.originCells[f];
      if (this.moved[f] || (unchanged && this.changes >= this.problem.maxChanges)) continue;
      // With the last change allowed, only the size of the step counts, unless it arrives.
      const isLast = unchanged && this.changes + 1 === this.problem.maxChanges;
      for (let cell = starts[f]; cell < starts[f + 1]; cell++) {
        if (costs[cell] === Infinity) continue;
        const gained = shortfall - goal.shortfall(this.neighbours.scoresAt(cell)) - this.margin;
        if (!(gained > LEAST_PROGRESS)) continue;
        const progress = min(gained, wanted);
        const extra = max(costs[cell] - costs[this.cells[f]], LEAST_PROGRESS);
        const rate = isLast && gained < wanted ? progress * LEAST_PROGRESS : progress / extra;
        if (rate <= bestRate) continue;
        bestRate = rate;
        bestProgress = progress;
        bestFeature = f;
        bestCell = cell;
      }
    }
    if (bestFeature === NONE) return 0;
    this.changes += i32(this.cells[bestFeature] === this.moves.originCells[bestFeature]);
    this.cells[bestFeature] = bestCell;
    this.moved[bestFeature] = 1;
    return bestProgress;
  }

  /** Takes savings until there is none, and offers where that ends. */
  private reduceCost(goal: Goal): void {
    while (this.hasTime() && this.takeBestSaving(goal)) this.moveTo(this.cells);
    if (this.paid >= this.problem.bestCost || this.problem.offerCells(this.cells) || this.margin > 0) return;
    // The point is on the goal's edge, and the model rounds it to the wrong side: keep clear of the edge.
    this.margin = EDGE_MARGIN * (1 + abs(this.neighbours.scores[goal.score]));
    if (this.reachGoal(goal, NONE)) this.reduceCost(goal);
  }

  /** Moves the one changed feature that saves most and keeps the goal met. Says whether there was one. */
  private takeBestSaving(goal: Goal): bool {
    const costs = this.moves.costs;
    const starts = this.moves.grid.starts;
    let bestSaving: f64 = -1;
    let bestFeature = NONE;
    let bestCell = NONE;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const origin = this.moves.originCells[f];
      if (this.cells[f] === origin) continue;
      for (let cell = starts[f]; cell < starts[f + 1]; cell++) {
        const saving = costs[this.cells[f]] - costs[cell];
        if (saving <= bestSaving || !(saving > 0 || cell === origin)) continue;
        if (goal.shortfall(this.neighbours.scoresAt(cell)) + this.margin > 0) continue;
        bestSaving = saving;
        bestFeature = f;
        bestCell = cell;
      }
    }
    if (bestFeature === NONE) return false;
    this.cells[bestFeature] = bestCell;
    return true;
  }

  private moveTo(cells: Vec<i32>): void {
    this.cells.copy(cells, this.problem.featureCount);
    this.paid = 0;
    this.changes = 0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      this.paid += this.moves.costs[cells[f]];
      this.changes += i32(cells[f] !== this.moves.originCells[f]);
    }
    const before = this.neighbours.visits;
    this.neighbours.scan();
    this.scanVisits = this.neighbours.visits - before;
  }
}
