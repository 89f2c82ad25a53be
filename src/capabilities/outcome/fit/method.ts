import * as z from "zod";
import { deviceSchema } from "../../../fit/device.ts";
import { refuseRules } from "../../../fit/features.ts";
import { defineMethod } from "../../../fit/method.ts";
import { estimatorSchema, outcomePart } from "../part.ts";

export const quantileMethod = defineMethod({
  summary: "Learn how an outcome depends on a treatment, for the outcome and treatment commands",
  options: {
    treatment: z
      .string()
      .describe("The column that could have been otherwise: two values, categories or a dose"),
    outcome: z.string().describe("The column of numbers that the treatment acts on"),
    covariates: z
      .array(z.string())
      .optional()
      .describe("The columns that were settled before the treatment; by default, all the others"),
    estimator: estimatorSchema.optional().describe("non-crossing by default"),
    device: deviceSchema,
  },
  async run(options, { table, file, session, warn }) {
    refuseRules(file, "A quantile fit");
    const [{ fitQuantile }, { readOutcomeTable }] = await Promise.all([
      import("./fit-quantile.ts"),
      import("./table.ts"),
    ]);
    const prepared = readOutcomeTable(table, options, file.features, warn);
    const outcome = await fitQuantile(prepared, options.estimator ?? "non-crossing", session, warn);
    return outcomePart.addTo({ features: outcome.features, constraints: {} }, outcome);
  },
});
