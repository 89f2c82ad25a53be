// The posterior of one column's distribution. Each statistic has a ladder: its estimate, and then its posterior's
// quantiles at evenly spaced normal scores, from which an interval of any level is read.

import * as z from "zod";
import { ensure } from "../../bundle/container.ts";
import { definePart } from "../../bundle/part.ts";
import { defineSections } from "../../bundle/sections.ts";
import { mixtureWeight } from "./refits-part.ts";

export const RUNGS = 67;
export const RUNG_SPACING = 0.1;
export const LADDER = 1 + RUNGS;
/** The first ladders are of these. Then each knot has one, of the share of the values that are at most it. */
export const MOMENTS = ["mean", "standardDeviation", "skewness", "kurtosis"] as const;

/** What `describe` tells of the fit. */
const distributionReportSchema = z.object({
  column: z.string(),
  rows: z.int(),
  weight: mixtureWeight,
});

const factsSchema = distributionReportSchema.extend({
  epistemic: z.number().min(0),
  aleatoric: z.number().min(0),
});

export interface DistributionFit extends z.infer<typeof factsSchema> {
  /** They ascend, and the share is linear between them. Where it jumps, a knot comes twice: before and after. */
  knots: Float64Array;
  ladders: Float64Array;
}

export const distributionPart = definePart({
  key: "distribution",
  layout: defineSections("distribution", factsSchema, {
    knots: Float64Array,
    ladders: Float64Array,
  }),
  check: checkDistribution,
  description: { distribution: distributionReportSchema.describe("The column that distribution tells of") },
  describe: (distribution) => ({ distribution }),
});

/** No fit has a number this large, and the difference of two that are smaller cannot overflow. */
const LARGEST = 1e300;

function checkDistribution({ knots, ladders }: DistributionFit): void {
  const isSound = (value: number): boolean => Math.abs(value) < LARGEST;
  ensure(
    knots.length > 1 && ladders.length === (MOMENTS.length + knots.length) * LADDER,
    "its distribution has the wrong size",
  );
  ensure(
    knots.every((knot, k) => isSound(knot) && !(knot < knots[k - 1])) &&
      ladders.every(isSound) &&
      ladders.subarray(MOMENTS.length * LADDER).every((share) => share >= 0 && share <= 1),
    "its distribution has a number out of range",
  );
}
