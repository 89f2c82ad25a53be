import * as z from "zod";
import { isInfinite } from "./infinity.ts";

/** A category is text, or a number where the table or the model knows it by one. */
export const categorySchema = z.union([z.string(), z.number()]);
export type Category = z.infer<typeof categorySchema>;

/** Within these, and the limits on weights and amounts, the square of a cost neither overflows nor vanishes. */
export const [LEAST_SCALE, MOST_SCALE] = [1e-30, 1e30];

const numberFeatureSchema = z.object({
  name: z.string(),
  type: z.enum(["number", "integer"]),
  min: z.number().optional().describe("The least value that a change may go to"),
  max: z.number().optional().describe("The greatest value that a change may go to"),
  step: z.number().positive().optional().describe("Changed values are multiples of this"),
  scale: z.number().positive().optional().describe("The size of a change that costs 1"),
  special: z.array(z.number()).optional().describe("Codes that are never changed from or to"),
  specialNames: z.record(z.string(), z.string()).optional().describe("What those codes mean"),
  missing: z.array(z.number()).optional().describe("Those of the codes that the model saw as missing"),
});

const categoryFeatureSchema = z.object({
  name: z.string(),
  type: z.literal("category"),
  categories: z.array(categorySchema),
  ordered: z.boolean().optional().describe("The list runs from least to most, and a change costs 1 a step"),
  open: z.boolean().optional().describe("Categories outside the list are accepted too"),
  missing: z.array(z.number()).optional().describe("Codes that stand for a missing category"),
});

/** A column in the user's own terms, with everything that is known about it. */
export const featureSchema = z.union([numberFeatureSchema, categoryFeatureSchema]).meta({ id: "Feature" });

export type NumberFeature = z.infer<typeof numberFeatureSchema>;
export type CategoryFeature = z.infer<typeof categoryFeatureSchema>;
export type Feature = NumberFeature | CategoryFeature;

/** The spacing of the values that a change may go to, or 0 where any value will do. */
export function stepOf(feature: NumberFeature): number {
  return feature.step ?? (feature.type === "integer" ? 1 : 0);
}

/** What decides which rules a feature can take, as messages say it. */
export type FeatureKind = "a number" | "an ordered category" | "a category with no order";

export function kindOf(feature: Feature): FeatureKind {
  if (feature.type !== "category") return "a number";
  return feature.ordered ? "an ordered category" : "a category with no order";
}

/** Whether a feature can be said to rise and fall. */
export function isOrdered(feature: Feature): boolean {
  return feature.type !== "category" || feature.ordered === true;
}

/** A flag that is off is left out, as it is from a bundle and a features file. */
export function categoryFeature(
  name: string,
  categories: Category[],
  { ordered, open }: Pick<CategoryFeature, "ordered" | "open">,
): CategoryFeature {
  return { name, type: "category", categories, ...(ordered && { ordered }), ...(open && { open }) };
}

/** Whether a row's entry is missing, or is a code or infinity in place of an amount. */
export function isAbsent(feature: Feature, entry: number): boolean {
  if (Number.isNaN(entry)) return true;
  return feature.type !== "category" && (isInfinite(entry) || feature.special?.includes(entry) === true);
}
