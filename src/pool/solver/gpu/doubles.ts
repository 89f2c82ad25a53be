// WGSL has no doubles, and leaves the rounding of its floats to the driver. So sums that must be the kernel's to the
// last bit are taken in integers, by the rules of IEEE 754. A `vec2u` holds 64 bits, the low half first.

/** The bits of a significand in each precision. */
export const DIGITS = { single: 24, double: 53 };

/** WGSL for `add` and `less`. */
export const DOUBLES = /* wgsl */ `
const SIGN = 0x80000000u;
/** The high half of infinity. */
const INFINITE = 0x7ff00000u;
const ZERO = vec2u(0, 0);
const ONE = vec2u(1, 0);

/** As integers, and so too as doubles that are not negative. */
fn less(a: vec2u, b: vec2u) -> bool {
  return a.y < b.y || (a.y == b.y && a.x < b.x);
}

fn plus(a: vec2u, b: vec2u) -> vec2u {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}

fn minus(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

/** Both shifts are by less than 64. */
fn raised(a: vec2u, by: u32) -> vec2u {
  let bits = by & 31;
  let low = a.x << bits;
  return select(vec2u(low, (a.y << bits) | ((a.x >> 1) >> (31 - bits))), vec2u(0, low), by >= 32);
}

fn lowered(a: vec2u, by: u32) -> vec2u {
  let bits = by & 31;
  let high = a.y >> bits;
  return select(vec2u((a.x >> bits) | ((a.y << 1) << (31 - bits)), high), vec2u(high, 0), by >= 32);
}

fn magnitude(a: vec2u) -> vec2u {
  return vec2u(a.x, a.y & ~SIGN);
}

fn exponent(a: vec2u) -> u32 {
  return max((a.y & INFINITE) >> 20, 1);
}

/** With its leading bit at 62, which leaves room for a carry above and for ten more bits below. */
fn significand(a: vec2u) -> vec2u {
  return raised(vec2u(a.x, (a.y & 0xfffff) | (u32((a.y & INFINITE) != 0) << 20)), 10);
}

/** The sum of two doubles, rounded to this many digits with ties to even. It must not overflow. */
fn add(a: vec2u, b: vec2u, digits: u32) -> vec2u {
  let isSwapped = less(magnitude(a), magnitude(b));
  let large = select(a, b, isSwapped);
  let small = select(b, a, isSwapped);

  // Rounding needs to know only whether any bit was shifted out, and the lowest bit says so.
  let gap = min(exponent(large) - exponent(small), 63);
  var aligned = lowered(significand(small), gap);
  aligned.x |= u32(any(raised(aligned, gap) != significand(small)));
  let isDifference = ((a.y ^ b.y) & SIGN) != 0;
  let sum = select(plus(significand(large), aligned), minus(significand(large), aligned), isDifference);
  if (all(sum == ZERO)) { return vec2u(0, a.y & b.y & SIGN); }

  let zeros = select(countLeadingZeros(sum.y), 32 + countLeadingZeros(sum.x), sum.y == 0);
  let shift = min(zeros, exponent(large));
  let normal = raised(sum, shift);
  let kept = lowered(normal, 64 - digits);
  let roundsUp = less(vec2u(0, SIGN), raised(normal, digits) | (kept & ONE));
  let rounded = raised(plus(kept, vec2u(u32(roundsUp), 0)), ${DIGITS.double} - digits);
  // The leading bit adds 1 to the exponent, or 2 if rounding has carried.
  return vec2u(rounded.x, (large.y & SIGN) | (rounded.y + ((exponent(large) - shift) << 20)));
}`;
