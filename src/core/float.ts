const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

/** The least double above a finite one. */
export function nextUp(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  double[0] = value;
  bits[0] += value > 0 ? 1n : -1n;
  return double[0];
}

/** The greatest double below a finite one. */
export function nextDown(value: number): number {
  return -nextUp(-value);
}

/**
 * `base` to a whole exponent, 0 or more. `**` rounds its last bit differently from one release of V8 to the next, so
 * it serves only for squares and exact results.
 */
export function power(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  const root = power(base, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? root * root : root * root * base;
}

/** The power of ten at a positive number's first digit. It is parsed, which rounds alike everywhere. */
export function leadingPlace(value: number): number {
  return Number(`1e${Math.floor(Math.log10(value))}`);
}
