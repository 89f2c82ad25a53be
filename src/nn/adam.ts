// Adam (Kingma and Ba, 2015), with a rate that warms up and then falls along a cosine.

import { numpy as np } from "@jax-js/jax";
import { power } from "../core/float.ts";

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;
const EPSILON = 1e-8;
const WARM_UP_STEPS = 20;

/** A matrix, and the running mean and mean square of its gradient. */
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
