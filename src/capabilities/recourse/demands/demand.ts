// How another capability takes part in recourse. Rows are in `RowCodec`'s encoding, and are only lent.
import type { Counterfactual, RecourseAnswer } from "../answer.ts";
import type { Aim } from "../target.ts";

/** What a capability adds to one request. */
export interface AddOn {
  /** Further fields of a plan, which meets this one of the target's aims. */
  fields(row: Float64Array, aim: Aim): Partial<Counterfactual>;
  /** Further fields of the answer, which tell of the instance as it is. */
  instanceFields?(row: Float64Array): Partial<RecourseAnswer>;
  demand?: Demand;
}

/** A test that a plan must pass, beside meeting the target within the rules. */
export interface Demand {
  /** The demand in words, for when it is an obstacle. */
  sentence: string;
  /** Whether an instance that meets the target, but fails this test, still needs a plan. */
  bindsInstance: boolean;
  /** What one test takes. A step is about a nanosecond. */
  steps: number;
  /** At least 0 where a row that meets this aim passes. It may use the predictor. */
  margin(row: Float64Array, aim: Aim): number;
  /**
   * Only for a linear model, and a demand whose passing rows are a convex set once categories are one-hot: a cut that
   * this failing row breaks and no passing row does, best a tangent. With it, plans are proved cheapest.
   */
  cut?(row: Float64Array, aim: Aim): Cut;
  /** Makes the kernel's local search keep the demand by itself for an aim, or with none stops that. */
  steer?(aim?: Aim): void;
  /** Rows that are likely to pass, the likeliest to be of use first. A plan may take values from them. */
  anchors?(instance: Float64Array, aim: Aim): Iterable<Float64Array>;
}

/**
 * A weight for each cell, as in a network's first layer, and then a constant. Each feature adds its cell's weight, times
 * its value if it is a number that is not missing. The cut holds where the sum is at least 0.
 */
export type Cut = Float64Array;
