// Iterated local search, for a model that no exact search covers. It proves nothing.
//
// A round disturbs the row in hand, climbs back to the target, trims the changes, and follows the gradient.
// The search ends when its steps are spent, or when many rounds in a row have found nothing cheaper.
import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Climber } from "./climber";
import { Gradient } from "./gradient";
import { FINELY, Trimmer } from "./trimmer";
import { TrustRegion } from "./trust-region";

/** The rounds without progress that end a search: this many, and more for each feature and each step granted. */
const PATIENCE = 150;
const PATIENCE_PER_FEATURE = 10;
const PATIENCE_PER_STEP: f64 = 2e-5;
/** A saving of less than this share is no progress. */
const PROGRESS: f64 = 1e-3;
const ROUGHLY: f64 = 1e-2;
/** The search walks on from a plan that costs up to this many times the best, and polishes one that may beat it. */
const TOLERANCE: f64 = 1.3;
const PROMISING: f64 = 1.5;
/** The share of the steps that is kept for the last polish. */
const FINISH_SHARE: f64 = 0.05;
const ROUNDS_PER_GOAL = 4;

@unmanaged
export class LocalSolver {
  private readonly evaluator: Evaluator;
  private readonly random: Random;
  private readonly climber: Climber;
  private readonly gradient: Gradient;
  private readonly trustRegion: TrustRegion;
  private readonly trimmer: Trimmer;
  /** The cheapest row that the rules allow, the row that rounds start from, and the round's own. */
  private readonly origin: Vec<f64>;
  private readonly base: Vec<f64>;
  private readonly row: Vec<f64>;
  private readonly order: Vec<i32>;
  /** Until there is a plan, the base is the row with the least gap. */
  private leastGap: f64 = 0;
  private bestGoal: i32 = 0;
  private reserve: f64 = 0;

  constructor(private readonly problem: Problem) {
    const evaluator = new Evaluator(problem);
    const random = new Random();
    const gradient = new Gradient(problem, evaluator);
    const climber = new Climber(problem, evaluator, gradient, random);
    this.evaluator = evaluator;
    this.random = random;
    this.climber = climber;
    this.trustRegion = new TrustRegion(problem, evaluator, climber.candidates, gradient);
    this.gradient = gradient;
    this.trimmer = new Trimmer(problem, evaluator);
    this.origin = vec<f64>(problem.featureCount);
    this.base = vec<f64>(problem.featureCount);
    this.row = vec<f64>(problem.featureCount);
    this.order = vec<i32>(problem.featureCount);
  }

  /** Searches while the problem has more than `reserve` steps. */
  solve(reserve: f64): void {
    const problem = this.problem;
    if (!this.open(problem.steps - reserve)) return;
    this.reserve = reserve + FINISH_SHARE * (problem.steps - reserve);
    const patience =
      PATIENCE + PATIENCE_PER_FEATURE * problem.featureCount + i32(PATIENCE_PER_STEP * problem.steps);
    let goal = 0;
    for (
      let round = 0, idle = 0;
      idle < patience && problem.steps > this.reserve && problem.bestCost > 0;
      round++
    ) {
      const isFirst = round < problem.goalCount;
      if (isFirst) goal = round;
      else if (round % ROUNDS_PER_GOAL === 0)
        goal = this.random.below(2) ? this.bestGoal : this.random.below(problem.goalCount);
      const before = problem.bestCost;
      this.play(goal, isFirst);
      idle = problem.bestCost < before * (1 - PROGRESS) ? 0 : idle + 1;
    }
    if (!problem.hasPlan) return;
    this.reserve = reserve;
    this.row.copy(problem.best, problem.featureCount);
    this.polish(problem.goals[this.bestGoal], PROGRESS * PROGRESS, FINELY);
    problem.offer(this.row);
    this.trimmer.trimBest();
  }

