import * as z from "zod";
import { refuseRules } from "../../../fit/features.ts";
import { defineMethod } from "../../../fit/method.ts";
import { fileSchema } from "../../../pack/file-option.ts";
import { autoencoderPart, judgesPlans, MAX_DIMENSIONS, MAX_TREES } from "../part.ts";

const options = {
  dimensions: z.int().min(1).max(MAX_DIMENSIONS).describe("How many numbers a code has"),
  forest: z
    .enum(["adversarial", "onto"])
    .optional()
    .describe(
      "Grow an adversarial random forest, which is the default, or use the model of the bundle to add to",
    ),
  model: fileSchema.optional().meta({ description: "A model file whose trees to use instead", file: true }),
  trees: z.int().min(1).max(MAX_TREES).optional().describe("How many trees to grow or to use"),
  minLeaf: z
    .int()
    .min(1)
    .optional()
    .describe("The fewest rows in a leaf; by default, enough to keep the bundle small"),
  publicDecoding: z
    .boolean()
    .optional()
    .describe("Let a service decode for any caller, which can give out rows of the table"),
};

export type AutoencoderOptions = z.infer<z.ZodObject<typeof options>>;

export const autoencoderMethod = defineMethod({
  summary:
    "Learn short codes for rows, and how typical a row or a plan is, for the encode and decode commands",
  options,
  async run(given, materials) {
    const { file, onto, session, warn } = materials;
    refuseRules(file, "An autoencoder");
    const [{ fitAutoencoder }, { readTrainingData }] = await Promise.all([
      import("./fit-autoencoder.ts"),
      import("./training-data.ts"),
    ]);
    const autoencoder = await fitAutoencoder(await readTrainingData(given, materials), given, session, warn);
    if (onto?.model && !judgesPlans(autoencoder, onto))
      warn("The model file's features are not the bundle's, so plans will not say how typical they are.");
    return autoencoderPart.addTo({ features: autoencoder.features, constraints: {} }, autoencoder);
  },
});
