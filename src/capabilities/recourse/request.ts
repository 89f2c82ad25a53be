import * as z from "zod";
import { MAX_PLANS } from "../../../assembly/core/abi.ts";
import { byName, fields } from "../../core/validate.ts";
import { constraintsSchema } from "../../table/constraints.ts";
import { linksSchema } from "../../table/links.ts";
import { instanceSchema } from "../../table/row-codec.ts";
import { robustnessSchema } from "./robustness.ts";

export const MAX_RANGES = 64;
export const MAX_EFFORT = 10_000;

export const className = z.union([z.string(), z.number(), z.boolean()]);
const rangeEnd = z.number().nullable();

const targetSchema = fields({
  class: z
    .union([className, z.array(className).min(1)])
    .optional()
    .describe("The class that must become the most probable, or a list of which any one will do"),
  minProbability: z
    .number()
    .gt(0)
    .max(1)
    .optional()
    .describe("The probability that the class must reach, in place of being the most probable"),
  ranges: z
    .array(z.tuple([rangeEnd, rangeEnd]))
    .min(1)
    .max(MAX_RANGES)
    .optional()
    .describe("For regression, [low, high] pairs of which any one will do; null is open"),
}).meta({ id: "Target" });

const weight = z
  .number()
  .min(0)
  .max(1e12)
  .refine((value) => value === 0 || value >= 1e-12, "must be 0, or at least 1e-12.");

const costSchema = fields({
  norm: z.enum(["l1", "l2", "l0"]).optional().describe("How the features' costs add up; l1 by default"),
  weights: byName(z.union([weight, fields({ increase: weight.optional(), decrease: weight.optional() })]))
    .optional()
    .describe("By feature name, for any change or for each direction; 1 by default"),
}).meta({ id: "Cost" });

export const recourseRequestSchema = fields({
  instance: instanceSchema,
  target: targetSchema,
  constraints: constraintsSchema.optional(),
  links: linksSchema.optional(),
  cost: costSchema.optional(),
  maxChanges: z.int().min(0).optional().describe("The most features that a plan may change"),
  count: z
    .int()
    .min(1)
    .max(MAX_PLANS)
    .optional()
    .describe("The most plans to give. None changes all the features that an earlier one does"),
  effort: z.number().positive().max(MAX_EFFORT).optional().describe("A multiple of the default work budget"),
  explain: z
    .array(z.enum(["ranges", "obstacles"]))
    .optional()
    .describe("ranges: how far each plan's values can vary. obstacles: the rules that leave no plan"),
  minRefitShare: z
    .number()
    .min(0.5)
    .max(0.999)
    .optional()
    .describe("For a bundle with refits, the least share of them under which a plan must meet the target"),
  minTypicality: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("For a bundle with an autoencoder, the least typicality that a plan may have"),
  search: z
    .enum(["anywhere", "live", "rows"])
    .optional()
    .describe(
      "live keeps to the model's regions that hold a row of the packed table, and rows to those rows themselves",
    ),
  robustness: robustnessSchema.optional(),
});

export type Target = z.infer<typeof targetSchema>;
export type Cost = z.infer<typeof costSchema>;
export type RecourseRequest = z.infer<typeof recourseRequestSchema>;