  /** Says whether the rules allow any row at all. */
  private open(steps: f64): bool {
    const problem = this.problem;
    const moves = problem.moves;
    let changes = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      if (moves.costs[moves.originCells[f]] === Infinity) return false;
      this.origin[f] = moves.values[moves.originCells[f]];
      this.order[f] = f;
      changes += i32(moves.mustChange(f));
    }
    this.base.copy(this.origin, problem.featureCount);
    this.leastGap = Infinity;
    this.bestGoal = 0;
    this.evaluator.needsMargin = true;
    this.random.reset();
    this.climber.open(steps);
    return changes <= problem.maxChanges && moves.costOfRow(this.origin) < problem.bestCost;
  }

  private play(goalIndex: i32, isFirst: bool): void {
    const problem = this.problem;
    const goal = problem.goals[goalIndex];
    const row = this.row;
    for (let f = 0; f < problem.featureCount; f++)
      this.climber.favours[f] = isFirst ? 1 : 1 + this.random.next();
    if (isFirst) row.copy(this.origin, problem.featureCount);
    else this.disturb();
    const thrift = isFirst ? 1 : min(1, f64(this.random.below(4)) / 2);
    // The gradient alone makes a first plan in a few predictions, which may be all that a large model affords.
    let isPlan = isFirst && this.gradient.exists && this.trustRegion.land(row, goal, problem.bestCost);
    if (isFirst && !isPlan) row.copy(this.origin, problem.featureCount);
    if (!isPlan) isPlan = this.climber.climb(row, goal, thrift, this.reserve);
    if (!isPlan && this.gradient.exists) isPlan = this.trustRegion.land(row, goal, problem.bestCost);
    if (!isPlan) {
      if (problem.hasPlan || !(this.climber.gap <= this.leastGap)) return;
      this.leastGap = this.climber.gap;
      this.base.copy(row, problem.featureCount);
      return;
    }
    if (problem.offer(row)) this.bestGoal = goalIndex;
    if (this.climber.isGuessing) this.trustRegion.improve(row, goal, 5 * ROUGHLY, this.reserve);
    this.trim(ROUGHLY);
    if (problem.moves.costOfRow(row) < PROMISING * problem.bestCost)
      this.polish(goal, 5 * ROUGHLY, ROUGHLY / 10);
    if (problem.offer(row)) this.bestGoal = goalIndex;
    if (problem.moves.costOfRow(row) <= TOLERANCE * problem.bestCost)
      this.base.copy(row, problem.featureCount);
  }

  /** Starts the row from the origin, the base or the best plan, with some changes undone and some made at random. */
  private disturb(): void {
    const problem = this.problem;
    const random = this.random;
    const row = this.row;
    const source = random.below(4);
    row.copy(
      source === 0 ? this.origin : source === 1 && problem.hasPlan ? problem.best : this.base,
      problem.featureCount,
    );
    const undone = source === 0 ? 0 : random.below(3);
    for (let i = 0; i < undone; i++) this.undoOne();
    const made = undone === 0 ? 1 + random.below(3) : random.below(2);
    for (let i = 0; i < made; i++) this.makeOne();
  }

  private undoOne(): void {
    let chosen = -1;
    for (let f = 0, seen = 0; f < this.problem.featureCount; f++)
      if (this.row[f] !== this.origin[f] && !isNaN(this.row[f]) && this.random.below(++seen) === 0)
        chosen = f;
    if (chosen < 0) return;
    this.row[chosen] = this.origin[chosen];
    this.climber.favours[chosen] = this.random.below(2) ? 0 : 0.1;
  }

  private makeOne(): void {
    const candidates = this.climber.candidates;
    let chosen = -1;
    for (let f = 0, seen = 0; f < this.problem.featureCount; f++)
      if (candidates.starts[f + 1] - candidates.starts[f] > 1 && this.random.below(++seen) === 0) chosen = f;
    if (chosen < 0) return;
    if (!this.problem.hasRoomFor(this.row, chosen)) this.undoOne();
    if (!this.problem.hasRoomFor(this.row, chosen)) return;
    const first = candidates.starts[chosen] + 1;
    this.row[chosen] = candidates.values[first + this.random.below(candidates.starts[chosen + 1] - first)];
    if (this.random.below(2)) this.climber.favours[chosen] = 0;
  }

  private polish(goal: Goal, precision: f64, share: f64): void {
    if (this.gradient.exists) this.trustRegion.improve(this.row, goal, precision, this.reserve);
    this.trim(share);
  }

  /** Shortens the row's changes in a random order. */
  private trim(share: f64): void {
    const problem = this.problem;
    for (let left = problem.featureCount; left > 0 && problem.steps > this.reserve; left--) {
      const place = this.random.below(left);
      const f = this.order[place];
      this.order[place] = this.order[left - 1];
      this.order[left - 1] = f;
      if (problem.moves.isChange(f, this.row[f])) this.trimmer.shorten(this.row, f, share);
    }
  }
}
