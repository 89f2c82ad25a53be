// Functions of one entry, or of two.
import { Vec } from "../core/memory";
import { Binary, LANES, Unary } from "./abi";
import { Elementary } from "./functions";
import { Lanes } from "./lanes";

export function applyUnary(fn: Unary, out: Vec<f32>, x: Vec<f32>, length: i32): void {
  // These two mostly encode positions and times, which are few. `Mathf` loses accuracy on very large angles.
  if (fn === Unary.sin) for (let i = 0; i < length; i++) out[i] = f32(Math.sin(x[i]));
  else if (fn === Unary.cos) for (let i = 0; i < length; i++) out[i] = f32(Math.cos(x[i]));
  else
    for (let i = 0; i < length; i += LANES) Lanes.store(out, i, length, Elementary.apply(fn, Lanes.at(x, i)));
}

/** Each side moves on by its stride for a row and by its step, which is 1 or 0, for a column. */
export function applyBinary(
  fn: Binary,
  rows: i32,
  columns: i32,
  out: Vec<f32>,
  a: Vec<f32>,
  aStride: i32,
  aStep: i32,
  b: Vec<f32>,
  bStride: i32,
  bStep: i32,
): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < columns; i += LANES)
      Lanes.store(
        out,
        i,
        columns,
        binary(fn, Lanes.broadcastAt(a, i, aStep), Lanes.broadcastAt(b, i, bStep)),
      );
    out = out.from(columns);
    a = a.from(aStride);
    b = b.from(bStride);
  }
}

function binary(fn: Binary, a: v128, b: v128): v128 {
  switch (fn) {
    case Binary.add:
      return f32x4.add(a, b);
    case Binary.sub:
      return f32x4.sub(a, b);
    case Binary.mul:
      return f32x4.mul(a, b);
    case Binary.div:
      return f32x4.div(a, b);
    case Binary.max:
      return f32x4.max(a, b);
    case Binary.min:
      return f32x4.min(a, b);
    case Binary.greater:
      return v128.and(f32x4.splat(1), f32x4.gt(a, b));
    case Binary.equal:
      return v128.and(f32x4.splat(1), f32x4.eq(a, b));
    case Binary.leakyRelu:
      return v128.bitselect(f32x4.mul(a, b), a, f32x4.lt(a, f32x4.splat(0)));
    case Binary.mask:
      return v128.and(a, f32x4.ne(b, f32x4.splat(0)));
    default:
      return unreachable();
  }
}
