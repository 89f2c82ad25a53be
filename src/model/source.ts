// What a reader makes of a model file: the model in its own columns, whatever library saved it.
import type { Link } from "../../assembly/core/abi.ts";
import type { Category } from "../table/feature.ts";

/** A column that the model takes. */
export interface ModelInput {
  /** The file's name for it, or `f0`, `f1`, … where the file has none. */
  name: string;
  /** Set where the model takes a category by its code, which is its place in `categories` if the file lists them. */
  categorical?: { categories?: Category[]; hashed?: HashedCategories };
  /** Set where the model cannot be given a fraction. A boolean is 0 or 1. */
  whole?: "integer" | "boolean";
}

/** Categories whose code is the hash of their text. */
export interface HashedCategories {
  /** The hashes that the file shows the model to know. */
  known: number[];
  /** Texts that the file has, of this input or another. */
  texts: string[];
}

/** Each input times its weight, added in order as doubles. */
export interface SourceSum {
  inputs: number[];
  weights: number[];
}

export interface SourceLeaf {
  kind: "leaf";
  /** What the leaf adds to the scores, from its tree's `output` on. All leaves of a model have as many. */
  values: number[];
  /** The weight of the training rows that reached it, where the file says. */
  cover?: number;
  /** What a linear leaf adds in place of `values`, unless one of its inputs is missing. */
  linear?: SourceSum & { constant: number };
}

/** A value goes left when it is at most `atMost`, compared as doubles: the reader folds the library's rounding in. */
export interface SourceThreshold {
  kind: "threshold";
  input: number;
  atMost: number;
  missingLeft: boolean;
  /** Values no farther from 0 than this go where missing ones do. */
  zeroBand?: number;
  left: SourceNode;
  right: SourceNode;
}

/** A category goes left when its code is listed, and any other goes right. */
export interface SourceSet {
  kind: "set";
  input: number;
  codes: number[];
  missingLeft: boolean;
  left: SourceNode;
  right: SourceNode;
}

/**
 * A row goes left when its sum is at most `atMost`, or if it lacks one of the numbers, when `missingLeft` says so.
 * In a model with these, a category whose level is missing brings 0 to every sum, even a leaf's; and there is no
 * network, combination or `zeroBand`.
 */
export interface SourceHyperplane extends SourceSum {
  kind: "hyperplane";
  atMost: number;
  missingLeft: boolean;
  left: SourceNode;
  right: SourceNode;
}

/** A test of one input. */
export type SourceTest = SourceThreshold | SourceSet;
export type SourceNode = SourceLeaf | SourceTest | SourceHyperplane;

/** A test without its children. */
export type SourceQuestion = Omit<SourceThreshold, "left" | "right"> | Omit<SourceSet, "left" | "right">;

/** A hashed input, or else a test and the side on which it counts as 1. */
export type SourcePart = { input: number } | { test: SourceQuestion; oneLeft: boolean };

/** A category that is made of several inputs. assembly/core/abi.ts says how its parts make a key. */
export interface SourceCombination {
  parts: SourcePart[];
  /** By key, codes from 0 up with no gap. Any other key is an unlisted category. */
  codes: Map<bigint, number>;
}

export interface SourceTree {
  /** The first score that the tree adds to. */
  output: number;
  root: SourceNode;
}

/** What one unit of a network's first layer reads from an input. */
export type SourceTerm =
  /** `(value - offset) * scale`, where a missing value is `fill`, or an error if there is none. */
  | { kind: "number"; input: number; offset: number; scale: number; fill?: number }
  /** A value for each code of a category, such as 1 for one code and 0 for the rest. NaN makes it an error. */
  | { kind: "category"; input: number; byCode: number[]; unlisted: number; missing: number };

export interface SourceLayer {
  /** A row for each output. */
  weights: number[][];
  biases: number[];
  activation: "identity" | "relu" | "tanh" | "sigmoid";
}

/** Dense layers whose last outputs are added to the scores. A linear model has one, without an activation. */
export interface SourceNetwork {
  terms: SourceTerm[];
  layers: SourceLayer[];
}

/**
 * Score `k` is `(start[k] + the trees' leaves, in order, + the network) * scale + offset[k]`. Every step outside
 * the network is rounded to the model's precision, so that a forest's equals the training library's to the last bit.
 */
export interface SourceModel {
  /** The library and version that saved the file, such as "XGBoost 3.1.0". */
  format: string;
  /** The kind of model in a few words, such as "boosted trees". */
  kind: string;
  /** Why the file may not predict quite as the model that it was made from. */
  caveat?: string;
  /** The number that it takes for missing, where the file says. */
  missing?: number;
  /** Whether the file has rounds after its best, which were left out. */
  stopsEarly?: boolean;
  inputs: ModelInput[];
  /** Whether the file names its inputs. If not, they match a table's columns by position. */
  named: boolean;
  /** The classes' names, where the file has them. */
  classes?: string[];
  link: Link;
  /** What the scores are multiplied by inside a sigmoid, where that is not 1. */
  steepness?: number;
  precision: "single" | "double";
  start: number[];
  scale: number;
  offset: number[];
  trees: SourceTree[];
  network?: SourceNetwork;
  /** Sets test these as further inputs, numbered after the others. */
  combinations?: SourceCombination[];
}

/** How a model's input is made from one of the user's features. */
export interface Binding {
  feature: number;
  /**
   * For a category, the input's value at each of its levels, then at an unlisted category, then at a missing
   * one: 1 or 0 for a one-hot column, or else a code. NaN is missing. Absent for a number, which goes in as it is.
   * A hashed category may have more levels than names.
   */
  levels?: number[];
}
