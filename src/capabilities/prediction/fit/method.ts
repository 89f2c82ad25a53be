import * as z from "zod";
import { deviceSchema } from "../../../fit/device.ts";
import { labelledFields, readLabelled } from "../../../fit/labelled.ts";
import { defineMethod } from "../../../fit/method.ts";

const MAX_LAYERS = 8;
const MAX_WIDTH = 1024;

export const mlpMethod = defineMethod({
  summary: "Learn a neural network that predicts a label, for predict, recourse and attribute",
  options: {
    ...labelledFields,
    hidden: z
      .array(z.int().min(1).max(MAX_WIDTH))
      .min(1)
      .max(MAX_LAYERS)
      .optional()
      .describe("The width of each hidden layer; by default one of 32, or two from 3,000 rows on"),
    counterfactual: z
      .boolean()
      .optional()
      .describe(
        "Also train on rows with most features removed, so that attribute stays within what was learnt",
      ),
    device: deviceSchema,
  },
  async run(options, materials) {
    const { fitMlp } = await import("./fit-mlp.ts");
    return fitMlp(readLabelled(options, materials), options, materials);
  },
});
