// What the two estimators have in common.
import { numpy as np } from "@jax-js/jax";
import type { Random } from "../../../core/random.ts";
import type { Parameter } from "../../../nn/parameter.ts";
import type { Loss } from "../../../nn/trainer.ts";
import type { Tensor } from "../../../tensor/program.ts";
import type { Shape } from "../perceptron.ts";
import type { Examples } from "./examples.ts";

export interface QuantileEstimator {
  /** What its loss and its score read, for a model of any size. */
  data(examples: Examples, random: Random): Tensor[];
  /**
   * `prior` is the standard deviation of a weight on the median, in standard deviations of the outcome. It spares
   * the inputs in `free`.
   */
  model(shape: Shape, prior: number, free: readonly number[]): QuantileModel;
}

interface QuantileModel {
  parameters: readonly Parameter[];
  loss: Loss;
  score: Loss;
}

/** Keeps the logarithm finite for an outcome that has no noise. */
const LEAST_LOSS = 1e-4;

/** The mean pinball loss, which is least when each error is from the quantile at its level. */
export function pinball(errors: np.Array, levels: np.Array): np.Array {
  return errors.ref.mul(levels).sub(np.minimum(errors, 0)).mean();
}

/**
 * A mean error grows with the noise, so its logarithm is a negative log-likelihood with the noise's scale profiled
 * out. A prior weighs the same against that, however noisy the outcome.
 */
export function asLikelihood(meanError: np.Array): np.Array {
  return np.log(meanError.add(LEAST_LOSS));
}
