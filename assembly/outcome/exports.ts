import { Vec } from "../core/memory";
import { Perceptron } from "./perceptron";
import { Refit } from "./refit";

export function createPerceptron(
  inputCount: i32,
  depth: i32,
  width: i32,
  outputCount: i32,
  weights: Vec<f64>,
): Perceptron {
  return new Perceptron(inputCount, depth, width, outputCount, weights);
}

export function runPerceptron(network: Perceptron, inputs: Vec<f64>, head: i32, outputs: Vec<f64>): void {
  network.feed(inputs);
  outputs.copy(network.read(head), network.outputCount);
}

/** Writes the units of the last layer. */
export function runLayers(network: Perceptron, inputs: Vec<f64>, units: Vec<f64>): void {
  network.feed(inputs);
  units.copy(network.features.from(network.inputCount), network.width);
}

export function createRefit(quantiles: Perceptron, ranker: Perceptron | null): Refit {
  return new Refit(quantiles, ranker);
}

export function rankOutcome(
  refits: Vec<Refit>,
  count: i32,
  inputs: Vec<f64>,
  arm: i32,
  outcome: f64,
  scores: Vec<f64>,
): void {
  for (let i = 0; i < count; i++) scores[i] = refits[i].rank(inputs, arm, outcome);
}

export function shiftToArm(refits: Vec<Refit>, count: i32, arm: i32, shifts: Vec<f64>): void {
  for (let i = 0; i < count; i++) shifts[i] = refits[i].shift(arm);
}

export function shiftToDose(refits: Vec<Refit>, count: i32, inputs: Vec<f64>, shifts: Vec<f64>): void {
  for (let i = 0; i < count; i++) {
    refits[i].feed(inputs);
    shifts[i] = refits[i].shift(0);
  }
}

/** The refits' mean, for the treatment last shifted to. */
export function meanSlope(refits: Vec<Refit>, count: i32, inputs: Vec<f64>, arm: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += refits[i].slope(inputs, arm);
  return sum / count;
}
