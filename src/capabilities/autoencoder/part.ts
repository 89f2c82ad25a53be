// A forest autoencoder. It names its own columns, so it can share a bundle with a model that has others.

import * as z from "zod";
import type { Bundle } from "../../bundle/bundle.ts";
import { checkForest } from "../../bundle/check-forest.ts";
import { ensure } from "../../bundle/container.ts";
import { defineForest } from "../../bundle/model-part.ts";
import { definePart } from "../../bundle/part.ts";
import { checkEntries } from "../../bundle/rows-part.ts";
import { checkNames } from "../../bundle/schema.ts";
import { defineSections, type Layout } from "../../bundle/sections.ts";
import { type FlatForest, regionOffsets } from "../../kernel/layout.ts";
import { type Feature, featureSchema } from "../../table/feature.ts";
import { type FlatAutoencoder, leafCount } from "./kernel.ts";

export const MAX_DIMENSIONS = 128;
export const MAX_TREES = 1000;
/** The most numbers in any one table that a kernel derives from the part. */
export const MAX_DERIVED = 4_000_000;
/** No entry of a unit vector times the root of the rows comes near this. */
const LARGEST_LEAF = 1e6;

const span = z.tuple([z.number(), z.number()]);

/** What `describe` tells of an autoencoder. */
const autoencoderReportSchema = z.object({
  features: z.array(featureSchema).min(1).describe("The columns of a row"),
  dimensions: z.int().min(1).max(MAX_DIMENSIONS),
  eigenvalues: z
    .array(z.number().min(0).max(1))
    .describe("Each is its dimension's standard deviation over the rows"),
  source: z.string().describe("Where the trees came from"),
  trees: z.int().min(1).max(MAX_TREES),
  accuracies: z
    .array(z.number())
    .describe("How well each adversarial round told real rows from made-up ones; 0.5 is not at all"),
  rows: z.int().describe("How many rows it was fitted to"),
  publicDecoding: z.boolean().describe("Whether a service decodes without the admin token"),
  map: z
    .object({
      x: span.describe("The first dimension at the grid's edges"),
      y: span.describe("The second"),
      density: z
        .array(z.array(z.number()))
        .describe("Rows of cells from the least y, each from the least x. The densest is 1"),
    })
    .optional()
    .describe("The smoothed density of the rows' codes, where there are two dimensions or more"),
});

export type AutoencoderReport = z.infer<typeof autoencoderReportSchema>;
export type AutoencoderFit = AutoencoderReport & FlatAutoencoder;

const ownLayout = defineSections("autoencoder", autoencoderReportSchema.extend({ heldOut: z.int().min(1) }), {
  entries: Float64Array,
  axes: Int32Array,
  thresholds: Float64Array,
  patchRoots: Int32Array,
  patchNodes: Int32Array,
  centres: Float64Array,
  spreads: Float64Array,
});

const forestLayout = defineForest("autoencoder.forest");

const layout: Layout<AutoencoderFit> = {
  isIn: ownLayout.isIn,
  write(sections, fit) {
    ownLayout.write(sections, fit);
    forestLayout.write(sections, fit.forest);
  },
  read: (sections) => ({ ...ownLayout.read(sections), forest: forestLayout.read(sections) }),
};

export const autoencoderPart = definePart({
  key: "autoencoder",
  layout,
  check: checkAutoencoder,
  description: {
    autoencoder: autoencoderReportSchema
      .extend({
        judgesPlans: z
          .boolean()
          .describe("Whether it has the model's features, so that plans have a typicality"),
      })
      .describe("The forest autoencoder, whose features encode and decode take"),
  },
  describe: (fit, bundle) => ({ autoencoder: { ...fit, judgesPlans: judgesPlans(fit, bundle) } }),
});

/** At least as many numbers as the density keeps for one patch. */
export function profileLength(features: readonly Feature[]): number {
  return features.reduce(
    (sum, feature) => sum + 5 + (feature.type === "category" ? feature.categories.length : 0),
    1,
  );
}

/** Whether an autoencoder takes the same rows as a bundle's model. */
export function judgesPlans(autoencoder: AutoencoderReport, { model, features }: Bundle): boolean {
  const outline = (own: readonly Feature[]): string =>
    JSON.stringify(own.map((feature) => [feature.name, feature.type === "category" && feature.categories]));
  return model !== undefined && outline(autoencoder.features) === outline(features);
}

function checkAutoencoder(fit: AutoencoderFit): void {
  const { features, dimensions, forest, entries, axes, thresholds, centres, spreads } = fit;
  const rowCount = entries.length / features.length;
  checkNames(features);
  checkForest(forest, features, dimensions);
  ensure(
    forest.leafWidth === dimensions &&
      fit.eigenvalues.length === dimensions &&
      forest.treeRoots.length === fit.trees &&
      forest.leafValues.every((value) => Math.abs(value) < LARGEST_LEAF),
    "its autoencoder's trees do not give its codes",
  );
  ensure(Number.isInteger(rowCount) && fit.heldOut < rowCount, "its autoencoder's rows have the wrong size");
  checkEntries(entries, features);
  ensure(
    [axes, thresholds].every(({ length }) => 2 * length === forest.nodes.length) &&
      axes.every((axis) => axis >= 0 && axis < 2 * dimensions),
    "a relabelled split tests no dimension",
  );
  ensure(
    [centres, spreads].every(({ length }) => length === features.length) &&
      centres.every(Number.isFinite) &&
      spreads.every((spread) => spread > 0 && spread < Infinity),
    "its autoencoder's scaling does not fit its features",
  );
  const patches = patchForest(fit);
  ensure(patches.treeRoots.length > 0, "its autoencoder has no patches");
  checkForest(patches, features, 1);
  const tables = [
    rowCount * dimensions,
    patches.leafValues.length * profileLength(features),
    fit.trees * regionOffsets(forest)[features.length],
  ];
  ensure(
    tables.every((size) => size <= MAX_DERIVED),
    "its autoencoder is larger than any fit makes",
  );
}

function patchForest({ forest, patchRoots, patchNodes }: AutoencoderFit): FlatForest {
  return {
    ...forest,
    treeRoots: patchRoots,
    treeOutputs: new Int32Array(patchRoots.length),
    nodes: patchNodes,
    leafWidth: 1,
    leafValues: new Float64Array(Math.floor(leafCount(patchRoots, patchNodes))),
  };
}
