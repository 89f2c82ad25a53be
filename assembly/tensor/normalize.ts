// Softmax, and normalisation by a mean and a variance.
import { Vec } from "../core/memory";
import { LANES } from "./abi";
import { Elementary } from "./functions";
import { Lanes } from "./lanes";
import { sumOf } from "./reduce";

/** The mask moves on by its stride for a row and by its step, which is 1 or 0, for a column. */
export function softmax(
  rows: i32,
  columns: i32,
  out: Vec<f32>,
  x: Vec<f32>,
  mask: Vec<f32> | null,
  maskStride: i32,
  maskStep: i32,
): void {
  for (let row = 0; row < rows; row++)
    softmaxRow(
      out.from(row * columns),
      x.from(row * columns),
      columns,
      1,
      mask ? mask.from(row * maskStride) : null,
      maskStep,
    );
}

/** The softmax of `scale` times x, which `out` may overwrite. */
export function softmaxRow(
  out: Vec<f32>,
  x: Vec<f32>,
  length: i32,
  scale: f32,
  mask: Vec<f32> | null,
  maskStep: i32,
): void {
  const hidden = f32x4.splat(-Infinity);
  let largest = hidden;
  for (let i = 0; i < length; i += LANES) {
    let scores = f32x4.mul(Lanes.at(x, i), f32x4.splat(scale));
    if (mask)
      scores = v128.bitselect(hidden, scores, f32x4.eq(Lanes.broadcastAt(mask, i, maskStep), f32x4.splat(0)));
    Lanes.store(out, i, length, scores);
    // This passes over NaN, which comes back through the sum.
    largest = f32x4.pmax(largest, Lanes.fillBeyond(scores, i, length, hidden));
  }
  largest = f32x4.pmax(largest, f32x4.shuffle(largest, largest, 2, 3, 0, 1));
  largest = f32x4.pmax(largest, f32x4.shuffle(largest, largest, 1, 0, 3, 2));
  // A finite shift leaves a row that is all hidden at 0.
  const shift = f32x4.pmax(largest, f32x4.splat(-f32.MAX_VALUE));
  for (let i = 0; i < length; i += LANES)
    Lanes.store(out, i, length, Elementary.exp(f32x4.sub(Lanes.at(out, i), shift)));
  const sum = sumOf(out, length);
  if (sum === 0) return;
  const share = f32x4.splat(f32(1 / sum));
  for (let i = 0; i < length; i += LANES) Lanes.store(out, i, length, f32x4.mul(Lanes.at(out, i), share));
}

/** Of [outer, positions, channels]. A mean and a variance are over all positions and one group of channels. */
export function normalize(
  out: Vec<f32>,
  x: Vec<f32>,
  scale: Vec<f32>,
  shift: Vec<f32>,
  outer: i32,
  positions: i32,
  channels: i32,
  groups: i32,
  epsilon: f64,
): void {
  const width = channels / groups;
  const count = f64(positions * width);
  for (let block = 0; block < outer; block++) {
    for (let first = 0; first < channels; first += width) {
      const start = block * positions * channels + first;
      const end = start + positions * channels;
      let sum: f64 = 0;
      for (let at = start; at < end; at += channels) sum += sumOf(x.from(at), width);
      const mean = f32x4.splat(f32(sum / count));
      let squares: f64 = 0;
      for (let at = start; at < end; at += channels) squares += squaresAbout(mean, x.from(at), width);
      const precision = f32x4.splat(f32(1 / Math.sqrt(squares / count + epsilon)));
      for (let at = start; at < end; at += channels) {
        for (let i = 0; i < width; i += LANES) {
          const standard = f32x4.mul(f32x4.sub(Lanes.at(x, at + i), mean), precision);
          const scaled = f32x4.mul(standard, Lanes.at(scale, first + i));
          Lanes.store(out.from(at), i, width, f32x4.add(scaled, Lanes.at(shift, first + i)));
        }
      }
    }
  }
}

function squaresAbout(mean: v128, x: Vec<f32>, length: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < length; i += LANES) {
    const deviations = Lanes.fillBeyond(f32x4.sub(Lanes.at(x, i), mean), i, length, f32x4.splat(0));
    sums = Lanes.accumulate(sums, f32x4.mul(deviations, deviations));
  }
  return Lanes.total(sums);
}
