// Takes a row to the target greedily, each time by the candidate that closes most of the gap for its cost.
//
// Predictions are dear, so a candidate's effect is remembered from an earlier row, and measured again only when it
// looks the best (Minoux's lazy greedy method, 1978).
import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Candidates, MAX_PER_SIDE } from "./candidates";
import { Gradient } from "./gradient";

const NO_CANDIDATE = -1;
const LEAST_PER_SIDE = 2;
const GUESSED_PER_SIDE = 4;
/** A survey may take this share of the search's steps. */
const SURVEY_SHARE: f64 = 1 / 24;
/** A change may take the cost this far past the ceiling, since the plan will be trimmed. */
const OVERSHOOT: f64 = 2;
const MAX_MOVES = 200;

@unmanaged
export class Climber {
  readonly candidates: Candidates;
  /** Written by the caller: how much each feature is favoured, or 0 if it must be left alone. */
  readonly favours: Vec<f64>;
  /** The gap of the row that the latest climb ended on. */
  gap: f64 = 0;
  /** Whether the model is a network too large to measure every candidate of, so that its gradient stands in. */
  isGuessing: bool = false;

  /** By candidate: what it adds to the gap, beside the feature's `standing`; and the move at which that was measured. */
  private readonly effects: Vec<f64>;
  private readonly measuredAt: Vec<i32>;
  private readonly standings: Vec<f64>;
  private move: i32 = 0;
  private perSide: i32 = 0;
  /** The goal of the latest survey, and the steps at which the next is due. */
  private surveyed: Goal | null = null;
  private dueAt: f64 = 0;
  private chosenFeature: i32 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly evaluator: Evaluator,
    private readonly gradient: Gradient,
    random: Random,
  ) {
    const candidates = new Candidates(problem, random);
    this.candidates = candidates;
    this.favours = vec<f64>(problem.featureCount);
    this.effects = vec<f64>(candidates.capacity);
    this.measuredAt = vec<i32>(candidates.capacity);
    this.standings = vec<f64>(problem.featureCount);
  }

  /** Forgets the last request, and fits the surveys to this many steps. */
  open(steps: f64): void {
    const affordable = (SURVEY_SHARE * steps) / (2 * this.problem.featureCount * this.evaluator.steps);
    this.isGuessing = affordable < LEAST_PER_SIDE && this.problem.model.network !== null;
    this.perSide = this.isGuessing
      ? GUESSED_PER_SIDE
      : i32(max<f64>(LEAST_PER_SIDE, min<f64>(MAX_PER_SIDE, affordable)));
    this.surveyed = null;
    this.move = 0;
    this.measuredAt.clear(this.candidates.capacity);
    this.candidates.draw(this.perSide, this.problem.bestCost);
  }

  /** Moves the row until it passes, and says whether it does. With `thrift` 0 costs are ignored, and with 1 divided by. */
  climb(row: Vec<f64>, goal: Goal, thrift: f64, reserve: f64): bool {
    const problem = this.problem;
    const candidates = this.candidates;
    this.gap = this.gapAt(row, goal);
    this.move++;
    if (this.surveyed !== goal || problem.steps < this.dueAt) this.survey(row, goal, reserve);
    for (let f = 0; f < problem.featureCount; f++)
      this.standings[f] = this.effects[candidates.nearest(f, row[f])];
    for (let moves = 0; moves < MAX_MOVES; moves++) {
      if (this.gap <= 0 && this.evaluator.passes(row)) return true;
      let candidate = this.choose(row, thrift);
      for (
        ;
        candidate !== NO_CANDIDATE && this.measuredAt[candidate] !== this.move;
        candidate = this.choose(row, thrift)
      ) {
        if (problem.steps < reserve) return false;
        this.measure(row, goal, this.chosenFeature, candidate);
      }
      if (candidate === NO_CANDIDATE) return false;
      const f = this.chosenFeature;
      row[f] = candidates.values[candidate];
      this.gap += this.effects[candidate] - this.standings[f];
      this.standings[f] = this.effects[candidate];
      this.move++;
    }
    return false;
  }

  private gapAt(row: Vec<f64>, goal: Goal): f64 {
    this.evaluator.predict(row);
    return goal.gap(this.problem.model.scores);
  }

  private survey(row: Vec<f64>, goal: Goal, reserve: f64): void {
    const problem = this.problem;
    const before = problem.steps;
    this.candidates.draw(this.perSide, problem.bestCost);
    if (this.isGuessing) this.gradient.takeAt(row, goal);
    for (let f = 0; f < problem.featureCount; f++) {
      this.standings[f] = 0;
      for (
        let candidate = this.candidates.starts[f];
        candidate < this.candidates.starts[f + 1];
        candidate++
      ) {
        const value = this.candidates.values[candidate];
        this.effects[candidate] = this.isGuessing ? -this.gradient.gainOf(f, row[f], value) : 0;
        if (!this.isGuessing && value !== row[f] && problem.steps > reserve)
          this.measure(row, goal, f, candidate);
      }
    }
    this.surveyed = goal;
    this.dueAt = problem.steps - (before - problem.steps);
  }

  private measure(row: Vec<f64>, goal: Goal, feature: i32, candidate: i32): void {
    const present = row[feature];
    row[feature] = this.candidates.values[candidate];
    this.effects[candidate] = this.standings[feature] + (this.gapAt(row, goal) - this.gap);
    this.measuredAt[candidate] = this.move;
    row[feature] = present;
  }

  /** The candidate that looks best, of those that the rules leave room for. */
  private choose(row: Vec<f64>, thrift: f64): i32 {
    const problem = this.problem;
    const moves = problem.moves;
    const candidates = this.candidates;
    let spare = problem.maxChanges;
    // The earlier plans that the row differs from in at least one feature, and in at least two.
    let once = 0;
    let twice = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const plans = moves.isChange(f, row[f]) ? 0 : problem.plansChanging[f];
      spare -= i32(moves.isChange(f, row[f]));
      twice |= once & plans;
      once |= plans;
    }
    const cost = moves.costOfRow(row);
    const allowance = OVERSHOOT * problem.bestCost - cost;
    const needed = this.gap > 0 ? this.gap : Infinity;
    const tiny = 1e-9 * (cost > 0 ? cost : 1);
    let best = NO_CANDIDATE;
    let bestMerit: f64 = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const isChanged = moves.isChange(f, row[f]);
      if (!isChanged && (spare <= 0 || (problem.plansChanging[f] & ~twice) !== 0)) continue;
      const paid = isChanged ? moves.costOf(f, row[f]) : 0;
      for (let candidate = candidates.starts[f]; candidate < candidates.starts[f + 1]; candidate++) {
        const gain = this.standings[f] - this.effects[candidate];
        if (!(gain > 0) || candidates.costs[candidate] - paid > allowance) continue;
        const extra = max(tiny, candidates.costs[candidate] - paid);
        const merit =
          (this.favours[f] * min(gain, needed)) /
          (thrift === 1 ? extra : thrift > 0 ? Math.sqrt(extra) : 1 + tiny * extra);
        if (merit <= bestMerit) continue;
        best = candidate;
        bestMerit = merit;
        this.chosenFeature = f;
      }
    }
    problem.steps -= 10 * problem.featureCount + 3 * candidates.starts[problem.featureCount];
    return best;
  }
}
