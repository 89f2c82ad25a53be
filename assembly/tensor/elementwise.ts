// Functions of one entry, or of two.
import { Vec } from "../core/memory";
import { Binary, LANES, Unary } from "./abi";
import { elu, exp, gate, gelu, log, relu, softplus, tanh } from "./functions";
import { broadcastAt, lanesAt, splat, storeWithin } from "./lanes";

export function applyUnary(fn: Unary, out: Vec<f32>, x: Vec<f32>, length: i32): void {
  // These two only encode positions and times, which are few, and a large angle needs a long reduction.
  if (fn === Unary.sin) for (let i = 0; i < length; i++) out[i] = Mathf.sin(x[i]);
  else if (fn === Unary.cos) for (let i = 0; i < length; i++) out[i] = Mathf.cos(x[i]);
  else for (let i = 0; i < length; i += LANES) storeWithin(out, i, length, unary(fn, lanesAt(x, i)));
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
      storeWithin(out, i, columns, binary(fn, broadcastAt(a, i, aStep), broadcastAt(b, i, bStep)));
    out = out.from(columns);
    a = a.from(aStride);
    b = b.from(bStride);
  }
}

function unary(fn: Unary, x: v128): v128 {
  switch (fn) {
    case Unary.neg:
      return f32x4.neg(x);
    case Unary.abs:
      return f32x4.abs(x);
    case Unary.square:
      return f32x4.mul(x, x);
    case Unary.sqrt:
      return f32x4.sqrt(x);
    case Unary.exp:
      return exp(x);
    case Unary.log:
      return log(x);
    case Unary.relu:
      return relu(x);
    case Unary.elu:
      return elu(x);
    case Unary.gelu:
      return gelu(x);
    case Unary.silu:
      return gate(x, x);
    case Unary.tanh:
      return tanh(x);
    case Unary.sigmoid:
      return gate(splat(1), x);
    case Unary.softplus:
      return softplus(x);
    default:
      return unreachable();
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
      return v128.and(splat(1), f32x4.gt(a, b));
    case Binary.equal:
      return v128.and(splat(1), f32x4.eq(a, b));
    case Binary.leakyRelu:
      return v128.bitselect(f32x4.mul(a, b), a, f32x4.lt(a, splat(0)));
    case Binary.mask:
      return v128.and(a, f32x4.ne(b, splat(0)));
    default:
      return unreachable();
  }
}
