import * as z from "zod";
import { type Prediction, predictionSchema } from "../../model/prediction.ts";
import { removalSchema, searchSchema, setMethodSchema } from "./request.ts";

const reasonSchema = z.object({
  feature: z.string(),
  value: z.number().describe("What it adds to the decision's lead over its rival, or to a regressor's score"),
  sentence: z.string(),
});

const shapSchema = z.object({
  method: z.literal("shap"),
  prediction: predictionSchema,
  class: z.string().optional().describe("The class whose raw score is explained"),
  base: z.number().describe("The raw score when nothing is known. The contributions add the rest"),
  contributions: z
    .array(z.object({ feature: z.string(), value: z.number() }))
    .describe("In the order of the features"),
  reasons: z.array(reasonSchema).describe("Why the model decided as it did, the weightiest first"),
});

const setSchema = z.object({
  method: setMethodSchema,
  prediction: predictionSchema,
  features: z.array(z.string()).describe("Those kept, for sufficiency, or else those removed"),
  score: z.number().describe("How far the predicted class's probability falls, or the value moves"),
  evidence: z.number().optional().describe("The same fall in log-odds, where that is finite"),
  after: z
    .object({ class: z.string().optional(), output: z.number() })
    .describe("After the removal: the most probable class, and the predicted one's probability or the value"),
  status: z.enum(["optimal", "feasible"]).describe("optimal if every set of this size was scored"),
  search: searchSchema,
  scored: z.int().describe("How many different sets were scored"),
  removal: removalSchema,
  sentence: z.string(),
});

export const attributeAnswerSchema = z.union([shapSchema, setSchema]);

export type Reason = z.infer<typeof reasonSchema>;

type ShapFields = z.infer<typeof shapSchema>;
type SetFields = z.infer<typeof setSchema>;

/** One kind of answer, in which the other kind's fields can be read, and are absent. */
type Only<Own, Other> = Omit<Own, "prediction"> & { prediction: Prediction } & {
  [Name in Exclude<keyof Other, keyof Own>]?: never;
};

/** Each feature's share of a raw score. */
export type ShapAnswer = Only<ShapFields, SetFields>;
/** The features that best keep a decision, or best undo it. */
export type FeatureSetAnswer = Only<SetFields, ShapFields>;
export type AttributeAnswer = ShapAnswer | FeatureSetAnswer;
