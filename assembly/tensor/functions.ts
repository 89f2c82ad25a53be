// Elementary functions of four floats, from additions, products and quotients alone. IEEE 754 fixes each of those, so
// every machine gives the same bits. NaN stays NaN: `pmin` and `pmax` keep it when it is their first argument.
import { Unary } from "./abi";

/** ln 2 in two parts. The first has so few bits that its product with an exponent is exact. */
const LN2_HIGH: f32 = 0.693359375;
const LN2_LOW: f32 = f32(Math.LN2 - 0.693359375);
const FRACTION_BITS = 23;
const EXPONENT_BIAS = 127;
/** Adding 1.5 × 2²³ rounds a small float to a whole number, and leaves that in the lowest bits. */
const ROUNDER: f32 = 12582912;

export class Elementary {
  /** Any function but the sine and the cosine. */
  @inline
  static apply(fn: Unary, x: v128): v128 {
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
        return Elementary.exp(x);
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

  @inline
  static exp(x: v128): v128 {
    // Beyond these the result is 0 or infinite already.
    const bounded = f32x4.pmin(f32x4.pmax(x, splat(-110)), splat(90));
    const n = doublings(bounded);
    // 2ⁿ may be no float, but each half of it is one.
    const half = i32x4.shr_s(n, 1);
    const rest = f32x4.add(expm1OfRest(bounded, n), splat(1));
    return f32x4.mul(f32x4.mul(rest, powerOfTwo(half)), powerOfTwo(i32x4.sub(n, half)));
  }
}

function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** a x + b */
function horner(a: v128, x: v128, b: f32): v128 {
  return f32x4.add(f32x4.mul(a, x), splat(b));
}

function powerOfTwo(exponents: v128): v128 {
  return i32x4.shl(i32x4.add(exponents, i32x4.splat(EXPONENT_BIAS)), FRACTION_BITS);
}

/** The whole number n nearest to x / ln 2. */
function doublings(x: v128): v128 {
  return i32x4.sub(horner(x, splat(Mathf.LOG2E), ROUNDER), splat(ROUNDER));
}

/** eʳ − 1 for r = x − n ln 2, by Taylor's series. As |r| ≤ ½ ln 2, the first term left out is under 10⁻⁸. */
function expm1OfRest(x: v128, n: v128): v128 {
  const whole = f32x4.convert_i32x4_s(n);
  const r = f32x4.sub(f32x4.sub(x, f32x4.mul(whole, splat(LN2_HIGH))), f32x4.mul(whole, splat(LN2_LOW)));
  let series = horner(splat(1.0 / 5040), r, 1.0 / 720);
  series = horner(horner(series, r, 1.0 / 120), r, 1.0 / 24);
  series = horner(horner(series, r, 1.0 / 6), r, 0.5);
  return f32x4.add(r, f32x4.mul(f32x4.mul(r, r), series));
}

/** eˣ − 1 for x ≤ 0, with no cancellation near 0. */
function expm1(x: v128): v128 {
  const bounded = f32x4.pmax(x, splat(-20));
  const n = doublings(bounded);
  const power = powerOfTwo(n);
  return f32x4.add(f32x4.mul(power, expm1OfRest(bounded, n)), f32x4.sub(power, splat(1)));
}

/** ln(1 + x) = 2 artanh(x / (2 + x)), by the series, for −½ ≤ x ≤ 1. */
function log1p(x: v128): v128 {
  const twice = f32x4.div(x, horner(x, splat(0.5), 1));
  const square = f32x4.mul(f32x4.mul(twice, twice), splat(0.25));
  let series = horner(splat(1.0 / 13), square, 1.0 / 11);
  series = horner(horner(series, square, 1.0 / 9), square, 1.0 / 7);
  series = horner(horner(series, square, 1.0 / 5), square, 1.0 / 3);
  return f32x4.add(twice, f32x4.mul(f32x4.mul(twice, square), series));
}

function log(x: v128): v128 {
  // x = m 2ⁿ with √½ ≤ m < √2. A subnormal x is scaled up first, so that its exponent can be read.
  const subnormal = f32x4.lt(x, splat(f32.MIN_NORMAL_VALUE));
  const normal = v128.bitselect(f32x4.mul(x, splat(f32(1 << FRACTION_BITS))), x, subnormal);
  const exponent = i32x4.shr_s(i32x4.sub(normal, splat(Mathf.SQRT1_2)), FRACTION_BITS);
  const m = i32x4.sub(normal, i32x4.shl(exponent, FRACTION_BITS));
  const n = f32x4.convert_i32x4_s(i32x4.sub(exponent, v128.and(subnormal, i32x4.splat(FRACTION_BITS))));
  const small = f32x4.add(log1p(f32x4.sub(m, splat(1))), f32x4.mul(n, splat(LN2_LOW)));
  const result = f32x4.add(small, f32x4.mul(n, splat(LN2_HIGH)));
  // The root is NaN for a negative number and infinite for infinity, as the logarithm is.
  const special = v128.bitselect(splat(-Infinity), f32x4.sqrt(x), f32x4.eq(x, splat(0)));
  return v128.bitselect(result, special, v128.and(f32x4.gt(x, splat(0)), f32x4.lt(x, splat(Infinity))));
}

/** a times the sigmoid of x. */
function gate(a: v128, x: v128): v128 {
  return f32x4.div(a, f32x4.add(Elementary.exp(f32x4.neg(x)), splat(1)));
}

function relu(x: v128): v128 {
  return f32x4.pmax(x, splat(0));
}

function elu(x: v128): v128 {
  return v128.bitselect(expm1(x), x, f32x4.lt(x, splat(0)));
}

/** ½ x (1 + tanh u) = x sigmoid(2u), where u = √(2/π) (x + 0.044715 x³) (Hendrycks and Gimpel 2016, §2). */
function gelu(x: v128): v128 {
  const cubic = f32x4.mul(x, horner(f32x4.mul(x, x), splat(0.044715), 1));
  return gate(x, f32x4.mul(cubic, splat(f32(2 * Math.sqrt(2 / Math.PI)))));
}

function tanh(x: v128): v128 {
  const e = expm1(f32x4.mul(f32x4.abs(x), splat(-2)));
  const signBit = splat(-0.0);
  return v128.bitselect(x, f32x4.div(e, f32x4.add(e, splat(2))), signBit);
}

function softplus(x: v128): v128 {
  return f32x4.add(relu(x), log1p(Elementary.exp(f32x4.neg(f32x4.abs(x)))));
}
