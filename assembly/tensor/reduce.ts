// Sums, means and extremes, along a row or across rows.
import { Vec } from "../core/memory";
import { LANES, Reduction } from "./abi";
import { accumulate, fillBeyond, fillRow, lanesAt, splat, storeWithin, totalOf } from "./lanes";

/** From [outer, length, inner] to [outer, inner]. */
export function reduce(fn: Reduction, out: Vec<f32>, x: Vec<f32>, outer: i32, length: i32, inner: i32): void {
  for (let block = 0; block < outer; block++) {
    if (inner > 1) reduceGrid(fn, out, x, inner, 1, 0, length);
    else if (fn === Reduction.sum) out[0] = f32(sumOf(x, length));
    else if (fn === Reduction.mean) out[0] = f32(sumOf(x, length) / length);
    else out[0] = extremeOf(fn, x, length);
    out = out.from(inner);
    x = x.from(length * inner);
  }
}

/** Reduces each channel over a grid of pixels, whose rows are `stride` floats apart. */
export function reduceGrid(
  fn: Reduction,
  out: Vec<f32>,
  x: Vec<f32>,
  channels: i32,
  rows: i32,
  stride: i32,
  columns: i32,
): void {
  fillRow(out, channels, identityOf(fn));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const pixel = x.from(row * stride + column * channels);
      for (let i = 0; i < channels; i += LANES)
        storeWithin(out, i, channels, combine(fn, lanesAt(out, i), lanesAt(pixel, i)));
    }
  }
  if (fn !== Reduction.mean) return;
  const count = splat(f32(rows * columns));
  for (let i = 0; i < channels; i += LANES) storeWithin(out, i, channels, f32x4.div(lanesAt(out, i), count));
}

export function sumOf(x: Vec<f32>, length: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < length; i += LANES)
    sums = accumulate(sums, fillBeyond(lanesAt(x, i), i, length, splat(0)));
  return totalOf(sums);
}

function extremeOf(fn: Reduction, x: Vec<f32>, length: i32): f32 {
  const identity = splat(identityOf(fn));
  let lanes = identity;
  for (let i = 0; i < length; i += LANES)
    lanes = combine(fn, lanes, fillBeyond(lanesAt(x, i), i, length, identity));
  return acrossLanes(fn, lanes);
}

export function acrossLanes(fn: Reduction, lanes: v128): f32 {
  const pairs = combine(fn, lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(combine(fn, pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

function identityOf(fn: Reduction): f32 {
  if (fn === Reduction.max) return -Infinity;
  return fn === Reduction.min ? Infinity : 0;
}

function combine(fn: Reduction, a: v128, b: v128): v128 {
  if (fn === Reduction.max) return f32x4.max(a, b);
  return fn === Reduction.min ? f32x4.min(a, b) : f32x4.add(a, b);
}
