import * as z from "zod";
import { ElsewiseError, quote, suggest } from "../core/errors.ts";
import { byName, fields } from "../core/validate.ts";
import { categorySchema, type Feature, type FeatureKind, kindOf } from "./feature.ts";
import type { RowCodec } from "./row-codec.ts";

const constraintSchema = fields({
  fixed: z.boolean().optional().describe("The feature may not change"),
  direction: z.enum(["increase", "decrease"]).optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  maxIncrease: z
    .number()
    .min(0)
    .optional()
    .describe("How far it may rise; for an ordered category, in steps"),
  maxDecrease: z.number().min(0).optional().describe("How far it may fall"),
  allowed: z
    .array(z.union([...categorySchema.options, z.boolean()]))
    .optional()
    .describe("The categories that it may change to"),
}).meta({ id: "Constraint" });

/** Where each feature's value may go if it changes. Leaving a value as it is, is always allowed. */
export const constraintsSchema = byName(constraintSchema);

export type Constraint = z.infer<typeof constraintSchema>;
export type Constraints = z.infer<typeof constraintsSchema>;

const RULES_BY_KIND: Record<FeatureKind, readonly (keyof Constraint)[]> = {
  "a number": ["fixed", "direction", "min", "max", "maxIncrease", "maxDecrease"],
  "an ordered category": ["fixed", "direction", "allowed", "maxIncrease", "maxDecrease"],
  "a category with no order": ["fixed", "allowed"],
};

/** Refuses constraints on unknown features or categories, and rules that no instance could use. */
export function checkConstraints(constraints: Constraints, codec: RowCodec): void {
  for (const [name, constraint] of Object.entries(constraints)) {
    const field = `constraints.${name}`;
    const index = codec.indexOf(name, field);
    checkRulesApply(constraint, codec.features[index], field);
    for (const category of constraint.allowed ?? []) codec.encodeChoice(index, category, `${field}.allowed`);
    const { min = -Infinity, max = Infinity } = constraint;
    if (min > max) {
      const message = `The constraint on ${quote(name)} has min ${min} above max ${max}. Swap them, or drop one.`;
      throw new ElsewiseError("invalid-request", `${field}.min`, message);
    }
  }
}

function checkRulesApply(constraint: Constraint, feature: Feature, field: string): void {
  const kind = kindOf(feature);
  const usable: readonly string[] = RULES_BY_KIND[kind];
  for (const [rule, value] of Object.entries(constraint)) {
    if (value === undefined || usable.includes(rule)) continue;
    const message = `${quote(feature.name)} is ${kind}, so ${quote(rule)} does not apply to it.`;
    throw new ElsewiseError("invalid-request", `${field}.${rule}`, `${message} ${suggest("", usable)}`);
  }
}
