// Prunes a flat forest until every leaf holds enough rows, as an adversarial random forest does (Watson et al. 2023).
// A branch with too few gives way to its sibling, whose leaves then take its rows as well.
import { LEAF, SplitKind } from "../../../../assembly/core/abi.ts";
import { type FlatForest, setWords, startsOf, unorderedFeatures } from "../../../kernel/layout.ts";
import type { Feature } from "../../../table/feature.ts";
import type { Routes } from "./routing.ts";

/** How many rows pass through each node. */
export function countRows({ nodes }: FlatForest, routes: Routes): Int32Array {
  const counts = new Int32Array(nodes.length / 2);
  for (const leaves of routes) for (const leaf of leaves) counts[leaf]++;
  for (let node = counts.length - 1; node >= 0; node--) {
    if (nodes[2 * node] !== LEAF) counts[node] = counts[node + 1] + counts[nodes[2 * node + 1]];
  }
  return counts;
}

/** The first `treeCount` trees, pruned. The leaves are numbered in order, and each has the one value 0. */
export function prune(
  forest: FlatForest,
  counts: Int32Array,
  least: number,
  treeCount = Infinity,
): FlatForest {
  const nodes: number[] = [];
  let leafCount = 0;

  function emit(node: number): number {
    const [split, right] = [forest.nodes[2 * node], forest.nodes[2 * node + 1]];
    const ample = split === LEAF ? [] : [node + 1, right].filter((child) => counts[child] >= least);
    if (ample.length === 1) return emit(ample[0]);
    const at = nodes.length;
    if (ample.length === 0) {
      nodes.push(LEAF, leafCount++);
    } else {
      nodes.push(split, 0);
      emit(node + 1);
      nodes[at + 1] = emit(right);
    }
    return at / 2;
  }

  const treeRoots = forest.treeRoots.slice(0, treeCount).map((root) => emit(root));
  return {
    ...forest,
    treeRoots,
    treeOutputs: new Int32Array(treeRoots.length),
    nodes: Int32Array.from(nodes),
    leafWidth: 1,
    leafValues: new Float64Array(leafCount),
  };
}

/** The same trees, without the splits and the thresholds that none of them uses. */
export function compact(forest: FlatForest, features: readonly Feature[]): FlatForest {
  const { nodes, cutCounts, splitFeatures, splitKinds, splitCuts } = forest;
  const used = Int32Array.from(new Set(nodes.filter((split, at) => at % 2 === 0 && split !== LEAF))).sort();
  const places = new Map(Array.from(used, (split, place) => [split, place]));
  const starts = startsOf(Array.from(cutCounts));
  const own = features.map((_, f) => forest.cuts.subarray(starts[f], starts[f + 1]));
  // A set has a bit for each cell, so its feature keeps them all.
  const cuts = unorderedFeatures(forest).map((unordered, f) =>
    unordered || features[f].type === "category" ? Array.from(own[f]) : [],
  );
  const sets: number[] = [];

  /** Splits come in ascending order. One whose cut is past the last only sets missing values apart. */
  function newCut(split: number): number {
    const [f, cut] = [splitFeatures[split], splitCuts[split]];
    if (splitKinds[split] === SplitKind.Set) {
      const words = forest.sets.subarray(cut, cut + setWords(cutCounts[f]));
      return sets.push(...words) - words.length;
    }
    if (cut === cutCounts[f]) return cuts[f].length;
    if (cuts[f].at(-1) !== own[f][cut]) cuts[f].push(own[f][cut]);
    return cuts[f].length - 1;
  }

  const newCuts = used.map(newCut);
  return {
    ...forest,
    cutCounts: Int32Array.from(cuts, ({ length }) => length),
    cuts: Float64Array.from(cuts.flat()),
    splitFeatures: used.map((split) => splitFeatures[split]),
    splitKinds: used.map((split) => splitKinds[split]),
    splitCuts: newCuts,
    sets: Int32Array.from(sets),
    nodes: nodes.map((word, at) => (at % 2 === 0 ? (places.get(word) ?? LEAF) : word)),
  };
}
