// One network gives a whole quantile function that can only rise (assembly/outcome/knots.ts), so a rank is found by
// inverting it. It learns from the pinball loss at every knot at once.
import { numpy as np } from "@jax-js/jax";
import {
  CURVE_OUTPUTS,
  FIRST_SHAPE,
  KNOT_SPACING,
  LOG_SCALE,
  MEDIAN,
  SEGMENTS,
} from "../../../../assembly/outcome/knots.ts";
import { normalCdf } from "../../../core/normal.ts";
import { tensor, toDevice } from "../../../nn/tensors.ts";
import type { Loss } from "../../../nn/trainer.ts";
import { asLikelihood, pinball, type QuantileEstimator } from "./estimator.ts";
import { declarePerceptron, type OutputPrior } from "./network.ts";

const MIDDLE = SEGMENTS / 2;
/** jax-js uses SIMD only on a multiple of four columns. So the median is scored twice, and two slopes are spare. */
const KNOTS = [...Array(SEGMENTS + 1).keys(), MIDDLE];
const SLOPES = SEGMENTS + 2;

/** The normal score of each column of `quantilesAtKnots`. */
export const KNOT_SCORES = KNOTS.map((knot) => (knot - MIDDLE) * KNOT_SPACING);

const LEVELS = tensor([1, KNOTS.length], (_, at) => normalCdf(KNOT_SCORES[at]));
const TO_MEDIAN = tensor([CURVE_OUTPUTS, KNOTS.length], (output) => Number(output === MEDIAN));
const TO_LOG_SLOPES = tensor([CURVE_OUTPUTS, SLOPES], (output, segment) =>
  Number(output === LOG_SCALE || output === FIRST_SHAPE + segment),
);
/** A knot is above the median by the segments between them, or below it by them. */
const TO_RISES = tensor(
  [SLOPES, KNOTS.length],
  (segment, at) => KNOT_SPACING * (Number(segment < KNOTS[at]) - Number(segment < MIDDLE)),
);

export const nonCrossing: QuantileEstimator = {
  data: ({ inputs, mask, outcomes }) => [inputs, mask, outcomes],
  model(shape, prior, free) {
    const network = declarePerceptron(shape, (output) => priorOf(output, prior, free));
    const score: Loss = (weights, [inputs, mask, outcomes]) => {
      const { outputs } = network.apply(weights, { inputs, mask });
      return pinball(outcomes.sub(quantilesAtKnots(outputs)), toDevice(LEVELS));
    };
    return {
      parameters: network.parameters,
      loss: (weights, batch) => asLikelihood(score(weights, batch)),
      score,
    };
  },
};

export function quantilesAtKnots(outputs: np.Array): np.Array {
  const slopes = np.exp(np.dot(outputs.ref, toDevice(TO_LOG_SLOPES)));
  return np.dot(outputs, toDevice(TO_MEDIAN)).add(np.dot(slopes, toDevice(TO_RISES)));
}

/** It takes more rows to learn how the spread varies than how the median does, and more again for the shape. */
function priorOf(output: number, prior: number, free: readonly number[]): OutputPrior {
  if (output === MEDIAN) return { weights: prior, ownBias: Infinity, free };
  return output === LOG_SCALE ? { weights: prior / 5, ownBias: 0.2 } : { weights: prior / 15, ownBias: 0.05 };
}
