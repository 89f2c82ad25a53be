import { FIRST_PLANE, LEAF, MAX_DEPTH, SplitKind } from "../../assembly/core/abi.ts";
import { type FlatForest, setWords } from "../kernel/layout.ts";
import type { CategoryFeature, Feature } from "../table/feature.ts";
import { ensure } from "./container.ts";

/** Checks everything that `FlatForest` promises. */
export function checkForest(
  forest: FlatForest,
  features: readonly Feature[],
  scoreCount: number,
  planeCount = 0,
): void {
  checkCuts(forest, features);
  checkSplits(forest, features);
  checkTrees(forest, scoreCount, planeCount);
}

function checkCuts({ cutCounts, cuts }: FlatForest, features: readonly Feature[]): void {
  ensure(cutCounts.length === features.length, "its model does not fit its features");
  let first = 0;
  features.forEach((feature, f) => {
    const own = cuts.subarray(first, first + cutCounts[f]);
    const inOrder =
      feature.type === "category"
        ? hasLevels(feature, own.length) && own.every((cut, level) => cut === level)
        : own.every((cut, i) => Number.isFinite(cut) && (i === 0 || cut > own[i - 1]));
    ensure(own.length === cutCounts[f] && inOrder, "a feature's thresholds are out of order");
    first += own.length;
  });
  ensure(first === cuts.length, "it has thresholds of no feature");
}

/** An open category may have levels that nothing names. */
function hasLevels({ categories, open }: CategoryFeature, count: number): boolean {
  return open ? count >= categories.length : count === categories.length;
}

function checkSplits(forest: FlatForest, features: readonly Feature[]): void {
  const { cutCounts, splitFeatures, splitKinds, splitCuts, sets } = forest;
  const count = splitFeatures.length;
  ensure(splitKinds.length === count && splitCuts.length === count, "its splits have the wrong size");
  for (let s = 0; s < count; s++) {
    const [f, kind, cut] = [splitFeatures[s], splitKinds[s], splitCuts[s]];
    ensure(f >= 0 && f < features.length && cut >= 0, "a split tests no feature");
    const isSet = kind === SplitKind.Set;
    const fits = isSet
      ? cut + setWords(cutCounts[f]) <= sets.length
      : kind in SplitKind && cut <= cutCounts[f] && features[f].type !== "category";
    ensure(fits, "a split lies outside its feature's cells");
    if (s === 0 || f > splitFeatures[s - 1]) continue;
    const alike = f === splitFeatures[s - 1] && isSet === (splitKinds[s - 1] === SplitKind.Set);
    ensure(alike && cut >= splitCuts[s - 1], "its splits are out of order");
  }
}

/** Reads the nodes as one preorder walk after another, so each belongs to one tree and none is its own ancestor. */
function checkTrees(forest: FlatForest, scoreCount: number, planeCount: number): void {
  const { treeRoots, treeOutputs, nodes, leafWidth, leafValues, splitFeatures } = forest;
  ensure(treeOutputs.length === treeRoots.length, "its trees have the wrong size");
  ensure(leafWidth <= scoreCount && leafValues.every(Number.isFinite), "a leaf's value is not a score");
  let next = 0;

  function walk(depth: number): void {
    ensure(2 * next + 1 < nodes.length && depth <= MAX_DEPTH, "a tree has no end");
    const split = nodes[2 * next];
    const link = nodes[2 * next++ + 1];
    if (split === LEAF) {
      ensure(link >= 0 && link + leafWidth <= leafValues.length, "a leaf has no values");
      return;
    }
    ensure(FIRST_PLANE - split < planeCount && split < splitFeatures.length, "a node has no split");
    walk(depth + 1);
    ensure(link === next, "a tree's nodes are out of order");
    walk(depth + 1);
  }

  treeRoots.forEach((root, tree) => {
    const output = treeOutputs[tree];
    ensure(root === next && output >= 0 && output + leafWidth <= scoreCount, "a tree is out of place");
    walk(0);
  });
  ensure(2 * next === nodes.length, "it has nodes of no tree");
}
