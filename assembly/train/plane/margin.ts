// A start for the search of a hyperplane: a sparse one that parts the rows by a wide margin. It lowers their squared
// hinge loss, weighted by regret, plus a penalty on the weights' sizes. Each step is Newton's, in one weight and the
// constant together, since the terms are not centred on the rows.
import { Vec } from "../../core/memory";
import { softThreshold } from "../soft-threshold";
import { RegretSample } from "./regret-sample";

const MOST_SWEEPS = 30;
/** Descent ends when a sweep gains less than this share of the rows' regret. */
const PRECISION: f64 = 1e-4;
/** Added to each curvature as a share of the rows' regret, so that a step stays short where few of them bear on it. */
const DAMPING: f64 = 1e-3;

/** `sparsity` is the penalty as a share of the rows' regret. */
export function fitMargin(sample: RegretSample, sparsity: f64): void {
  let total: f64 = 0;
  for (let i = 0; i < sample.count; i++) total += abs(sample.regrets[i]);
  sample.clear();
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let gain: f64 = 0;
    for (let term = 0; term < sample.constant; term++)
      gain += descend(sample, term, sparsity * total, DAMPING * total);
    if (gain < PRECISION * total) return;
  }
}

/**
 * One step in a term's weight, and what it gains. Over the rows inside the margin this is weighted least squares of
 * their shortfalls on the term's values, so with the constant solved for, the slope and the curvature are the
 * covariance and the variance.
 */
function descend(sample: RegretSample, term: i32, penalty: f64, damping: f64): f64 {
  const column = sample.column(term);
  const ones = f64x2.splat(1);
  const zeros = f64x2.splat(0);
  const signBits = f64x2.splat(-0);
  // Sums over the rows inside the margin, each weighted by the size of its regret.
  let mass = zeros;
  let values = zeros;
  let squares = zeros;
  let shortfalls = zeros;
  let products = zeros;
  for (let i = 0; i < sample.count; i += 2) {
    const regret = pair(sample.regrets, i);
    // ±1, where the row would have its margin be.
    const side = v128.or(ones, v128.and(regret, signBits));
    const shortfall = f64x2.sub(side, pair(sample.margins, i));
    const isInside = f64x2.gt(f64x2.mul(shortfall, side), zeros);
    const weight = v128.and(f64x2.abs(regret), isInside);
    const value = pair(column, i);
    const weighted = f64x2.mul(weight, value);
    mass = f64x2.add(mass, weight);
    values = f64x2.add(values, weighted);
    squares = f64x2.add(squares, f64x2.mul(weighted, value));
    shortfalls = f64x2.add(shortfalls, f64x2.mul(weight, shortfall));
    products = f64x2.add(products, f64x2.mul(weighted, shortfall));
  }
  if (sum(mass) === 0) return 0;
  const mean = sum(values) / sum(mass);
  const curvature = sum(squares) - mean * sum(values) + damping;
  const slope = sum(products) - mean * sum(shortfalls);
  const best = softThreshold(slope + curvature * sample.weights[term], penalty) / curvature;
  const step = best - sample.weights[term];
  if (step === 0) return 0;
  sample.shift(term, step);
  sample.shift(sample.constant, sum(shortfalls) / sum(mass) - mean * step);
  return curvature * step * step;
}

function pair(values: Vec<f64>, index: i32): v128 {
  return v128.load(values.from(index).ptr);
}

function sum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}
