// A goal as one linear inequality that the point breaks and every valid plan keeps.
import { LEAF } from "../../core/abi";
import { FLOAT64_EPSILON } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Model } from "../../model/model";
import { Goal, Shape } from "../target/goal";

/** The search's own sums, in doubles, are taken to be off by this many roundings of the largest. */
const SEARCH_ROUNDINGS: f64 = 1e6;

@unmanaged
export class LinearGoal {
  /** What a unit more in the sum of each score's leaves is worth. */
  readonly weights: Vec<f64>;
  private readonly scores: Vec<f64>;
  /** The most by which the model's rounded scores can differ from exact ones. */
  private readonly errors: Vec<f64>;

  constructor(private readonly model: Model) {
    this.weights = vec<f64>(model.scoreCount);
    this.scores = vec<f64>(model.scoreCount);
    this.errors = roundingErrors(model);
  }

  /** Sets the weights, and gives the least that a plan must gain by them over a point with these two sums of leaves. */
  linearise(goal: Goal, settled: Vec<f64>, sums: Vec<f64>): f64 {
    const model = this.model;
    const scores = this.scores;
    const weights = this.weights;
    for (let k = 0; k < model.scoreCount; k++) {
      scores[k] = (settled[k] + sums[k]) * model.scale + model.offsets[k];
      weights[k] = 0;
    }
    this.setGradient(goal);
    let need = goal.shortfall(scores);
    for (let k = 0; k < model.scoreCount; k++) {
      need -= abs(weights[k]) * (this.errors[k] + offsetError(model, k));
      weights[k] *= model.scale;
    }
    return need;
  }

  /** Sets the weights to minus the gradient of the shortfall at the scores. That is convex, so lies above its tangent. */
  @inline
  private setGradient(goal: Goal): void {
    const scores = this.scores;
    const weights = this.weights;
    const own = goal.score;
    weights[own] = 1;
    if (goal.shape === Shape.Interval) {
      if (scores[own] - goal.ceiling > goal.floor - scores[own]) weights[own] = -1;
    } else if (goal.shape === Shape.Lead) {
      weights[goal.strongestRival(scores)] = -1;
    } else {
      const rivals = goal.rivals(scores);
      for (let k = 0; k < goal.scoreCount; k++) if (k !== own) weights[k] = -Math.exp(scores[k] - rivals);
    }
  }
}

/** What a row's offset adds to the rounding errors, by making every sum that much larger. */
function offsetError(model: Model, k: i32): f64 {
  const offset = abs((model.starts[k] - model.bareStart(k)) * model.scale);
  return (
    offset * (1.01 * model.epsilon * f64(model.forest.treeCount + 4) + SEARCH_ROUNDINGS * FLOAT64_EPSILON)
  );
}

/** Each addition errs by at most epsilon times the largest sum that the trees so far can reach. */
function roundingErrors(model: Model): Vec<f64> {
  const forest = model.forest;
  const errors = vec<f64>(model.scoreCount);
  const largest = vec<f64>(model.scoreCount);
  for (let k = 0; k < model.scoreCount; k++) largest[k] = abs(model.bareStart(k));
  for (let tree = 0; tree < forest.treeCount; tree++) {
    const end = forest.endOf(tree);
    for (let k = 0; k < forest.leafWidth; k++) {
      let most: f64 = 0;
      for (let index = forest.roots[tree]; index < end; index++) {
        const node = forest.nodes[index];
        if (node.split === LEAF) most = max(most, abs(forest.leafValues[node.next + k]));
      }
      const score = forest.outputs[tree] + k;
      largest[score] += most;
      errors[score] += largest[score] + most;
    }
  }
  for (let k = 0; k < model.scoreCount; k++) {
    const size = largest[k] * abs(model.scale) + abs(model.offsets[k]);
    const roundings = errors[k] * abs(model.scale) + 4 * size;
    errors[k] = 1.01 * model.epsilon * roundings + SEARCH_ROUNDINGS * FLOAT64_EPSILON * size;
  }
  return errors;
}
