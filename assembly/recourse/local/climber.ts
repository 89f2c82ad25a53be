// Takes a row to the target greedily, each time by the rung that closes most of the gap for its cost.
//
// Predictions are dear, so a rung's effect is remembered from an earlier row, and measured again only when it
// looks the best (Minoux's lazy greedy method, 1978).
import { Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Gradient } from "./gradient";
import { Ladder, MAX_RUNGS } from "./ladder";

const NO_RUNG = -1;
const LEAST_RUNGS = 2;
const GUESSED_RUNGS = 4;
/** A survey may take this share of the search's steps. */
const SURVEY_SHARE: f64 = 1 / 24;
/** A change may take the cost this far past the ceiling, since the plan will be trimmed. */
const OVERSHOOT: f64 = 2;
const MAX_MOVES = 200;

@unmanaged
export class Climber {
  readonly ladder: Ladder;
  /** Written by the caller: how much each feature is favoured, or 0 if it must be left alone. */
  readonly favours: Vec<f64>;
  /** The gap of the row that the latest climb ended on. */
  gap: f64 = 0;
  /** Whether the model is a network too large to measure every rung of, so that its gradient stands in. */
  isGuessing: bool = false;

  /** By rung: what it adds to the gap, beside the feature's `standing`; and the move at which that was measured. */
  private readonly effects: Vec<f64>;
  private readonly measuredAt: Vec<i32>;
  private readonly standings: Vec<f64>;
  private move: i32 = 0;
  private rungs: i32 = 0;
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
    const ladder = new Ladder(problem, random);
    this.ladder = ladder;
    this.favours = vec<f64>(problem.featureCount);
    this.effects = vec<f64>(ladder.capacity);
    this.measuredAt = vec<i32>(ladder.capacity);
    this.standings = vec<f64>(problem.featureCount);
  }

  /** Forgets the last request, and fits the surveys to this many steps. */
  open(steps: f64): void {
    const affordable = (SURVEY_SHARE * steps) / (2 * this.problem.featureCount * this.evaluator.steps);
    this.isGuessing = affordable < LEAST_RUNGS && this.problem.model.network !== null;
    this.rungs = this.isGuessing
      ? GUESSED_RUNGS
      : i32(max<f64>(LEAST_RUNGS, min<f64>(MAX_RUNGS, affordable)));
    this.surveyed = null;
    this.move = 0;
    this.measuredAt.clear(this.ladder.capacity);
    this.ladder.draw(this.rungs, this.problem.bestCost);
  }

  /** Moves the row until it passes, and says whether it does. With `thrift` 0 costs are ignored, and with 1 divided by. */
  climb(row: Vec<f64>, goal: Goal, thrift: f64, reserve: f64): bool {
    const problem = this.problem;
    const ladder = this.ladder;
    this.gap = this.gapAt(row, goal);
    this.move++;
    if (this.surveyed !== goal || problem.steps < this.dueAt) this.survey(row, goal, reserve);
    for (let f = 0; f < problem.featureCount; f++)
      this.standings[f] = this.effects[ladder.nearest(f, row[f])];
    for (let moves = 0; moves < MAX_MOVES; moves++) {
      if (this.gap <= 0 && this.evaluator.passes(row)) return true;
      let rung = this.choose(row, thrift);
      for (; rung !== NO_RUNG && this.measuredAt[rung] !== this.move; rung = this.choose(row, thrift)) {
        if (problem.steps < reserve) return false;
        this.measure(row, goal, this.chosenFeature, rung);
      }
      if (rung === NO_RUNG) return false;
      const f = this.chosenFeature;
      row[f] = ladder.values[rung];
      this.gap += this.effects[rung] - this.standings[f];
      this.standings[f] = this.effects[rung];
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
    this.ladder.draw(this.rungs, problem.bestCost);
    if (this.isGuessing) this.gradient.takeAt(row, goal);
    for (let f = 0; f < problem.featureCount; f++) {
      this.standings[f] = 0;
      for (let rung = this.ladder.starts[f]; rung < this.ladder.starts[f + 1]; rung++) {
        const value = this.ladder.values[rung];
        this.effects[rung] = this.isGuessing ? -this.gradient.gainOf(f, row[f], value) : 0;
        if (!this.isGuessing && value !== row[f] && problem.steps > reserve) this.measure(row, goal, f, rung);
      }
    }
    this.surveyed = goal;
    this.dueAt = problem.steps - (before - problem.steps);
  }

  private measure(row: Vec<f64>, goal: Goal, feature: i32, rung: i32): void {
    const present = row[feature];
    row[feature] = this.ladder.values[rung];
    this.effects[rung] = this.standings[feature] + (this.gapAt(row, goal) - this.gap);
    this.measuredAt[rung] = this.move;
    row[feature] = present;
  }

  /** The rung that looks best, of those that the rules leave room for. */
  private choose(row: Vec<f64>, thrift: f64): i32 {
    const problem = this.problem;
    const moves = problem.moves;
    const ladder = this.ladder;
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
    let best = NO_RUNG;
    let bestMerit: f64 = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      const isChanged = moves.isChange(f, row[f]);
      if (!isChanged && (spare <= 0 || (problem.plansChanging[f] & ~twice) !== 0)) continue;
      const paid = isChanged ? moves.costOf(f, row[f]) : 0;
      for (let rung = ladder.starts[f]; rung < ladder.starts[f + 1]; rung++) {
        const gain = this.standings[f] - this.effects[rung];
        if (!(gain > 0) || ladder.costs[rung] - paid > allowance) continue;
        const extra = max(tiny, ladder.costs[rung] - paid);
        const merit =
          (this.favours[f] * min(gain, needed)) /
          (thrift === 1 ? extra : thrift > 0 ? Math.sqrt(extra) : 1 + tiny * extra);
        if (merit <= bestMerit) continue;
        best = rung;
        bestMerit = merit;
        this.chosenFeature = f;
      }
    }
    problem.steps -= 10 * problem.featureCount + 3 * ladder.starts[problem.featureCount];
    return best;
  }
}
