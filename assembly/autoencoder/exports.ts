// The forest autoencoder: encoding, its three decoders, and its density.
import { Records, Vec } from "../core/memory";
import { Forest, Node } from "../model/forest";
import { RegionLayout } from "../model/regions";
import { Lattice } from "../recourse/problem/lattice";
import { Accord } from "./accord";
import { Columns } from "./columns";
import { Density } from "./density";
import { Encoder } from "./encoder";
import { Lasso } from "./lasso";
import { Neighbours } from "./neighbours";
import { Relabelled } from "./relabelled";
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

export function createAccord(sample: Sample, sorted: Vec<f64>): Accord {
  return new Accord(new Columns(sample, new RegionLayout(sample.encoder.forest), sorted));
}

export function createRelabelled(
  encoder: Encoder,
  accord: Accord,
  axes: Vec<i32>,
  thresholds: Vec<f64>,
): Relabelled {
  return new Relabelled(encoder.forest, accord, axes, thresholds);
}

export function decodeByRelabelling(relabelled: Relabelled, code: Vec<f64>, row: Vec<f64>): void {
  relabelled.decode(code, row);
}

export function createLasso(neighbours: Neighbours, accord: Accord, eigenvalues: Vec<f64>): Lasso {
  return new Lasso(neighbours, accord, eigenvalues);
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
  patchCount: i32,
  centres: Vec<f64>,
  spreads: Vec<f64>,
): Density {
  const density = new Density(sample, treeCount, roots, nodes, patchCount, centres, spreads);
  density.learn(heldOut);
  return density;
}

export function logDensity(density: Density, row: Vec<f64>): f64 {
  return density.score(row);
}

export function patchCentre(density: Density, patch: i32, row: Vec<f64>): void {
  density.writeCentre(patch, row);
}
