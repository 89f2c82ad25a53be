// Adam (Kingma and Ba, 2015), with a rate that warms up and then falls along a cosine; clipping; and averaged weights.

import { numpy as np } from "@jax-js/jax";
import { power } from "../core/float.ts";

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;
const EPSILON = 1e-8;
const WARM_UP_STEPS = 20;

/** A tensor, and the running mean and mean square of its gradient. */
export type AdamState = [weights: np.Array, mean: np.Array, square: np.Array];

/** The rate for a step, counted from 1, with both of Adam's corrections for bias folded in. */
export function rateAt(step: number, steps: number, peak: number): number {
  const schedule = (Math.min(1, step / WARM_UP_STEPS) * (1 + Math.cos((Math.PI * (step - 1)) / steps))) / 2;
  return (peak * schedule * Math.sqrt(1 - power(SQUARE_DECAY, step))) / (1 - power(MEAN_DECAY, step));
}

export function adamStep([weights, mean, square]: AdamState, gradient: np.Array, rate: np.Array): AdamState {
  const nextMean = mean.mul(MEAN_DECAY).add(gradient.ref.mul(1 - MEAN_DECAY));
  const nextSquare = square.mul(SQUARE_DECAY).add(np.square(gradient).mul(1 - SQUARE_DECAY));
  const move = nextMean.ref.div(np.sqrt(nextSquare.ref).add(EPSILON)).mul(rate);
  return [weights.sub(move), nextMean, nextSquare];
}

/** Scales all the gradients alike, so that together they are no longer than `limit`. */
export function clipByGlobalNorm(gradients: np.Array[], limit: np.Array): np.Array[] {
  const squares = gradients.map((gradient) => np.square(gradient.ref).sum());
  const norm = np.sqrt(squares.reduce((sum, square) => sum.add(square)));
  const factor = limit.ref.div(np.maximum(norm, limit));
  const clipped = gradients.map((gradient) => gradient.mul(factor.ref));
  factor.dispose();
  return clipped;
}

/** The latest step's share in an average where each step counts `decay` times as much as the next, and the start not at all. */
export function shareAt(step: number, decay: number): number {
  return (1 - decay) / (1 - power(decay, step));
}

export function averageStep(averages: np.Array[], weights: np.Array[], share: np.Array): np.Array[] {
  const next = averages.map((average, i) => average.ref.add(weights[i].sub(average).mul(share.ref)));
  share.dispose();
  return next;
}
