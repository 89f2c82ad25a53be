// Building a model, and predicting with it.

import { Family, Link } from "../core/abi";
import { Records, Vec } from "../core/memory";
import { Combinations } from "./combinations";
import { Forest, Node } from "./forest";
import { Grid } from "./grid";
import { Hyperplanes } from "./hyperplanes";
import { LinearLeaves } from "./linear-leaves";
import { Model } from "./model";
import { Network } from "./network";
import { RegionLayout } from "./regions";
import { RowOffset } from "./row-offset";
import { Terms } from "./terms";

export function createGrid(featureCount: i32, cutCounts: Vec<i32>, cuts: Vec<f64>): Grid {
  return new Grid(featureCount, cutCounts, cuts);
}

export function createForest(
  grid: Grid,
  splitCount: i32,
  splitFeatures: Vec<i32>,
  splitKinds: Vec<i32>,
  splitCuts: Vec<i32>,
  sets: Vec<u32>,
  treeCount: i32,
  roots: Vec<i32>,
  outputs: Vec<i32>,
  nodeCount: i32,
  nodes: Records<Node>,
  leafWidth: i32,
  leafValues: Vec<f64>,
): Forest {
  return new Forest(
    grid,
    splitCount,
    splitFeatures,
    splitKinds,
    splitCuts,
    sets,
    treeCount,
    roots,
    outputs,
    nodeCount,
    nodes,
    leafWidth,
    leafValues,
  );
}

export function createModel(
  forest: Forest,
  family: Family,
  link: Link,
  steepness: f64,
  single: bool,
  scoreCount: i32,
  starts: Vec<f64>,
  scale: f64,
  offsets: Vec<f64>,
): Model {
  return new Model(forest, family, link, steepness, single, scoreCount, starts, scale, offsets);
}

export function addRowOffset(model: Model, feature: i32, isExposure: bool): void {
  model.rowOffset = new RowOffset(feature, isExposure, model.starts[0]);
}

export function addNetwork(
  model: Model,
  numeric: Vec<i32>,
  layerCount: i32,
  widths: Vec<i32>,
  activations: Vec<i32>,
  weights: Vec<f64>,
  biases: Vec<f64>,
): void {
  model.network = new Network(model.forest.grid, numeric, layerCount, widths, activations, weights, biases);
}

export function createTerms(
  model: Model,
  starts: Vec<i32>,
  features: Vec<i32>,
  firstLevels: Vec<i32>,
  weights: Vec<f64>,
  levels: Vec<f64>,
): Terms {
  return new Terms(model.forest.grid, starts, features, firstLevels, weights, levels);
}

export function addHyperplanes(
  model: Model,
  count: i32,
  terms: Terms,
  thresholds: Vec<f64>,
  missingLeft: Vec<i32>,
): void {
  model.hyperplanes = new Hyperplanes(model.forest, count, terms, thresholds, missingLeft);
}

/** Comes after the model's hyperplanes, if it has any. */
export function addLinearLeaves(model: Model, constants: Vec<f64>, terms: Terms): void {
  model.linearLeaves = new LinearLeaves(model.forest, model.hyperplanes, constants, terms);
}

export function addCombinations(
  model: Model,
  forest: Forest,
  hashes: Vec<i32>,
  partStarts: Vec<i32>,
  partKinds: Vec<i32>,
  partSubjects: Vec<i32>,
  keyStarts: Vec<i32>,
  keys: Vec<u64>,
  codes: Vec<i32>,
): void {
  model.combinations = new Combinations(
    forest,
    model.forest.grid.featureCount,
    hashes,
    partStarts,
    partKinds,
    partSubjects,
    keyStarts,
    keys,
    codes,
  );
}

export function modelScores(model: Model): Vec<f64> {
  return model.scores;
}

export function modelOutputs(model: Model): Vec<f64> {
  return model.outputs;
}

/** Gives the most probable class, and leaves the rest in the model's scores and outputs. */
export function predict(model: Model, row: Vec<f64>): i32 {
  model.predict(row);
  return model.topClass();
}

export function locateRow(model: Model, row: Vec<f64>, cells: Vec<i32>): void {
  model.forest.grid.locate(row, cells);
}

export function concludePrediction(model: Model): void {
  model.conclude();
}

export function topClass(model: Model): i32 {
  return model.topClass();
}

export function gradient(
  model: Model,
  row: Vec<f64>,
  weights: Vec<f64>,
  slopes: Vec<f64>,
  entries: Vec<f64>,
): void {
  model.gradient(row, weights, slopes, entries);
}

export function createRegionLayout(model: Model): RegionLayout {
  return new RegionLayout(model.forest);
}

/** Writes the region that holds the row that the model last predicted. */
export function encloseLatest(layout: RegionLayout, model: Model, region: Vec<i32>): void {
  layout.enclose(model.cells, region);
}

/** Writes the node of the leaf that the row last predicted reaches in each oblique tree. */
export function findLeaves(model: Model, row: Vec<f64>, leaves: Vec<i32>): void {
  for (let tree = 0; tree < model.forest.treeCount; tree++)
    leaves[tree] = model.planes.leafOf(tree, row, model.cells);
}
