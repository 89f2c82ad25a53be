import * as z from "zod";
import { Link } from "../../assembly/core/abi.ts";
import { ElsewiseError, quote } from "../core/errors.ts";
import type { FlatForest, FlatModel } from "../kernel/layout.ts";
import { definePart, type Part } from "./part.ts";

const factsPart = definePart(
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
    /** The further parts that its scores depend on. Unlike other sections, an unknown one cannot be passed over. */
    needs: z.array(z.string()),
  }),
  {},
);

export const defineForest = (name: string): Part<FlatForest> =>
  definePart(name, z.object({ leafWidth: z.int().min(1) }), {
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

const forestPart = defineForest("forest");

const noFacts: z.ZodType<object> = z.object({});

const networkPart = definePart("network", noFacts, {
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

const linearLeavesPart = definePart("linearLeaves", noFacts, { constants: Float64Array, ...termArrays });

const hyperplanesPart = definePart("hyperplanes", noFacts, {
  thresholds: Float64Array,
  missingLeft: Int32Array,
  ...termArrays,
});

const hashesPart = definePart("hashes", noFacts, { features: Int32Array, byCell: Int32Array });

const tablesPart = definePart("combinations", noFacts, {
  partStarts: Int32Array,
  partKinds: Int32Array,
  partSubjects: Int32Array,
  keyStarts: Int32Array,
  keys: Int32Array,
  codes: Int32Array,
});

const combinedForestPart = defineForest("combinations.forest");

const coversPart = definePart("covers", noFacts, { leaves: Float64Array });

const FURTHER_PARTS = ["network", "linearLeaves", "hashes", "combinations", "hyperplanes"] as const;

export const modelPart: Part<FlatModel> = {
  isIn: factsPart.isIn,
  write(sections, model) {
    const { network, linearLeaves, hashes, combinations, hyperplanes } = model;
    factsPart.write(sections, { ...model, needs: FURTHER_PARTS.filter((name) => model[name]) });
    forestPart.write(sections, model.forest);
    if (network) networkPart.write(sections, network);
    if (linearLeaves) linearLeavesPart.write(sections, linearLeaves);
    if (hyperplanes) hyperplanesPart.write(sections, hyperplanes);
    if (hashes) hashesPart.write(sections, hashes);
    if (model.covers) coversPart.write(sections, { leaves: model.covers });
    if (combinations) {
      tablesPart.write(sections, combinations);
      combinedForestPart.write(sections, combinations.forest);
    }
  },
  read(sections) {
    const { needs, ...facts } = factsPart.read(sections);
    const model: FlatModel = { ...facts, forest: forestPart.read(sections) };
    for (const name of new Set(needs)) {
      if (name === "network") model.network = networkPart.read(sections);
      else if (name === "linearLeaves") model.linearLeaves = linearLeavesPart.read(sections);
      else if (name === "hyperplanes") model.hyperplanes = hyperplanesPart.read(sections);
      else if (name === "hashes") model.hashes = hashesPart.read(sections);
      else if (name === "combinations") {
        model.combinations = { ...tablesPart.read(sections), forest: combinedForestPart.read(sections) };
      } else throw unknownPart(name);
    }
    if (coversPart.isIn(sections)) model.covers = coversPart.read(sections).leaves;
    return model;
  },
};

function unknownPart(name: string): ElsewiseError {
  const message = `The bundle's model needs a part, ${quote(name)}, that this release cannot read. Upgrade Elsewise, or pack it anew.`;
  return new ElsewiseError("invalid-bundle", "bundle", message);
}
