// The 90% interval about an estimate, as distances from it in the outcome's spreads.
import { REFITS } from "./kernel.ts";
import type { Drift } from "./misfit.ts";

export type Reach = [below: number, above: number];

/** The 95th percentiles of Student's t with REFITS − 1 degrees of freedom, and of the normal distribution. */
const T_QUANTILE = 2.132;
const NORMAL_QUANTILE = 1.645;

/** Each refit left out its own part of the rows, so their scatter gives a grouped jackknife's standard error. */
export function jackknifeError(shifts: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < REFITS; i++) squares += (shifts[i] - mean) ** 2;
  return Math.sqrt((squares * (REFITS - 1)) / REFITS);
}

export function uncalibrated(error: number): Reach {
  return [T_QUANTILE * error, T_QUANTILE * error];
}

/**
 * The refits share their bias, so the interval is stretched to the side where held-out rows put the truth, and what
 * those rows leave in doubt adds to the jackknife's error. `slope` is the outcome's rise for a unit of score.
 */
export function calibrated(error: number, drift: Drift, slope: number): Reach {
  const bias = slope * drift.mean;
  const whole = Math.sqrt(error ** 2 + (slope * drift.deviation) ** 2);
  const margin = Math.max(T_QUANTILE * error, NORMAL_QUANTILE * whole);
  return [margin + Math.max(0, -bias), margin + Math.max(0, bias)];
}
