// Operators that move entries and compute nothing.
import { Vec } from "../core/memory";
import { copyRow, fillRow } from "./lanes";

/** Each side moves on by its stride for a row, and by its step for a column. */
export function copyStrided(
  rows: i32,
  columns: i32,
  out: Vec<f32>,
  outStride: i32,
  outStep: i32,
  x: Vec<f32>,
  stride: i32,
  step: i32,
): void {
  for (let row = 0; row < rows; row++) {
    if (outStep === 1 && step === 1) copyRow(out, x, columns);
    else for (let i = 0; i < columns; i++) out[i * outStep] = x[i * step];
    out = out.from(outStride);
    x = x.from(stride);
  }
}

/** From [outer, length, inner] to [outer, count, inner]. The indices are data, so they alone are checked here. */
export function take(
  out: Vec<f32>,
  x: Vec<f32>,
  indices: Vec<f32>,
  outer: i32,
  length: i32,
  count: i32,
  inner: i32,
): void {
  for (let block = 0; block < outer; block++) {
    for (let i = 0; i < count; i++) {
      const index = i32(indices[i]);
      if (f32(index) === indices[i] && u32(index) < u32(length)) copyRow(out, x.from(index * inner), inner);
      else fillRow(out, inner, NaN);
      out = out.from(inner);
    }
    x = x.from(length * inner);
  }
}
