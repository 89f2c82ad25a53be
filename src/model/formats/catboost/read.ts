import type { SourceModel } from "../../source.ts";
import { nodesOf } from "../nodes.ts";
import { Columns } from "./columns.ts";
import { Conditions } from "./conditions.ts";
import { damaged, parseFile } from "./file.ts";
import { readObjective } from "./objective.ts";
import { readTrees } from "./trees.ts";

/** Reads the document that `save_model` writes with `format="json"`, or that a .cbm file has been rewritten as. */
export function readCatboost(document: unknown): SourceModel {
  const file = parseFile(document);
  const columns = new Columns(file.features_info);
  const conditions = new Conditions(file, columns);
  const { roots, width } = readTrees(file, conditions);
  const { scores, ...objective } = readObjective(file.model_info, width);
  if (scores < width)
    for (const node of nodesOf(roots)) if (node.kind === "leaf") node.values.length = scores;
  const zeros = new Array<number>(width).fill(0);
  const [scale, bias] = file.scale_and_bias;
  const offset = typeof bias === "number" ? zeros.map(() => bias) : bias.length > 0 ? bias : zeros;
  if (offset.length !== width) throw damaged(`it has ${width} scores, but ${offset.length} biases`);

  const release = /Branch: (?:tags\/)?v(\d+(?:\.\d+)+)/.exec(file.model_info.catboost_version_info)?.[1];
  const { combinations } = conditions;
  return {
    format: release ? `CatBoost ${release}` : "CatBoost",
    kind: combinations.length > 0 ? "boosted trees over combined categories" : "boosted trees",
    ...columns.describe(),
    ...objective,
    precision: "double",
    start: zeros.slice(0, scores),
    scale,
    offset: offset.slice(0, scores),
    trees: roots.map((root) => ({ output: 0, root })),
    ...(combinations.length > 0 && { combinations }),
  };
}
