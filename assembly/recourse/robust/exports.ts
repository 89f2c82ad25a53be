// The curvature of a classifier's loss, and the worst that the models near it make of a row.
import { Vec } from "../../core/memory";
import { Model } from "../../model/model";
import { Problem } from "../problem/problem";
import { Adversary } from "./adversary";
import { addHessian, lossOf } from "./curvature";
import { LastLayer } from "./last-layer";

export function createLastLayer(
  model: Model,
  columnCount: i32,
  features: Vec<i32>,
  constants: Vec<f64>,
  entries: Vec<f64>,
): LastLayer {
  return new LastLayer(model, columnCount, features, constants, entries);
}

/** Adds a row to a Hessian, and gives its loss, or 0 if its class is −1. */
export function addCurvature(layer: LastLayer, row: Vec<f64>, label: i32, hessian: Vec<f64>): f64 {
  layer.model.predict(row);
  layer.read(row);
  addHessian(layer, hessian);
  return label < 0 ? 0 : lossOf(layer, label);
}

export function createAdversary(layer: LastLayer, hessian: Vec<f64>): Adversary {
  return new Adversary(layer, hessian);
}

export function adversarySteps(adversary: Adversary): f64 {
  return adversary.steps;
}

export function oppose(adversary: Adversary, epsilon: f64, ridge: f64, output: i32, least: f64): void {
  adversary.oppose(epsilon, ridge, output, least);
}

export function worstMargin(adversary: Adversary, row: Vec<f64>): f64 {
  return adversary.marginAt(row);
}

export function worstTangent(adversary: Adversary, row: Vec<f64>, cut: Vec<f64>): void {
  adversary.tangentAt(row, cut);
}

export function setAdversary(problem: Problem, adversary: Adversary | null): void {
  problem.adversary = adversary;
}
