// One network gives a whole quantile function that can only rise (assembly/outcome/knots.ts), so a rank is found by
// inverting it. It learns from the pinball loss at every knot at once.
import { type Device, numpy as np } from "@jax-js/jax";
import {
  CURVE_OUTPUTS,
  FIRST_SHAPE,
  KNOT_SPACING,
  LOG_SCALE,
  MEDIAN,
  SEGMENTS,
} from "../../../../assembly/outcome/knots.ts";
import { normalCdf } from "../../../core/normal.ts";
import { matrix, toDevice } from "../../../nn/matrix.ts";
import { applyNetwork, networkParameters, type OutputPrior } from "../../../nn/network.ts";
import type { Loss } from "../../../nn/trainer.ts";
import { asLikelihood, pinball, type QuantileEstimator } from "./estimator.ts";

const MIDDLE = SEGMENTS / 2;
/** jax-js uses SIMD only on a multiple of four columns. So the median is scored twice, and two slopes are spare. */
const KNOTS = [...Array(SEGMENTS + 1).keys(), MIDDLE];
const SLOPES = SEGMENTS + 2;

/** The normal score of each column of `quantilesAtKnots`. */
export const KNOT_SCORES = KNOTS.map((knot) => (knot - MIDDLE) * KNOT_SPACING);

const LEVELS = matrix(1, KNOTS.length, (_, at) => normalCdf(KNOT_SCORES[at]));
const TO_MEDIAN = matrix(CURVE_OUTPUTS, KNOTS.length, (output) => Number(output === MEDIAN));
const TO_LOG_SLOPES = matrix(CURVE_OUTPUTS, SLOPES, (output, segment) =>
  Number(output === LOG_SCALE || output === FIRST_SHAPE + segment),
);
/** A knot is above the median by the segments between them, or below it by them. */
const TO_RISES = matrix(
  SLOPES,
  KNOTS.length,
  (segment, at) => KNOT_SPACING * (Number(segment < KNOTS[at]) - Number(segment < MIDDLE)),
);

export const nonCrossing: QuantileEstimator = {
  objective({ inputs, mask, outcomes }, { device }) {
    const score: Loss = (weights, [input, heads, outcome]) =>
      pinball(
        outcome.sub(quantilesAtKnots(applyNetwork(weights, input, heads), device)),
        toDevice(LEVELS, device),
      );
    return {
      data: [inputs, mask, outcomes],
      score,
      loss: (weights, batch) => asLikelihood(score(weights, batch)),
    };
  },
  parameters: (shape, prior, free) => networkParameters(shape, (output) => priorOf(output, prior, free)),
};

export function quantilesAtKnots(outputs: np.Array, device: Device): np.Array {
  const slopes = np.exp(np.dot(outputs.ref, toDevice(TO_LOG_SLOPES, device)));
  return np.dot(outputs, toDevice(TO_MEDIAN, device)).add(np.dot(slopes, toDevice(TO_RISES, device)));
}

/** It takes more rows to learn how the spread varies than how the median does, and more again for the shape. */
function priorOf(output: number, prior: number, free: readonly number[]): OutputPrior {
  if (output === MEDIAN) return { weights: prior, ownBias: Infinity, free };
  return output === LOG_SCALE ? { weights: prior / 5, ownBias: 0.2 } : { weights: prior / 15, ownBias: 0.05 };
}
