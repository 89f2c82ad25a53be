import * as z from "zod";
import { byName, fields } from "../../core/validate.ts";
import { instanceSchema, valueSchema } from "../../table/row-codec.ts";
import { className } from "../recourse/request.ts";

export const MAX_POINTS = 1000;
export const DEFAULT_LEVEL = 0.95;

/** A thousand refits can tell no finer. */
export const levelSchema = z
  .number()
  .gt(0)
  .max(0.999)
  .optional()
  .describe("The probability that an interval holds the truth; 0.95 by default");

export const uncertaintyRequestSchema = fields({
  instance: instanceSchema,
  class: className.optional().describe("The class whose probability is wanted; the most probable by default"),
  atMost: z
    .number()
    .optional()
    .describe(
      "For regression, ask for the probability of a value no greater than this, in place of the mean",
    ),
  level: levelSchema,
  along: z.string().optional().describe("A feature to draw a band along, with the others as they are"),
  values: z
    .array(valueSchema)
    .min(1)
    .max(MAX_POINTS)
    .optional()
    .describe("The values of that feature; by default, its categories or up to 21 across its range"),
  points: z
    .array(byName(valueSchema))
    .min(1)
    .max(MAX_POINTS)
    .optional()
    .describe("In place of along, any points to draw a band over, each as the values in which it differs"),
});

export const distributionRequestSchema = fields({
  level: levelSchema,
  quantiles: z
    .array(z.number().gt(0).lt(1))
    .max(MAX_POINTS)
    .optional()
    .describe("The shares whose quantiles are wanted; 0.05, 0.25, 0.5, 0.75 and 0.95 by default"),
  atMost: z
    .array(z.number())
    .max(MAX_POINTS)
    .optional()
    .describe("Values at which the distribution function is wanted"),
}).optional();

export type UncertaintyRequest = z.infer<typeof uncertaintyRequestSchema>;
export type DistributionRequest = NonNullable<z.infer<typeof distributionRequestSchema>>;
