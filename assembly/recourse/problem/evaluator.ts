// Scores rows for a search, at the cost of its steps, and says whether the training library too will find that they
// meet the target.
//
// No library fixes the order in which it sums a network's terms, and in floats the order shows. So a row clears the
// target only if it meets it with every score moved against it by the row's doubt.
import { Family } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { LinearForm } from "../../model/linear-form";
import { Model } from "../../model/model";
import { stepsToPredict } from "../../model/steps";
import { Goal } from "../target/goal";
import { Problem } from "./problem";

@unmanaged
export class Evaluator {
  /** Whether a row must clear the target, and not just meet it. */
  needsMargin: bool = true;

  private readonly modelSteps: f64;
  private readonly model: Model;
  private readonly form: LinearForm | null;
  private readonly scores: Vec<f64>;

  constructor(private readonly problem: Problem) {
    const model = problem.model;
    this.model = model;
    this.modelSteps = stepsToPredict(model);
    this.form = model.family === Family.Linear ? new LinearForm(model) : null;
    this.scores = vec<f64>(model.scoreCount);
  }

  /** What a prediction takes. */
  @inline
  get steps(): f64 {
    const worstCase = this.problem.worstCase;
    return worstCase === null ? this.modelSteps : this.modelSteps + worstCase.steps;
  }

  predict(row: Vec<f64>): void {
    this.problem.predict(row);
    this.problem.steps -= this.steps;
  }

  /** How far the library's scores for a row may lie from the model's. */
  doubtAt(row: Vec<f64>): f64 {
    this.predict(row);
    return this.doubt(row);
  }

  /** The same, for the row last predicted. */
  doubt(row: Vec<f64>): f64 {
    const model = this.model;
    if (!model.single || model.network === null) return 0;
    this.problem.steps -= 2 * this.modelSteps;
    const doubt = model.doubt(row);
    return this.isExact(row, doubt) ? 0 : doubt;
  }

  /** Whether a row clears a goal, whatever the rules. */
  clears(row: Vec<f64>, goal: Goal): bool {
    this.predict(row);
    return (
      this.hasFiniteScores() &&
      goal.isMet(this.model) &&
      (!this.needsMargin || this.isCleared(goal, this.doubt(row)))
    );
  }

  /** Whether a row keeps every rule, and clears the target. */
  passes(row: Vec<f64>): bool {
    this.problem.steps -= this.steps + 8 * this.problem.featureCount;
    if (!this.problem.accepts(row) || !this.hasFiniteScores()) return false;
    return !this.needsMargin || this.clearedGoal(this.doubt(row)) >= 0;
  }

  /** Asks no more of other rows than a valid plan achieves, and gives a goal that it meets. */
  focusOn(plan: Vec<f64>): Goal {
    const cleared = this.clearedGoal(this.doubtAt(plan));
    this.needsMargin = cleared >= 0;
    return this.problem.goals[cleared >= 0 ? cleared : max(0, this.clearedGoal(0))];
  }

  /** Whether the latest scores are finite. Those that overflow rank the first class on top. */
  private hasFiniteScores(): bool {
    for (let k = 0; k < this.model.scoreCount; k++) if (!isFinite(this.model.scores[k])) return false;
    return true;
  }

  /** The first goal that the latest prediction clears by `doubt`, or −1. */
  private clearedGoal(doubt: f64): i32 {
    for (let g = 0; g < this.problem.goalCount; g++)
      if (this.isCleared(this.problem.goals[g], doubt)) return g;
    return -1;
  }

  private isCleared(goal: Goal, doubt: f64): bool {
    const model = this.model;
    this.scores.copy(model.scores, model.scoreCount);
    const isMet = goal.isMetWithin(model, this.scores, this.scores, doubt);
    model.scores.copy(this.scores, model.scoreCount);
    return isMet;
  }

  /** Whether a linear model's terms are so round, as a scorecard's are, that floats sum them exactly in any order. */
  private isExact(row: Vec<f64>, doubt: f64): bool {
    const form = this.form;
    if (form === null || doubt === 0) return false;
    // The doubt is several roundings of the largest partial sum, so multiples of this unit fit in a float.
    const unit = reinterpret<f64>(reinterpret<u64>(doubt) & (u64(0x7ff) << 52));
    for (let k = 0; k < this.model.scoreCount; k++) {
      if (!isMultiple(form.constant(k), unit)) return false;
      for (let f = 0; f < this.problem.featureCount; f++) {
        const sloped = isNaN(row[f]) ? 0 : form.slope(f, k) * row[f];
        if (!isMultiple(sloped + form.entry(f, this.model.cells[f], k), unit)) return false;
      }
    }
    return true;
  }
}

function isMultiple(value: f64, unit: f64): bool {
  return nearest(value / unit) * unit === value;
}
