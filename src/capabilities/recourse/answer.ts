import * as z from "zod";
import { type Prediction, predictionSchema } from "../../model/prediction.ts";
import { categorySchema } from "../../table/feature.ts";
import { namedInstanceSchema, valueSchema } from "../../table/row-codec.ts";
import { worstCaseSchema } from "./robustness.ts";

const prediction: z.ZodType<Prediction> = predictionSchema;

export const changeSchema = z.object({ feature: z.string(), from: valueSchema, to: valueSchema });

const rangeSchema = z
  .object({
    feature: z.string(),
    min: z.number().nullable().optional().describe("For a number; null is open"),
    max: z.number().nullable().optional(),
    categories: z.array(categorySchema).optional().describe("For a category"),
    sentence: z.string(),
  })
  .meta({ id: "Range" });

const obstacleSchema = z
  .object({
    rule: z
      .enum([
        "fixed",
        "direction",
        "min",
        "max",
        "maxIncrease",
        "maxDecrease",
        "allowed",
        "range",
        "link",
        "maxChanges",
        "demand",
      ])
      .describe(
        "A constraint's field, the feature's own range, a link, the limit on changes, or a further demand",
      ),
    feature: z.string().optional(),
    source: z.enum(["request", "bundle"]),
    sentence: z.string(),
  })
  .meta({ id: "Obstacle" });

const counterfactualSchema = z
  .object({
    instance: namedInstanceSchema,
    changes: z.array(changeSchema),
    sentence: z.string().describe("The changes in words"),
    cost: z.number(),
    prediction,
    refitShare: z
      .number()
      .optional()
      .describe("The share of the model's plausible refits under which it holds"),
    worstCase: worstCaseSchema.optional().describe("With robustness"),
    typicality: z
      .number()
      .optional()
      .describe("The share of held-out rows that are no more typical of the data"),
    ranges: z
      .array(rangeSchema)
      .optional()
      .describe(
        "One for each change. The target is met wherever in their ranges the changed features all lie",
      ),
  })
  .meta({ id: "Counterfactual" });

export const recourseAnswerSchema = z.object({
  status: z
    .enum(["optimal", "feasible", "infeasible", "unknown", "already-met"])
    .describe("optimal and infeasible are proved; feasible has a plan, and unknown has none"),
  prediction: prediction.describe("What the model says of the instance as it is"),
  typicality: z.number().optional().describe("The instance's own, where plans have one"),
  lowerBound: z.number().nullable().describe("No valid plan costs less; null when there is none at all"),
  counterfactuals: z.array(counterfactualSchema).describe("Cheapest first"),
  obstacles: z
    .array(obstacleSchema)
    .optional()
    .describe("Rules that together leave no plan. Empty if the model cannot meet the target under any"),
  irreducible: z.boolean().optional().describe("Whether each of the obstacles was shown to be needed"),
  rows: z
    .object({ searched: z.int(), total: z.int() })
    .optional()
    .describe(
      "For a search among rows: how many the bundle keeps, of the table's. If fewer, nothing is proved",
    ),
});

export type Change = z.infer<typeof changeSchema>;
export type ValidRange = z.infer<typeof rangeSchema>;
export type Obstacle = z.infer<typeof obstacleSchema>;
export type Counterfactual = z.infer<typeof counterfactualSchema>;
export type RecourseAnswer = z.infer<typeof recourseAnswerSchema>;
