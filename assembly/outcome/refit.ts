// One fit's counterfactuals. A person keeps their rank among people like them, whatever the treatment: Lemma 1 of
// the paper that docs/outcome.md cites.
//
// What is reported is how far the outcome at that rank moves from the actual treatment to another. The same
// arithmetic gives both ends, so the actual treatment moves it by exactly 0.
import { Vec } from "../core/memory";
import { quantileAt, scoreOf } from "./curve";
import { Perceptron } from "./perceptron";

/** A slope is taken between scores this far to either side, about as far as a rank is in doubt. */
const SLOPE_SPAN: f64 = 0.25;

@unmanaged
export class Refit {
  /** Gives the whole quantile function; or, beside a ranker, the quantile at the score that is its last input. */
  quantiles: Perceptron;
  /** The bi-level estimator's network from an outcome, its last input, to a normal score. */
  ranker: Perceptron | null;
  score: f64 = 0;
  actual: f64 = 0;

  constructor(quantiles: Perceptron, ranker: Perceptron | null) {
    this.quantiles = quantiles;
    this.ranker = ranker;
  }

  /** Finds and keeps the normal score of a person's actual outcome. */
  rank(inputs: Vec<f64>, arm: i32, outcome: f64): f64 {
    const ranker = this.ranker;
    if (ranker) {
      inputs[ranker.inputCount - 1] = outcome;
      ranker.feed(inputs);
      this.score = ranker.read(arm)[0];
    }
    this.feed(inputs);
    const outputs = this.quantiles.read(arm);
    if (!ranker) this.score = scoreOf(outputs, outcome);
    this.actual = this.outcomeOf(outputs);
    return this.score;
  }

  /** Takes up another dose. Another arm is only another head, and needs no call of this. */
  feed(inputs: Vec<f64>): void {
    if (this.ranker) inputs[this.quantiles.inputCount - 1] = this.score;
    this.quantiles.feed(inputs);
  }

  shift(arm: i32): f64 {
    return this.outcomeOf(this.quantiles.read(arm)) - this.actual;
  }

  /** How fast the outcome rises with the score, under the dose last fed or under an arm. */
  slope(inputs: Vec<f64>, arm: i32): f64 {
    const low = this.score - SLOPE_SPAN;
    const high = this.score + SLOPE_SPAN;
    if (!this.ranker) {
      const outputs = this.quantiles.read(arm);
      return (quantileAt(outputs, high) - quantileAt(outputs, low)) / (high - low);
    }
    const rise = this.levelledAt(inputs, arm, high) - this.levelledAt(inputs, arm, low);
    this.feed(inputs);
    return abs(rise) / (high - low);
  }

  /** The bi-level estimator's quantile at a score. */
  private levelledAt(inputs: Vec<f64>, arm: i32, score: f64): f64 {
    inputs[this.quantiles.inputCount - 1] = score;
    this.quantiles.feed(inputs);
    return this.quantiles.read(arm)[0];
  }

  private outcomeOf(outputs: Vec<f64>): f64 {
    return this.ranker ? outputs[0] : quantileAt(outputs, this.score);
  }
}
