import * as z from "zod";
import { levelFields, oneLevel } from "../../core/level-fields.ts";
import { fields } from "../../core/validate.ts";
import { constraintsSchema } from "../../table/constraints.ts";
import { linksSchema } from "../../table/links.ts";
import { instanceSchema } from "../../table/row-codec.ts";
import { className, MAX_EFFORT } from "../recourse/request.ts";

/** The most rows, and the most outputs of a target. */
export const MAX_ROWS = 200_000;
export const POPULATION_LIMIT = {
  rows: MAX_ROWS,
  advice: "Plan for a random sample, or for each part of the population by itself.",
};

const targetSchema = fields({
  class: className.optional().describe("For a classifier, the class whose probability is the output"),
  outputs: z.array(z.number()).min(1).max(MAX_ROWS).optional().describe("A sample of the outputs wanted"),
  shift: z.number().optional().describe("Or: what to add to every output. Probabilities stop at 0 and 1"),
  rate: z.number().min(0).max(1).optional().describe("Or: the least share of rows that must be approved"),
  cutoff: z
    .number()
    .optional()
    .describe("With rate, the least output that is approved; by default any probability over one half"),
}).meta({ id: "PopulationTarget" });

const limitsSchema = fields({
  input: z.number().min(0).describe("The most that inputDistance may be"),
  output: z.number().min(0).describe("The most that outputDistance may be"),
  ...levelFields("Bounds the distances' upper confidence limits at this level, in place of the distances"),
})
  .check(oneLevel)
  .meta({ id: "Limits" });

export const populationRequestSchema = fields({
  rows: z.array(instanceSchema).min(1).max(MAX_ROWS, POPULATION_LIMIT.advice),
  target: targetSchema,
  constraints: constraintsSchema.optional(),
  links: linksSchema.optional(),
  maxRows: z.int().min(0).optional().describe("The most rows that may change"),
  maxChanges: z.int().min(0).optional().describe("The most features that may change in one row"),
  maxCost: z.number().min(0).optional().describe("The most that one row's changes may cost, in the l2 norm"),
  balance: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("The weight of outputDistance; 0.5 by default. With limits, where the weight starts"),
  limits: limitsSchema.optional(),
  seed: z.int().optional(),
  effort: z.number().positive().max(MAX_EFFORT).optional().describe("A multiple of the default work budget"),
});

export type PopulationTarget = z.infer<typeof targetSchema>;
export type Limits = z.infer<typeof limitsSchema>;
export type PopulationRequest = z.infer<typeof populationRequestSchema>;
