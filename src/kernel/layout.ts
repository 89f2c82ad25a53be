// A model and its regions as flat arrays: what a bundle stores, and what the kernels read.
import { Activation, Family, FIRST_CLASS_LINK, type Link, SplitKind } from "../../assembly/core/abi.ts";

/** Trees over the user's features. assembly/model explains cells, splits and nodes. */
export interface FlatForest {
  /** How many thresholds cut each feature, and then all of them, ascending within a feature. */
  cutCounts: Int32Array;
  cuts: Float64Array;
  /** The distinct splits, ordered by feature and cut. All of a feature's splits are sets, or none is. */
  splitFeatures: Int32Array;
  splitKinds: Int32Array;
  splitCuts: Int32Array;
  sets: Int32Array;
  treeRoots: Int32Array;
  treeOutputs: Int32Array;
  /**
   * Two numbers a node, in preorder: its split and its right child, or `LEAF` and where its values start.
   * Hyperplane `p` is the split `FIRST_PLANE - p`.
   */
  nodes: Int32Array;
  leafWidth: number;
  leafValues: Float64Array;
}

/** Dense layers, as assembly/model/network.ts explains them. The last one has an output for each score. */
export interface FlatNetwork {
  /** 1 for a feature that is a number, and 0 for a category. */
  numeric: Int32Array;
  /** The features that must not be missing, since the model has nothing to fill in. */
  required: Int32Array;
  widths: Int32Array;
  activations: Int32Array;
  /** Layer after layer, a row for each input. The first layer's inputs are the cells. */
  weights: Float64Array;
  biases: Float64Array;
}

/** Weighted sums of the features, as assembly/model/terms.ts explains them. */
export interface FlatTerms {
  termStarts: Int32Array;
  termFeatures: Int32Array;
  termLevels: Int32Array;
  termWeights: Float64Array;
  levels: Float64Array;
}

/** A linear model for each of a forest's leaf values, as assembly/model/linear-leaves.ts explains them. */
export interface FlatLinearLeaves extends FlatTerms {
  constants: Float64Array;
}

/** The splits of oblique trees. A row goes left when a sum is at most its threshold. */
export interface FlatHyperplanes extends FlatTerms {
  thresholds: Float64Array;
  /** 1 where a row goes left if it lacks a number of the sum. */
  missingLeft: Int32Array;
}

/** The categories that a model knows by their hashes. */
export interface FlatHashes {
  features: Int32Array;
  /** A hash for each cell of every feature, and 0 where there is none. */
  byCell: Int32Array;
}

/** Trees over features and their combinations, as assembly/model/combinations.ts explains them. */
export interface FlatCombinations {
  /** Its features are the user's, and then the combinations. */
  forest: FlatForest;
  partStarts: Int32Array;
  partKinds: Int32Array;
  partSubjects: Int32Array;
  keyStarts: Int32Array;
  /** Two numbers a key, the low half first. Each combination's keys ascend. */
  keys: Int32Array;
  codes: Int32Array;
}

/** Score `k` is `(start[k] + leaves + network) * scale + offset[k]`, in the model's precision. */
export interface FlatModel {
  format: string;
  kind: string;
  link: Link;
  steepness: number;
  precision: "single" | "double";
  start: number[];
  scale: number;
  offset: number[];
  /** It may have no trees, and then only cuts the features into cells. */
  forest: FlatForest;
  network?: FlatNetwork;
  hyperplanes?: FlatHyperplanes;
  linearLeaves?: FlatLinearLeaves;
  hashes?: FlatHashes;
  combinations?: FlatCombinations;
  /** The weight of the training rows in each leaf, in the order of the leaves' values. No score depends on it. */
  covers?: Float64Array;
  /** Whether it was also trained on rows with features removed as missing. */
  counterfactual?: boolean;
  /** A feature that is added to its one score, as assembly/model/row-offset.ts explains it. */
  rowOffset?: { feature: number; isExposure: boolean };
  /** Whether zeros are missing to it. The forest has that in its splits. */
  sparse?: boolean;
  /** Whether some feature has a code that must reach it as missing. */
  missingCodes?: boolean;
  checked?: Checked;
}

