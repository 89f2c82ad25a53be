import * as z from "zod";
import { fields } from "../../core/validate.ts";

const amount = z.number().min(0).max(1e12);

export const robustnessSchema = fields({
  epsilon: amount
    .optional()
    .describe("Plans must hold for every model whose mean loss is up to this much higher"),
  lossShare: amount.optional().describe("In place of epsilon, its share of the training loss, such as 0.01"),
  ridge: amount.optional().describe("What is added to the diagonal of the loss's Hessian; 0 by default"),
}).meta({ id: "Robustness" });

export const worstCaseSchema = z
  .object({
    margin: z
      .number()
      .describe("By how much, in log-odds, the least favourable model still meets the target"),
    epsilon: z.number().describe("The extra mean loss of the models that were allowed for"),
  })
  .meta({ id: "WorstCase" });

export type Robustness = z.infer<typeof robustnessSchema>;
