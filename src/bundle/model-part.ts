import * as z from "zod";
import { Link } from "../../assembly/core/abi.ts";
import { ElsewiseError, quote } from "../core/errors.ts";
import { type FlatForest, type FlatModel, treesOf } from "../kernel/layout.ts";
import { checkModel } from "./check-model.ts";
import { definePart } from "./part.ts";
import { defineSections, type Layout } from "./sections.ts";

const checkedSchema = z.object({
  rows: z.int().min(1),
  against: z.enum(["values", "probabilities", "classes"]),
});

const factsLayout = defineSections(
  "model",
  z.object({
    format: z.string(),
    kind: z.string(),
    link: z.enum(Link),
    steepness: z.number().positive(),
    precision: z.enum(["single", "double"]),
    start: z.array(z.number()).min(1),
    scale: z.number(),
    offset: z.array(z.number()),
    counterfactual: z.boolean().optional(),
    rowOffset: z.object({ feature: z.int().min(0), isExposure: z.boolean() }).optional(),
    sparse: z.boolean().optional(),
    missingCodes: z.boolean().optional(),
    checked: checkedSchema.optional(),
    /** The further parts that its scores depend on. Unlike other sections, an unknown one cannot be passed over. */
    needs: z.array(z.string()),
  }),
  {},
);

export const defineForest = (name: string): Layout<FlatForest> =>
  defineSections(name, z.object({ leafWidth: z.int().min(1) }), {
    cutCounts: Int32Array,
    cuts: Float64Array,
    splitFeatures: Int32Array,
    splitKinds: Int32Array,
    splitCuts: Int32Array,
    sets: Int32Array,
    treeRoots: Int32Array,
    treeOutputs: Int32Array,
    nodes: Int32Array,
    leafValues: Float64Array,
  });

const forestLayout = defineForest("forest");

const noFacts: z.ZodType<object> = z.object({});

const networkLayout = defineSections("network", noFacts, {
  numeric: Int32Array,
  required: Int32Array,
  widths: Int32Array,
  activations: Int32Array,
  weights: Float64Array,
  biases: Float64Array,
});

const termArrays = {
  termStarts: Int32Array,
  termFeatures: Int32Array,
  termLevels: Int32Array,
  termWeights: Float64Array,
  levels: Float64Array,
};

const linearLeavesLayout = defineSections("linearLeaves", noFacts, {
  constants: Float64Array,
  ...termArrays,
});

const hyperplanesLayout = defineSections("hyperplanes", noFacts, {
  thresholds: Float64Array,
  missingLeft: Int32Array,
  ...termArrays,
});

const hashesLayout = defineSections("hashes", noFacts, { features: Int32Array, byCell: Int32Array });

const tablesLayout = defineSections("combinations", noFacts, {
  partStarts: Int32Array,
  partKinds: Int32Array,
  partSubjects: Int32Array,
  keyStarts: Int32Array,
  keys: Int32Array,
  codes: Int32Array,
});

const combinedForestLayout = defineForest("combinations.forest");

const coversLayout = defineSections("covers", noFacts, { leaves: Float64Array });

const FURTHER_PARTS = [
  "network",
  "linearLeaves",
  "hashes",
  "combinations",
  "hyperplanes",
  "rowOffset",
  "missingCodes",
] as const;

const layout: Layout<FlatModel> = {
  isIn: factsLayout.isIn,
  write(sections, model) {
    const { network, linearLeaves, hashes, combinations, hyperplanes } = model;
    factsLayout.write(sections, { ...model, needs: FURTHER_PARTS.filter((name) => model[name]) });
    forestLayout.write(sections, model.forest);
    if (network) networkLayout.write(sections, network);
    if (linearLeaves) linearLeavesLayout.write(sections, linearLeaves);
    if (hyperplanes) hyperplanesLayout.write(sections, hyperplanes);
    if (hashes) hashesLayout.write(sections, hashes);
    if (model.covers) coversLayout.write(sections, { leaves: model.covers });
    if (combinations) {
      tablesLayout.write(sections, combinations);
      combinedForestLayout.write(sections, combinations.forest);
    }
  },
  read(sections) {
    const { needs, ...facts } = factsLayout.read(sections);
    const model: FlatModel = { ...facts, forest: forestLayout.read(sections) };
    for (const name of new Set(needs)) {
      if (name === "network") model.network = networkLayout.read(sections);
      else if (name === "linearLeaves") model.linearLeaves = linearLeavesLayout.read(sections);
      else if (name === "hyperplanes") model.hyperplanes = hyperplanesLayout.read(sections);
      else if (name === "hashes") model.hashes = hashesLayout.read(sections);
      else if (name === "combinations") {
        model.combinations = { ...tablesLayout.read(sections), forest: combinedForestLayout.read(sections) };
      } else if (name !== "rowOffset" && name !== "missingCodes") throw unknownPart(name);
    }
    if (coversLayout.isIn(sections)) model.covers = coversLayout.read(sections).leaves;
    return model;
  },
};

export const modelPart = definePart({
  key: "model",
  layout,
  check: checkModel,
  description: {
    model: z.object({
      format: z.string(),
      kind: z.string(),
      trees: z.int(),
      sparse: z.boolean().optional().describe("Whether an input of 0 is missing to it"),
      offset: z.string().optional().describe("The feature that is added to its score"),
      exposure: z.string().optional().describe("The feature whose logarithm is added to its score"),
      checked: checkedSchema
        .optional()
        .describe("Present if pack found it to agree with the user's own predictions"),
    }),
  },
  describe(model, { features }) {
    const { offset: _, rowOffset, ...facts } = model;
    const added = rowOffset && {
      [rowOffset.isExposure ? "exposure" : "offset"]: features[rowOffset.feature].name,
    };
    return { model: { ...facts, ...added, trees: treesOf(model).treeRoots.length } };
  },
});

function unknownPart(name: string): ElsewiseError {
  const message = `The bundle's model needs a part, ${quote(name)}, that this release cannot read. Upgrade Elsewise, or pack it anew.`;
  return new ElsewiseError("invalid-bundle", "bundle", message);
}
