// The forest autoencoder: encoding, its three decoders, and its density.
import { Records, Vec } from "../core/memory";
import { Forest, Node } from "../model/forest";
import { RegionLayout } from "../model/regions";
import { Lattice } from "../recourse/problem/lattice";
import { Density } from "./density";
import { Encoder } from "./encoder";
import { Lasso } from "./lasso";
import { LeafIntersection } from "./leaf-intersection";
import { Neighbours } from "./neighbours";
import { Relabelled } from "./relabelled";
import { Representatives } from "./representatives";
import { Sample } from "./sample";

export function createEncoder(forest: Forest): Encoder {
  return new Encoder(forest);
}

export function encodeRow(encoder: Encoder, row: Vec<f64>, code: Vec<f64>): void {
  encoder.encode(row, code);
}

export function routeRow(encoder: Encoder, row: Vec<f64>, leaves: Vec<i32>): void {
  encoder.route(row, leaves);
}

export function createSample(
  encoder: Encoder,
  rulers: Vec<f64>,
  codes: Vec<f64>,
  levels: Vec<i32>,
  count: i32,
  entries: Vec<f64>,
): Sample {
  return new Sample(encoder, new Lattice(encoder.forest.grid, rulers, codes), levels, count, entries);
}

export function createNeighbours(sample: Sample): Neighbours {
  return new Neighbours(sample);
}

export function decodeByNeighbours(neighbours: Neighbours, code: Vec<f64>, count: i32, row: Vec<f64>): void {
  neighbours.decode(code, count, row);
}

export function createLeafIntersection(sample: Sample, sorted: Vec<f64>): LeafIntersection {
  return new LeafIntersection(new Representatives(sample, new RegionLayout(sample.encoder.forest), sorted));
}

export function createRelabelled(
  encoder: Encoder,
  intersection: LeafIntersection,
  axes: Vec<i32>,
  thresholds: Vec<f64>,
): Relabelled {
  return new Relabelled(encoder.forest, intersection, axes, thresholds);
}

export function decodeByRelabelling(relabelled: Relabelled, code: Vec<f64>, row: Vec<f64>): void {
  relabelled.decode(code, row);
}

export function createLasso(
  neighbours: Neighbours,
  intersection: LeafIntersection,
  eigenvalues: Vec<f64>,
): Lasso {
  return new Lasso(neighbours, intersection, eigenvalues);
}

export function decodeByLasso(lasso: Lasso, code: Vec<f64>, row: Vec<f64>): void {
  lasso.decode(code, row);
}

export function createDensity(
  sample: Sample,
  heldOut: i32,
  treeCount: i32,
  roots: Vec<i32>,
  nodes: Records<Node>,
  leafCount: i32,
  centres: Vec<f64>,
  spreads: Vec<f64>,
): Density {
  const density = new Density(sample, treeCount, roots, nodes, leafCount, centres, spreads);
  density.learn(heldOut);
  return density;
}

export function logDensity(density: Density, row: Vec<f64>): f64 {
  return density.score(row);
}

export function coarseLeafCentre(density: Density, leaf: i32, row: Vec<f64>): void {
  density.writeCentre(leaf, row);
}
