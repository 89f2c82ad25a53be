import * as z from "zod";
import { Activation, Link } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ensure } from "../../bundle/container.ts";
import { definePart } from "../../bundle/part.ts";
import { defineSections } from "../../bundle/sections.ts";
import { cellCount, type FlatModel } from "../../kernel/layout.ts";
import { type FlatColumns, lastLayerWeights, triangular } from "./kernel.ts";

/** The most weights in a last layer whose Hessian is kept. It then takes 4 MB. */
export const MAX_CURVED_WEIGHTS = 1024;
const LOG_LOSS_LINKS = [Link.Logistic, Link.Softmax, Link.OneVersusAll, Link.NormalisedSigmoids];

const curvatureFactsSchema = z.object({
  rows: z.int().min(1).describe("How many rows of the table the Hessian is the mean of"),
  loss: z
    .number()
    .min(0)
    .optional()
    .describe("The model's mean log loss on the table, where that had a label"),
});

/** How a classifier's mean log loss on its table curves in the weights of its last layer. */
export interface Curvature extends FlatColumns, z.infer<typeof curvatureFactsSchema> {
  /** Without a ridge, as assembly/recourse/robust/curvature.ts lays it out. */
  hessian: Float64Array;
}

export const curvaturePart = definePart({
  key: "curvature",
  layout: defineSections("curvature", curvatureFactsSchema, {
    columnFeatures: Int32Array,
    columnConstants: Float64Array,
    columnEntries: Float64Array,
    hessian: Float64Array,
  }),
  check: checkCurvature,
  description: {
    robustness: curvatureFactsSchema.describe("Present where recourse can be asked for robust plans"),
  },
  describe: (curvature) => ({ robustness: curvature }),
});

/** Whether a model's logits are the plain sums of a last dense layer. */
export function hasLogitLayer({ link, network, forest, combinations }: FlatModel): boolean {
  const isAlone = forest.treeRoots.length === 0 && !combinations;
  return isAlone && network?.activations.at(-1) === Activation.Identity && LOG_LOSS_LINKS.includes(link);
}

function checkCurvature(curvature: Curvature, { model }: Bundle): void {
  const { columnFeatures, columnConstants, columnEntries, hessian } = curvature;
  ensure(model !== undefined && hasLogitLayer(model), "it has a Hessian but no classifier with a last layer");
  const { cutCounts } = model.forest;
  ensure(
    columnFeatures.every((f) => f >= 0 && f < cutCounts.length && model.network?.widths.length === 1),
    "a column of its Hessian reads a feature that the last layer does not",
  );
  const weights = lastLayerWeights(model, columnFeatures.length);
  ensure(
    weights <= MAX_CURVED_WEIGHTS &&
      hessian.length === triangular(weights) &&
      columnConstants.length === columnFeatures.length &&
      columnEntries.length === columnFeatures.reduce((sum, f) => sum + cellCount(cutCounts[f]), 0),
    "its Hessian has the wrong size",
  );
  ensure(
    [columnConstants, columnEntries, hessian].every((numbers) => numbers.every(Number.isFinite)),
    "its Hessian has a number that is not finite",
  );
}
