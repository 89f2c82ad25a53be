import * as z from "zod";
import { namedInstanceSchema } from "../../table/row-codec.ts";

const interval = z.tuple([z.number(), z.number()]);
const estimated = z.object({ estimate: z.number(), interval });

const assessmentSchema = z.object({
  estimate: z.number().describe("The probability, or the mean value"),
  interval: interval.describe("Where the true probability or mean lies"),
  epistemic: z.number().describe("What more rows would remove: entropy in nats, or for a mean its variance"),
  aleatoric: z
    .number()
    .describe("What would remain: entropy in nats, or for a mean a value's variance about it"),
  predictionInterval: interval.optional().describe("For a mean, where one new value will lie"),
  unseen: z
    .array(z.string())
    .optional()
    .describe("Features that are missing or unlisted as in no row of the table, which intervals leave out"),
});

export const uncertaintyAnswerSchema = assessmentSchema.extend({
  class: z.string().optional(),
  atMost: z.number().optional(),
  level: z.number(),
  band: z
    .array(
      assessmentSchema.extend({
        at: namedInstanceSchema.describe("The values in which the point differs from the instance"),
        simultaneous: interval.describe("These hold the truth at all of the points together"),
      }),
    )
    .optional(),
});

export const distributionAnswerSchema = z.object({
  column: z.string(),
  level: z.number(),
  mean: estimated,
  standardDeviation: estimated,
  skewness: estimated,
  kurtosis: estimated.describe("3 for a normal distribution"),
  quantiles: z.array(estimated.extend({ share: z.number() })),
  shares: z.array(estimated.extend({ atMost: z.number() })).describe("The distribution function"),
  epistemic: z.number().describe("The variance of the mean, which more rows would remove"),
  aleatoric: z.number().describe("The variance of a value about the mean"),
});

export type Interval = z.infer<typeof interval>;
export type Estimated = z.infer<typeof estimated>;
export type Assessment = z.infer<typeof assessmentSchema>;
export type UncertaintyAnswer = z.infer<typeof uncertaintyAnswerSchema>;
export type DistributionAnswer = z.infer<typeof distributionAnswerSchema>;
