// The document that `dump_model` gives, in which trees are nested objects.
import * as z from "zod";
import type { SourceNode } from "../../source.ts";
import { checkLimit, unsupported } from "../refusals.ts";
import {
  type ColumnInfo,
  damaged,
  type LightgbmFile,
  pandasSchema,
  parse,
  parseVersion,
  SAVE_LIGHTGBM,
} from "./file.ts";
import { categorySplit, leaf, MISSING_TYPES, numberSplit } from "./nodes.ts";

const infoSchema = z.object({ min_value: z.number(), max_value: z.number(), values: z.array(z.int()) });

const documentSchema = z.object({
  num_tree_per_iteration: z.int().min(0),
  objective: z.string().optional(),
  average_output: z.boolean().optional(),
  feature_names: z.array(z.string()),
  feature_infos: z.record(z.string(), infoSchema).default({}),
  pandas_categorical: pandasSchema,
  tree_info: z.array(z.object({ tree_structure: z.unknown() })),
});

export function parseDump(document: unknown): LightgbmFile {
  const stated = parse(z.object({ version: z.string().optional() }), document, "the file").version;
  const version = parseVersion(stated);
  const file = parse(documentSchema, document, "the file");
  if (file.average_output === undefined) {
    throw unsupported(
      `The model file comes from dump_model in LightGBM before 2.2.3, which leaves out the objective. Save it with ${SAVE_LIGHTGBM}.`,
    );
  }
  checkLimit("trees", file.tree_info.length);
  const infos = new Map(Object.entries(file.feature_infos));
  const readTree = treeReader(file.feature_names.length);
  return {
    version,
    objective: file.objective,
    treesPerRound: file.num_tree_per_iteration,
    averaged: file.average_output,
    names: file.feature_names,
    infos: file.feature_names.map((name) => toInfo(infos.get(name))),
    pandasCategories: file.pandas_categorical,
    trees: file.tree_info.map(({ tree_structure: root }, index) => readTree(root, `tree ${index}`, 0)),
  };
}

function toInfo(info?: z.infer<typeof infoSchema>): ColumnInfo | undefined {
  if (!info) return undefined;
  const { min_value: min, max_value: max, values: codes } = info;
  return codes.length > 0 ? { kind: "category", codes } : { kind: "number", min, max };
}

function treeReader(inputCount: number): (node: unknown, tree: string, depth: number) => SourceNode {
  const input = z.int().min(0).lt(inputCount);
  const leafSchema = z.object({
    leaf_value: z.number(),
    leaf_count: z.unknown().optional(),
    leaf_const: z.number().optional(),
    leaf_features: z.array(input).default([]),
    leaf_coeff: z.array(z.number()).default([]),
  });
  const splitSchema = z.object({
    split_feature: input,
    decision_type: z.enum(["<=", "=="]),
    threshold: z.union([z.number(), z.string()]),
    default_left: z.boolean(),
    missing_type: z.enum(MISSING_TYPES),
    left_child: z.unknown(),
    right_child: z.unknown(),
  });
  let nodes = 0;

  return function read(node, tree, depth): SourceNode {
    checkLimit("levels in a tree", depth);
    checkLimit("nodes", ++nodes);
    if (!("split_feature" in Object(node))) {
      const {
        leaf_value,
        leaf_count,
        leaf_const: constant,
        leaf_features,
        leaf_coeff,
      } = parse(leafSchema, node, tree);
      if (constant === undefined) return leaf(leaf_value, leaf_count);
      return leaf(leaf_value, leaf_count, { constant, inputs: leaf_features, weights: leaf_coeff });
    }
    const split = parse(splitSchema, node, tree);
    const { threshold } = split;
    const left = read(split.left_child, tree, depth + 1);
    const branch = { input: split.split_feature, left, right: read(split.right_child, tree, depth + 1) };
    if (split.decision_type === "==") return categorySplit(branch, parseCodes(String(threshold), tree));
    if (typeof threshold !== "number") throw damaged(`${tree} has text for a threshold`);
    return numberSplit(branch, threshold, split.missing_type, split.default_left);
  };
}

/** The text is like `0||3||4`. */
function parseCodes(text: string, tree: string): number[] {
  const codes = text.split("||");
  if (codes.every((code) => /^\d{1,10}$/.test(code))) return codes.map(Number);
  throw damaged(`${tree} has a category that is not a code`);
}
