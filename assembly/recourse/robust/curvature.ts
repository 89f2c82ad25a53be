// A row's log loss, and its Hessian in the last layer's weights (Turbal et al. 2025, Algorithm 1).
//
// Weights are numbered score after score. Under a softmax the loss is the cross-entropy, and under sigmoids the sum of
// each score's own. A symmetric matrix is kept as its lower triangle, line after line.
import { Link } from "../../core/abi";
import { triangular } from "../../core/cholesky";
import { Vec } from "../../core/memory";
import { addScaled } from "../../core/vectors";
import { softplus } from "../../model/link";
import { LastLayer } from "./last-layer";

/** The logarithm of the sum of e to all the logits but one. */
export function logSumExcept(logits: Vec<f64>, count: i32, excepted: i32): f64 {
  let top = -Infinity;
  for (let k = 0; k < count; k++) if (k !== excepted) top = max(top, logits[k]);
  let total: f64 = 0;
  for (let k = 0; k < count; k++) if (k !== excepted) total += Math.exp(logits[k] - top);
  return top + Math.log(total);
}

/** The latest row's loss, were this its class. */
export function lossOf(layer: LastLayer, label: i32): f64 {
  const count = layer.model.scoreCount;
  if (layer.model.link === Link.Softmax)
    return softplus(logSumExcept(layer.logits, count, label) - layer.logits[label]);
  let loss: f64 = 0;
  for (let k = 0; k < count; k++) {
    const isOwn = label === (count === 1 ? 1 : k);
    loss += softplus(isOwn ? -layer.logits[k] : layer.logits[k]);
  }
  return loss;
}

/** Adds the latest row's Hessian, which does not depend on its class. */
export function addHessian(layer: LastLayer, hessian: Vec<f64>): void {
  const count = layer.model.scoreCount;
  const logits = layer.logits;
  const isSoftmax = layer.model.link === Link.Softmax;
  const total = isSoftmax ? logSumExcept(logits, count, -1) : 0;
  for (let k = 0; k < count; k++) {
    // p(1 − p), from the odds so that it keeps its digits when p is near 1.
    const odds = Math.exp(-abs(logits[k] - (isSoftmax ? logSumExcept(logits, count, k) : 0)));
    addBlock(layer, hessian, k, k, odds / ((1 + odds) * (1 + odds)));
    for (let j = 0; j < k && isSoftmax; j++)
      addBlock(layer, hessian, k, j, -Math.exp(logits[k] - total + (logits[j] - total)));
  }
}

function addBlock(layer: LastLayer, hessian: Vec<f64>, score: i32, other: i32, factor: f64): void {
  const size = layer.size;
  const inputs = layer.inputs;
  const scaled = factor * layer.steepness * layer.steepness;
  for (let a = 0; a < size; a++) {
    if (inputs[a] === 0) continue;
    const line = hessian.from(triangular(score * size + a) + other * size);
    addScaled(line, inputs, scaled * inputs[a], score === other ? a + 1 : size);
  }
}
