import { Vec, vec } from "../../core/memory";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal, Shape } from "../target/goal";

/** Scores are nudged by this share of their size to see how the gap depends on them. */
const NUDGE: f64 = 1e-4;
/** A wider nudge makes rival classes that are nearly level count together, so that its steps do not zigzag. */
const LEAD_NUDGE: f64 = 0.03;
/** To make up for curvature, aim past the goal by this share of the gap. */
const OVERSHOOT: f64 = 0.02;
/** And past its edge by a few doubts, and by more than the link's roundings. */
const DOUBTS: f64 = 3;
const ROUNDINGS: f64 = 100;
const LEAST_INSET: f64 = 1e-9;

/** How fast a goal's gap closes at a row, with every tree held in its leaf. */
@unmanaged
export class Gradient {
  /** The gain for each unit of a number. */
  readonly slopes: Vec<f64>;
  /** Whether the model has anything but constant leaves. */
  readonly exists: bool;

  private readonly entries: Vec<f64>;
  private readonly weights: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly evaluator: Evaluator,
  ) {
    this.slopes = vec<f64>(problem.featureCount);
    this.exists = problem.model.network !== null || problem.model.linearLeaves !== null;
    this.entries = vec<f64>(problem.moves.grid.cellCount);
    this.weights = vec<f64>(problem.model.scoreCount);
  }

  /** Gives the gain that should take the row safely into the goal. */
  takeAt(row: Vec<f64>, goal: Goal): f64 {
    const model = this.problem.model;
    const scores = model.scores;
    const doubt = this.evaluator.doubtAt(row);
    const size = 1 + abs(scores[goal.score]);
    const nudge = size * (goal.shape === Shape.Lead ? LEAD_NUDGE : NUDGE);
    const gap = goal.gap(scores);
    for (let k = 0; k < model.scoreCount; k++) {
      const score = scores[k];
      scores[k] = score - nudge;
      const lowered = goal.gap(scores);
      scores[k] = score + nudge;
      this.weights[k] = (lowered - goal.gap(scores)) / (2 * nudge);
      scores[k] = score;
    }
    model.gradient(row, this.weights, this.slopes, this.entries);
    const worstCase = this.problem.worstCase;
    if (worstCase !== null) worstCase.addGradient(row, this.weights, this.slopes, this.entries);
    this.problem.steps -= this.evaluator.steps + this.problem.moves.grid.cellCount;
    return (
      gap + OVERSHOOT * max(gap, 0) + DOUBTS * doubt + size * max(LEAST_INSET, ROUNDINGS * model.epsilon)
    );
  }

  /** What a feature's going from one value to another gains, to first order. */
  gainOf(feature: i32, from: f64, to: f64): f64 {
    const grid = this.problem.moves.grid;
    if (!this.problem.moves.isCategory[feature]) return isNaN(from) ? 0 : this.slopes[feature] * (to - from);
    return this.entries[grid.cellOf(feature, to)] - this.entries[grid.cellOf(feature, from)];
  }
}
