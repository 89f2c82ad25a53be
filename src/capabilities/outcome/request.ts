import * as z from "zod";
import { fields } from "../../core/validate.ts";
import { instanceSchema } from "../../table/row-codec.ts";

const MAX_TREATMENTS = 1000;
const MAX_RANGES = 64;

export const outcomeRequestSchema = fields({
  instance: instanceSchema,
  treatments: z
    .array(z.union([z.number(), z.string(), z.boolean()]))
    .min(1)
    .max(MAX_TREATMENTS)
    .describe("The treatments to ask about. The instance holds the actual treatment and outcome"),
});

export const treatmentRequestSchema = fields({
  instance: instanceSchema,
  target: fields({
    ranges: z
      .array(z.tuple([z.number().nullable(), z.number().nullable()]))
      .min(1)
      .max(MAX_RANGES)
      .describe("[low, high] pairs for the outcome, of which any one will do; null is open"),
  }),
});

export type OutcomeRequest = z.infer<typeof outcomeRequestSchema>;
export type TreatmentRequest = z.infer<typeof treatmentRequestSchema>;
