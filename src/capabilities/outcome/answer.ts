import * as z from "zod";
import { categorySchema } from "../../table/feature.ts";

const estimateSchema = z.object({
  treatment: categorySchema,
  value: z.number().describe("The outcome that this person would have had"),
  interval: z
    .tuple([z.number(), z.number()])
    .describe("For the fit's own error, at 90%; not for a failed assumption"),
});

const warningSchema = z.object({
  code: z.enum(["rare-treatment", "extreme-rank", "unusual-covariate"]),
  field: z.string().describe("What it is about, such as outcomes.2 or instance.Age"),
  message: z.string(),
});

export const outcomeAnswerSchema = z.object({
  quantile: z.number().describe("The share of like people, treated alike, whose outcome is lower"),
  outcomes: z.array(estimateSchema),
  warnings: z.array(warningSchema),
});

export const treatmentAnswerSchema = z.object({
  status: z.enum(["found", "not-found", "already-met"]),
  ...outcomeAnswerSchema.shape,
  outcomes: z.array(estimateSchema).describe("The nearest treatment that meets the target, and any as near"),
});

export type Estimate = z.infer<typeof estimateSchema>;
export type OutcomeWarning = z.infer<typeof warningSchema>;
export type OutcomeAnswer = z.infer<typeof outcomeAnswerSchema>;
export type TreatmentAnswer = z.infer<typeof treatmentAnswerSchema>;
