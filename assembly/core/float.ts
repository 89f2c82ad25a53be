// Rounding in a chosen direction, for bounds that must stay bounds.

export const FLOAT32_EPSILON: f64 = 5.960464477539063e-8; // 2^-24, the relative error of one rounding
export const FLOAT64_EPSILON: f64 = 1.1102230246251565e-16; // 2^-53

/** The least double above a finite `x`. */
export function nextUp(x: f64): f64 {
  if (x === 0) return f64.MIN_VALUE;
  return reinterpret<f64>(reinterpret<i64>(x) + (x > 0 ? 1 : -1));
}

/** The greater of two numbers that are not NaN. `max` has to look for NaN, and takes several times as long. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** The lesser, in the same way. */
export function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}
