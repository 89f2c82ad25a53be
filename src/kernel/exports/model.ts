import type { Family, Link } from "../../../assembly/abi.ts";
import type { F64Ptr, I32Ptr, ModelPtr, Ptr } from "./pointers.ts";

/** What assembly/model/exports.ts exports. */
export interface ModelExports {
  createGrid(featureCount: number, cutCounts: I32Ptr, cuts: F64Ptr): Ptr<"Grid">;
  createForest(
    grid: Ptr<"Grid">,
    splitCount: number,
    splitFeatures: I32Ptr,
    splitKinds: I32Ptr,
    splitCuts: I32Ptr,
    sets: I32Ptr,
    treeCount: number,
    roots: I32Ptr,
    outputs: I32Ptr,
    nodeCount: number,
    nodes: I32Ptr,
    leafWidth: number,
    leafValues: F64Ptr,
  ): Ptr<"Forest">;
  createModel(
    forest: Ptr<"Forest">,
    family: Family,
    link: Link,
    steepness: number,
    single: boolean,
    scoreCount: number,
    starts: F64Ptr,
    scale: number,
    offsets: F64Ptr,
  ): ModelPtr;
  addNetwork(
    model: ModelPtr,
    numeric: I32Ptr,
    layerCount: number,
    widths: I32Ptr,
    activations: I32Ptr,
    weights: F64Ptr,
    biases: F64Ptr,
  ): void;
  createTerms(
    model: ModelPtr,
    starts: I32Ptr,
    features: I32Ptr,
    firstLevels: I32Ptr,
    weights: F64Ptr,
    levels: F64Ptr,
  ): Ptr<"Terms">;
  addHyperplanes(
    model: ModelPtr,
    count: number,
    terms: Ptr<"Terms">,
    thresholds: F64Ptr,
    missingLeft: I32Ptr,
  ): void;
  addLinearLeaves(model: ModelPtr, constants: F64Ptr, terms: Ptr<"Terms">): void;
  addCombinations(
    model: ModelPtr,
    forest: Ptr<"Forest">,
    hashes: I32Ptr,
    partStarts: I32Ptr,
    partKinds: I32Ptr,
    partSubjects: I32Ptr,
    keyStarts: I32Ptr,
    keys: I32Ptr,
    codes: I32Ptr,
  ): void;
  modelScores(model: ModelPtr): F64Ptr;
  modelOutputs(model: ModelPtr): F64Ptr;
  predict(model: ModelPtr, row: F64Ptr): number;
  locateRow(model: ModelPtr, row: F64Ptr, cells: I32Ptr): void;
  concludePrediction(model: ModelPtr): void;
  topClass(model: ModelPtr): number;
  gradient(model: ModelPtr, row: F64Ptr, weights: F64Ptr, slopes: F64Ptr, entries: F64Ptr): void;

  createRegionLayout(model: ModelPtr): Ptr<"RegionLayout">;
  encloseLatest(layout: Ptr<"RegionLayout">, model: ModelPtr, region: I32Ptr): void;
  findLeaves(model: ModelPtr, row: F64Ptr, leaves: I32Ptr): void;
}
