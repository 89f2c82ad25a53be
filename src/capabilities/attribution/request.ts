import * as z from "zod";
import { ElsewiseError, list, quote } from "../../core/errors.ts";
import { fields } from "../../core/validate.ts";
import { instanceSchema } from "../../table/row-codec.ts";
import { className, MAX_EFFORT } from "../recourse/request.ts";

/** Kept rows are averaged in blocks of this many, so that no answer, and no difference of two, shows fewer. */
export const ROW_BLOCK = 16;
const MAX_SAMPLES = 1024;

export const setMethodSchema = z.enum(["sufficiency", "comprehensiveness"]);
export const searchSchema = z.enum(["exhaustive", "local", "ordered", "random", "gradient", "taylor"]);
export const removalSchema = z.enum(["baseline", "rows", "missing"]);

export const attributeRequestSchema = fields({
  instance: instanceSchema,
  method: z
    .enum(["shap", ...setMethodSchema.options])
    .optional()
    .describe(
      "Each feature's share of the score (the default), or the few that keep the decision, or that undo it",
    ),
  class: className.optional().describe("For shap, the class whose score is explained"),
  reasons: z.int().min(0).optional().describe("For shap, the most reasons to give in words; 4 by default"),
  size: z.int().min(1).optional().describe("How many features to keep or remove; 3 by default"),
  baseline: instanceSchema.optional(),
  removal: removalSchema
    .optional()
    .describe(
      "What a removed feature becomes; by default the baseline if given, else rows if the bundle has them",
    ),
  samples: z
    .int()
    .min(ROW_BLOCK)
    .max(MAX_SAMPLES)
    .refine((count) => count % ROW_BLOCK === 0, `must be a multiple of ${ROW_BLOCK}.`)
    .optional()
    .describe(`How many of the table's rows to average over; a multiple of ${ROW_BLOCK}, the default`),
  search: searchSchema
    .optional()
    .describe("How to look for the features; by default exhaustive where the budget covers it, else local"),
  effort: z.number().positive().max(MAX_EFFORT).optional().describe("A multiple of the default work budget"),
  seed: z.int().optional().describe("The same seed gives the same search; 0 by default"),
});

export type AttributeRequest = z.infer<typeof attributeRequestSchema>;
export type SearchName = z.infer<typeof searchSchema>;
export type RemovalName = z.infer<typeof removalSchema>;

const SHAP_FIELDS = ["class", "reasons"] as const;
const SET_FIELDS = ["size", "removal", "samples", "search", "effort", "seed"] as const;

export function isShap({ method = "shap" }: AttributeRequest): boolean {
  return method === "shap";
}

/** Refuses a field that only another method reads. */
export function checkFields(request: AttributeRequest): void {
  const [strays, owners] = isShap(request) ? [SET_FIELDS, setMethodSchema.options] : [SHAP_FIELDS, ["shap"]];
  const stray = strays.find((name) => request[name] !== undefined);
  if (!stray) return;
  const message = `The method ${quote(request.method ?? "shap")} has no use for ${stray}. Leave it out, or choose a method that has: ${list(owners)}.`;
  throw new ElsewiseError("invalid-request", stray, message);
}
