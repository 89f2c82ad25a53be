// The curvature of a classifier's loss, and the worst that the models near it make of a row.
import { Vec } from "../../core/memory";
import { Model } from "../../model/model";
import { addHessian, lossOf } from "./curvature";
import { LastLayer } from "./last-layer";
import { WorstCase } from "./worst-case";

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

export function createWorstCase(layer: LastLayer, hessian: Vec<f64>): WorstCase {
  return new WorstCase(layer, hessian);
}

export function worstCaseSteps(worstCase: WorstCase): f64 {
  return worstCase.steps;
}

export function configureWorstCase(
  worstCase: WorstCase,
  epsilon: f64,
  ridge: f64,
  output: i32,
  least: f64,
): void {
  worstCase.configure(epsilon, ridge, output, least);
}

export function worstMargin(worstCase: WorstCase, row: Vec<f64>): f64 {
  return worstCase.marginAt(row);
}

export function worstTangent(worstCase: WorstCase, row: Vec<f64>, cut: Vec<f64>): void {
  worstCase.tangentAt(row, cut);
}
