// An upper confidence limit on the trimmed squared Wasserstein distance between the two laws that gave two
// samples (You et al. 2025, Theorem 3.2; DISCOVER, eq 16 to 21, with D squared).
//
// By the Dvoretzky–Kiefer–Wolfowitz inequality a law's quantile at u lies between its sample's at u − ε and
// u + ε, for every u at once. The limit is the mean square of the widest gap that the two bands allow.
// Where a band runs off its sample it stops at the extreme value, which is wrong only if the whole sample
// missed a trimmed tail. Half of the risk goes to the bands and half to that, so small samples trim more.
import { Vec } from "../core/memory";
import { square } from "./quantiles";

const USUAL_TRIM: f64 = 0.1;
/** Two samples, with two sides each, can fail in two ways. */
const WAYS_TO_FAIL: f64 = 8;

/** The share of each tail that a limit leaves out, when the smaller sample has `size` values. */
export function trimFor(size: i32, risk: f64): f64 {
  return max(USUAL_TRIM, 1 - Math.exp(Math.log(risk / WAYS_TO_FAIL) / size));
}

/** A limit from two sorted samples that fails with probability at most `risk`; infinite if they are too small. */
export function upperLimit(a: Vec<f64>, sizeA: i32, b: Vec<f64>, sizeB: i32, risk: f64): f64 {
  const trim = trimFor(min(sizeA, sizeB), risk);
  if (trim >= 0.5) return Infinity;
  const reachA = bandReach(sizeA, risk);
  const reachB = bandReach(sizeB, risk);
  let lowA = i32(Math.floor((trim - reachA) * sizeA));
  let highA = i32(Math.floor((trim + reachA) * sizeA));
  let lowB = i32(Math.floor((trim - reachB) * sizeB));
  let highB = i32(Math.floor((trim + reachB) * sizeB));

  // The four edges are step functions of u, so the integral is a sum over their steps.
  let integral: f64 = 0;
  for (let u = trim; u < 1 - trim; ) {
    const lowAEnds = f64(lowA + 1) / sizeA + reachA;
    const highAEnds = f64(highA + 1) / sizeA - reachA;
    const lowBEnds = f64(lowB + 1) / sizeB + reachB;
    const highBEnds = f64(highB + 1) / sizeB - reachB;
    const end = min(min(min(lowAEnds, highAEnds), min(lowBEnds, highBEnds)), 1 - trim);
    const above = clamped(a, sizeA, highA) - clamped(b, sizeB, lowB);
    const below = clamped(b, sizeB, highB) - clamped(a, sizeA, lowA);
    integral += (end - u) * square(max(above, below));
    lowA += i32(lowAEnds === end);
    highA += i32(highAEnds === end);
    lowB += i32(lowBEnds === end);
    highB += i32(highBEnds === end);
    u = end;
  }
  return integral / (1 - 2 * trim);
}

function bandReach(size: i32, risk: f64): f64 {
  return Math.sqrt(Math.log(WAYS_TO_FAIL / risk) / (2 * f64(size)));
}

function clamped(sample: Vec<f64>, size: i32, rank: i32): f64 {
  return sample[max(0, min(rank, size - 1))];
}
