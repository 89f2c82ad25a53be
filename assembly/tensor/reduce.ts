// Sums, means and extremes, along a row or across rows.
import { Vec } from "../core/memory";
import { LANES, Reduction } from "./abi";
import { fillRow, Lanes } from "./lanes";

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
        Lanes.store(out, i, channels, combine(fn, Lanes.at(out, i), Lanes.at(pixel, i)));
    }
  }
  if (fn !== Reduction.mean) return;
  const count = f32x4.splat(f32(rows * columns));
  for (let i = 0; i < channels; i += LANES) Lanes.store(out, i, channels, f32x4.div(Lanes.at(out, i), count));
}

export function sumOf(x: Vec<f32>, length: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < length; i += LANES)
    sums = Lanes.accumulate(sums, Lanes.fillBeyond(Lanes.at(x, i), i, length, f32x4.splat(0)));
  return Lanes.total(sums);
}

function extremeOf(fn: Reduction, x: Vec<f32>, length: i32): f32 {
  const identity = f32x4.splat(identityOf(fn));
  let lanes = identity;
  for (let i = 0; i < length; i += LANES)
    lanes = combine(fn, lanes, Lanes.fillBeyond(Lanes.at(x, i), i, length, identity));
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
