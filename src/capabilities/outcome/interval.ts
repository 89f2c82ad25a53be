// The 90% interval about an estimate, as distances from it in the outcome's spreads.
import { REFITS } from "./kernel.ts";
import type { Drift } from "./misfit.ts";

/** The 95th percentiles of Student's t with REFITS − 1 degrees of freedom, and of the normal distribution. */
const T_QUANTILE = 2.132;
const NORMAL_QUANTILE = 1.645;

/** Each refit left out its own part of the rows, so their scatter gives a grouped jackknife's standard error. */
export function jackknifeMargin(shifts: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < REFITS; i++) squares += (shifts[i] - mean) ** 2;
  return T_QUANTILE * Math.sqrt((squares * (REFITS - 1)) / REFITS);
}

/**
 * The refits share their bias, so the interval is stretched to the side where held-out rows put the truth. Refits of
 * too simple a model also agree too well, so the margin is at least what those rows leave in doubt. `slope` is the
 * outcome's rise for a unit of score.
 */
export function calibrated(margin: number, drift: Drift, slope: number): [below: number, above: number] {
  const bias = slope * drift.mean;
  const reach = Math.max(margin, NORMAL_QUANTILE * slope * drift.deviation);
  return [reach + Math.max(0, -bias), reach + Math.max(0, bias)];
}
