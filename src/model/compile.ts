// Rewrites a model from its own columns into the user's features. A split on `Housing_own`, or on a code for
// `Housing`, becomes a set of Housing's categories, so nothing after this knows how they were encoded.
import { cellStarts, type FlatForest, type FlatHashes, type FlatModel } from "../kernel/layout.ts";
import type { Feature } from "../table/feature.ts";
import { compileCombinations } from "./compile-combinations.ts";
import { compileCovers } from "./compile-covers.ts";
import { compileForest } from "./compile-forest.ts";
import { compileNetwork } from "./compile-network.ts";
import { compileHyperplanes, compileLinearLeaves } from "./compile-sums.ts";
import type { Binding, SourceModel } from "./source.ts";

export function compileModel(
  source: SourceModel,
  features: readonly Feature[],
  bindings: readonly Binding[],
): FlatModel {
  const { format, kind, link, steepness = 1, precision, start, scale, offset } = source;
  const facts = { format, kind, link, steepness, precision, start, scale, offset };
  const model: FlatModel = { ...facts, ...compileTrees(source, features.length, bindings) };
  if (source.network) model.network = compileNetwork(source.network, model.forest, features, bindings);
  const hashed = bindings.filter((_, input) => source.inputs[input].categorical?.hashed);
  if (hashed.length > 0) model.hashes = compileHashes(hashed, model.forest);
  return model;
}

function compileTrees(
  { trees, combinations }: SourceModel,
  featureCount: number,
  bindings: readonly Binding[],
): Pick<FlatModel, "forest" | "hyperplanes" | "linearLeaves" | "combinations" | "covers"> {
  if (combinations) return compileCombinations(trees, combinations, featureCount, bindings);
  const { forest, leaves, planes } = compileForest(trees, bindings, [], featureCount);
  const isPlain = trees.length > 0 && planes.length === 0 && !leaves.some(({ linear }) => linear);
  // A search of oblique trees takes their sums as linear in every category, so none may be missing to them.
  const summed = planes.length > 0 ? bindings.map(withMissingAsZero) : bindings;
  return {
    forest,
    covers: isPlain ? compileCovers(trees, leaves) : undefined,
    ...(planes.length > 0 && { hyperplanes: compileHyperplanes(planes, summed) }),
    ...(leaves.some(({ linear }) => linear) && { linearLeaves: compileLinearLeaves(leaves, summed) }),
  };
}

function withMissingAsZero({ feature, levels }: Binding): Binding {
  return { feature, levels: levels?.map((level) => level || 0) };
}

function compileHashes(hashed: readonly Binding[], forest: FlatForest): FlatHashes {
  const starts = cellStarts(forest);
  const byCell = new Int32Array(starts[forest.cutCounts.length]);
  for (const { feature, levels = [] } of hashed) byCell.set(levels, starts[feature]);
  return { features: Int32Array.from(hashed, ({ feature }) => feature), byCell };
}
