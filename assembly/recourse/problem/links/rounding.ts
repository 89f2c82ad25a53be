// Two steps of 0.1 must ask for 0.2, and not for a hair more. So a sum that a link asks for is rounded.

/** Each search's plans depend on its rounding to the last bit, so the two cannot be exchanged. */
export enum Rounding {
  /** To 14 significant digits. The result is a value to plan with. */
  Decimal = 0,
  /** Down, by more than the sum's own error. It is quicker, for a search that tests many rows. */
  Down = 1,
}

const SUM_ERROR: f64 = 1e-15;
/** The least whole number of 14 digits, and the greatest power of ten that a double holds exactly. */
const LEAST_DIGITS: f64 = 1e13;
const MOST_POWER: f64 = 1e22;
/** 2^27 + 1, which splits a double into halves whose products are exact. */
const SPLITTER: f64 = 134217729;

export function roundSum(start: f64, rise: f64, rounding: Rounding): f64 {
  const sum = start + rise;
  if (rounding === Rounding.Down) return sum - SUM_ERROR * (abs(start) + abs(sum));
  return copysign(toDigits(abs(sum)), sum);
}

/** From 1e-9 to 1e36 it is exactly what `toPrecision(14)` gives. Beyond, no power of ten is exact, and it is `size`. */
function toDigits(size: f64): f64 {
  let power: f64 = 1;
  if (size < 10 * LEAST_DIGITS) {
    while (size * power < LEAST_DIGITS && power < MOST_POWER) power *= 10;
    return size * power < LEAST_DIGITS ? size : roundProduct(size, power) / power;
  }
  while (size / power >= 10 * LEAST_DIGITS && power < MOST_POWER) power *= 10;
  if (!(size / power < 10 * LEAST_DIGITS)) return size;
  const rest = size % power;
  return (nearest((size - rest) / power) + f64(2 * rest >= power)) * power;
}

/** The whole number nearest to the exact product, and of two the greater. */
function roundProduct(a: f64, b: f64): f64 {
  const product = a * b;
  const whole = floor(product);
  return whole + f64(product - whole - 0.5 >= -productError(a, b));
}

/** What the exact product has more than the rounded one (Dekker 1971). */
function productError(a: f64, b: f64): f64 {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: f64): f64 {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}