/** How many of the user's own model's predictions a packed one was found to agree with. */
export interface Checked {
  rows: number;
  against: "values" | "probabilities" | "classes";
}

/** The regions of a forest that hold a row of a table, with neighbours side by side. */
export interface FlatRegions {
  count: number;
  /** How many rows the table had, and whether some of their regions were left out. */
  rows: number;
  thinned: boolean;
  /** As assembly/model/regions.ts lays them out, or for oblique trees the node of a leaf of each. */
  words: Int32Array;
  /** Each region's most probable class, and that class's probability or else the region's value. */
  classes: Int32Array;
  outputs: Float64Array;
}

export function familyOf({ forest, network, hyperplanes, linearLeaves, combinations }: FlatModel): Family {
  if (hyperplanes) return Family.Oblique;
  if (linearLeaves || combinations) return Family.Other;
  if (!network) return Family.Forest;
  const isAffine = network.widths.length === 1 && network.activations[0] === Activation.Identity;
  const isUncut = network.numeric.every((isNumber, f) => !isNumber || forest.cutCounts[f] === 0);
  return isAffine && isUncut && forest.treeRoots.length === 0 ? Family.Linear : Family.Other;
}

/** Whether a model is only trees that test one feature or combination at a time, with constant leaves. */
export function isStepwise({ network, hyperplanes, linearLeaves }: FlatModel): boolean {
  return !(network || hyperplanes || linearLeaves);
}

/** The forest that holds a model's trees. */
export function treesOf(model: FlatModel): FlatForest {
  return (model.combinations ?? model).forest;
}

/** The number of classes, or 0 for a model that gives a value. */
export function classCount({ link, start }: Pick<FlatModel, "link" | "start">): number {
  return link >= FIRST_CLASS_LINK ? Math.max(2, start.length) : 0;
}

/** A feature with this many cuts has a cell on each side of every cut, and one for missing values. */
export function cellCount(cuts: number): number {
  return cuts + 2;
}

/** Each feature's first cell, and then the number of cells. */
export function cellStarts({ cutCounts }: FlatForest): number[] {
  const starts = [0];
  for (const cuts of cutCounts) starts.push(starts[starts.length - 1] + cellCount(cuts));
  return starts;
}

/** Where each of some runs starts when they are laid end to end, and then their whole length. */
export function startsOf(lengths: readonly number[]): Int32Array {
  const starts = new Int32Array(lengths.length + 1);
  for (const [at, length] of lengths.entries()) starts[at + 1] = starts[at] + length;
  return starts;
}

/** The words of a set with a bit for each of a feature's cells. */
export function setWords(cuts: number): number {
  return Math.ceil(cellCount(cuts) / 32);
}

/** Which features are tested by sets, and not by cuts. */
export function unorderedFeatures({ cutCounts, splitFeatures, splitKinds }: FlatForest): boolean[] {
  const unordered = Array.from(cutCounts, () => false);
  splitKinds.forEach((kind, split) => {
    if (kind === SplitKind.Set) unordered[splitFeatures[split]] = true;
  });
  return unordered;
}

/** Each feature's first word in a region, and then the words of a whole one. */
export function regionOffsets(forest: FlatForest): number[] {
  const offsets = [0];
  unorderedFeatures(forest).forEach((unordered, f) => {
    offsets.push(offsets[f] + (unordered ? setWords(forest.cutCounts[f]) : 2));
  });
  return offsets;
}

/** The words of one of a model's regions. */
export function regionWidth({ forest, hyperplanes }: FlatModel): number {
  return hyperplanes ? forest.treeRoots.length : regionOffsets(forest)[forest.cutCounts.length];
}

/** Whether a model's trees part the space into regions, each with one prediction, that a search can go through. */
export function hasRegions(model: FlatModel): boolean {
  const family = familyOf(model);
  return !model.rowOffset && (family === Family.Forest || family === Family.Oblique);
}
