// Libraries that round their inputs to float32 before a split still get doubles from their users. Rounding is
// monotone, so each such test equals one comparison of doubles, and this file finds the double to compare with.
import { nextDown } from "../../core/float.ts";

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** Where the float32 after the greatest would be: numbers nearer to this one round to infinity. */
const OVERFLOW = 2 ** 128;

/** The largest double `x` for which `Math.fround(x) < threshold`, or -Infinity if none. `threshold` is a float32. */
export function lastRoundingBelow(threshold: number): number {
  if (threshold === -Infinity) return -Infinity;
  const midpoint = (Math.max(previousSingle(threshold), -OVERFLOW) + Math.min(threshold, OVERFLOW)) / 2;
  // A tie rounds to the even neighbour, which may be either.
  return Math.fround(midpoint) < threshold ? midpoint : nextDown(midpoint);
}

function previousSingle(value: number): number {
  if (value === 0) return -(2 ** -149);
  single[0] = value;
  singleBits[0] += value > 0 ? -1 : 1;
  return single[0];
}
