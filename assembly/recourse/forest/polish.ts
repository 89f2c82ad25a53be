// Local search for cheap plans, one feature at a time. It proves nothing, and offers whatever it finds.
//
// `advance` buys progress at the best rate until the goal is met. `retreat` undoes and shortens changes while it
// stays met. `exchange` gives up part of one change, and lets the other two make up for it elsewhere.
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
/** With fewer surveys left than this, each must cover `HURRY` times its even share of the shortfall. */
const FEW_SURVEYS: f64 = 64;
const HURRY: f64 = 4;
/** Less progress than this is rounding error. */
const LEAST_PROGRESS: f64 = 1e-12;

@unmanaged
export class Polisher {
  private readonly moves: Moves;
  private readonly cells: Vec<i32>;
  private readonly neighbours: Neighbours;
  /** 1 for each feature that has moved since the last survey, or may not. */
  private readonly moved: Vec<u8>;
  private readonly stepsPerVisit: f64;
  /** How far inside the goal a point must be before this search counts on the model's agreeing. */
  private margin: f64 = 0;
  private visitLimit: f64 = 0;
  private surveyVisits: f64 = 0;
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
  descend(steps: f64): void {
    const problem = this.problem;
    this.allow(steps);
    for (let g = 0; g < problem.goalCount && this.hasTime(); g++) {
      const goal = problem.goals[g];
      this.margin = 0;
      this.descendFrom(this.moves.originCells, goal);
    }
    problem.steps -= this.stepsPerVisit * this.neighbours.visits;
  }

  /** Improves the best plan until no exchange helps, or about this many steps are spent. */
  improve(steps: f64): void {
    const problem = this.problem;
    this.allow(steps);
    for (let g = 0; g < problem.goalCount && problem.hasPlan && this.hasTime(); g++) {
      this.descendFrom(problem.bestCells, problem.goals[g]);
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

  private descendFrom(start: Vec<i32>, goal: Goal): void {
    this.standAt(start);
    if (this.advance(goal, NONE)) this.retreat(goal);
  }

  /** Tries to replace each change of the best plan, whole or in part. Says whether that made it cheaper. */
  private exchange(goal: Goal): bool {
    const problem = this.problem;
    const before = problem.bestCost;
    for (let f = 0; f < problem.featureCount; f++) {
      for (let thirds = 0; thirds < 3 && this.hasTime(); thirds++) {
        const cell = problem.bestCells[f];
        if (cell === this.moves.originCells[f] || (thirds > 0 && problem.model.forest.unordered[f])) break;
        const instance = this.moves.originCells[f];
        const shorter = instance + ((cell - instance) * thirds) / 3;
        if (this.moves.costs[shorter] === Infinity || (thirds > 0 && shorter === instance)) continue;
        this.cells.copy(problem.bestCells, problem.featureCount);
        this.cells[f] = shorter;
        this.standAt(this.cells);
        if (this.advance(goal, f)) this.retreat(goal);
      }
    }
    return problem.bestCost < before;
  }

  /** Moves until the goal is met, leaving one feature alone. Says whether it got there. */
  private advance(goal: Goal, frozen: i32): bool {
    while (true) {
      const shortfall = goal.shortfall(this.neighbours.scores) + this.margin;
      if (shortfall <= 0) return true;
      if (!this.hasTime()) return false;
      // Where few surveys are left, each serves several moves, as if their effects added up.
      const surveysLeft = (this.visitLimit - this.neighbours.visits) / this.surveyVisits;
      const stride = shortfall * min(1, HURRY / surveysLeft);
      let progress: f64 = 0;
      this.moved.clear(this.problem.featureCount);
      if (frozen !== NONE) this.moved[frozen] = 1;
      do {
        const gained = this.takeBestMove(goal, shortfall, shortfall - progress);
        if (gained === 0) break;
        progress += gained;
      } while (progress < stride && surveysLeft < FEW_SURVEYS);
      if (progress === 0) return false;
      this.standAt(this.cells);
    }
  }

  /** Makes the move that buys up to `wanted` of the surveyed shortfall at the best rate. Gives its progress, or 0. */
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

  /** Takes the largest saving that keeps the goal met until there is none, and offers where that ends. */
  private retreat(goal: Goal): void {
    const costs = this.moves.costs;
    const starts = this.moves.grid.starts;
    while (this.hasTime()) {
      let bestSaving: f64 = -1;
      let bestFeature = NONE;
      let bestCell = NONE;
      for (let f = 0; f < this.problem.featureCount; f++) {
        const instance = this.moves.originCells[f];
        if (this.cells[f] === instance) continue;
        for (let cell = starts[f]; cell < starts[f + 1]; cell++) {
          const saving = costs[this.cells[f]] - costs[cell];
          if (saving <= bestSaving || !(saving > 0 || cell === instance)) continue;
          if (goal.shortfall(this.neighbours.scoresAt(cell)) + this.margin > 0) continue;
          bestSaving = saving;
          bestFeature = f;
          bestCell = cell;
        }
      }
      if (bestFeature === NONE) break;
      this.cells[bestFeature] = bestCell;
      this.standAt(this.cells);
    }
    if (this.paid >= this.problem.bestCost || this.problem.offerCells(this.cells)) return;
    // The point is on the goal's edge, and the model rounds it to the wrong side: keep clear of the edge.
    if (this.margin > 0) return;
    this.margin = 1e-5 * (1 + abs(this.neighbours.scores[goal.score]));
    if (this.advance(goal, NONE)) this.retreat(goal);
  }

  private standAt(cells: Vec<i32>): void {
    this.cells.copy(cells, this.problem.featureCount);
    this.paid = 0;
    this.changes = 0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      this.paid += this.moves.costs[cells[f]];
      this.changes += i32(cells[f] !== this.moves.originCells[f]);
    }
    const before = this.neighbours.visits;
    this.neighbours.survey();
    this.surveyVisits = this.neighbours.visits - before;
  }
}
