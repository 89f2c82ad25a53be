// Loops over arrays, two doubles to a SIMD vector.
import { Vec } from "./memory";

/** `into += factor × row`. */
export function addScaled(into: Vec<f64>, row: Vec<f64>, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const intoPtr = into.from(at).ptr;
    const rowPtr = row.from(at).ptr;
    v128.store(intoPtr, f64x2.add(v128.load(intoPtr), f64x2.mul(factors, v128.load(rowPtr))));
    v128.store(intoPtr, f64x2.add(v128.load(intoPtr, 16), f64x2.mul(factors, v128.load(rowPtr, 16))), 16);
  }
  for (; at < length; at++) into[at] += factor * row[at];
}

/** The even terms and the odd are summed apart, so it may round otherwise than a plain loop. */
export function dot(a: Vec<f64>, b: Vec<f64>, length: i32): f64 {
  let sums = f64x2.splat(0);
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(a.from(at).ptr), v128.load(b.from(at).ptr)));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return at < length ? sum + a[at] * b[at] : sum;
}

/** Σ (a − b)². */
export function squaredDistance(a: Vec<f64>, b: Vec<f64>, length: i32): f64 {
  let sums = f64x2.splat(0);
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const gaps = f64x2.sub(v128.load(a.from(at).ptr), v128.load(b.from(at).ptr));
    sums = f64x2.add(sums, f64x2.mul(gaps, gaps));
  }
  const last = at < length ? a[at] - b[at] : 0;
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last * last;
}
