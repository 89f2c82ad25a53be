import * as z from "zod";
import { namedInstanceSchema, valueSchema } from "../../table/row-codec.ts";
import { changeSchema } from "../recourse/answer.ts";

const numbers = z.array(z.number());

const planSchema = z
  .object({
    row: z.int().describe("Its place among the rows, from 0"),
    changes: z.array(changeSchema),
    sentence: z.string().describe("The changes in words"),
  })
  .meta({ id: "RowPlan" });

const featureSummarySchema = z
  .object({
    feature: z.string(),
    rows: z.int().describe("How many rows change it"),
    raised: z.int().optional().describe("For a number, how many of them raise it"),
    meanChange: z.number().optional().describe("For a number, their mean change, with its sign"),
    switches: z
      .array(z.object({ from: valueSchema, to: valueSchema, rows: z.int() }))
      .optional()
      .describe("For a category, the commonest first"),
  })
  .meta({ id: "FeatureSummary" });

const stageSchema = z
  .object({
    balance: z.number(),
    inputDistance: z.number().describe("Along the directions that the search uses"),
    outputDistance: z.number(),
    objective: z.number().describe("The two weighed by the balance, plus the charge on the rows' own costs"),
  })
  .meta({ id: "Stage" });

const upperLimitSchema = z.object({
  limit: z.number().nullable().describe("null where there are too few rows or outputs for one"),
  floor: z.number().nullable().describe("What the limit would be at a distance of 0"),
});

export const populationAnswerSchema = z.object({
  status: z
    .enum(["feasible", "certified", "uncertified"])
    .describe("With limits, certified if the rows keep both; without, feasible"),
  rows: z.array(namedInstanceSchema).describe("Every row after its changes, in the request's order"),
  costs: numbers.describe("Each row's recourse cost, in the l2 norm"),
  inputDistance: z.number().describe("Along directions that the search did not use"),
  outputDistance: z.number(),
  balance: z.number().describe("The one at which the rows were found"),
  outputs: z.object({
    before: numbers.describe("By row"),
    after: numbers.describe("By row"),
    target: numbers.describe("Ascending"),
  }),
  rate: z
    .object({ before: z.number(), after: z.number() })
    .optional()
    .describe("For a target rate, the share of rows that are approved"),
  upperLimits: z
    .object({ input: upperLimitSchema, output: upperLimitSchema })
    .optional()
    .describe("With limits.level, the distances' upper confidence limits"),
  plans: z.array(planSchema).describe("One for each row that changes"),
  byFeature: z.array(featureSummarySchema).describe("One for each feature that changes, the commonest first"),
  trace: z
    .array(stageSchema)
    .describe("The rows as they were given, and then after each stage of the search"),
});

export type RowPlan = z.infer<typeof planSchema>;
export type FeatureSummary = z.infer<typeof featureSummarySchema>;
export type Stage = z.infer<typeof stageSchema>;
export type PopulationAnswer = z.infer<typeof populationAnswerSchema>;
