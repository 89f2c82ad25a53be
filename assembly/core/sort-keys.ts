// Keys of `bits` bits that never fall as values rise, and tell the least value from the greatest.
import { Vec } from "./memory";

const TWO_TO_52: f64 = 4503599627370496;

/** Keys in proportion to four values or more. Says false, and writes none, if they are all equal. */
export function keyByValue(values: Vec<f64>, count: i32, keys: Vec<u32>, bits: i32): bool {
  // Two of each, so that one comparison need not wait for the last.
  let lows = v128.load(values.from(count - 2).ptr);
  let otherLows = v128.load(values.from(count - 4).ptr);
  let highs = lows;
  let otherHighs = otherLows;
  for (let i = 0; i + 4 < count; i += 4) {
    const pair = v128.load(values.from(i).ptr);
    const otherPair = v128.load(values.from(i + 2).ptr);
    lows = f64x2.pmin(lows, pair);
    highs = f64x2.pmax(highs, pair);
    otherLows = f64x2.pmin(otherLows, otherPair);
    otherHighs = f64x2.pmax(otherHighs, otherPair);
  }
  lows = f64x2.pmin(lows, otherLows);
  highs = f64x2.pmax(highs, otherHighs);
  const low = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
  const range = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1)) - low;
  if (!(range > 0 && range < Infinity)) return false;

  // Dividing is safe where the reciprocal of a tiny range would overflow. Adding 2^52 rounds to a whole
  // number, and leaves it in the low bits.
  const top = f64x2.splat(f64((1 << bits) - 1));
  for (let i = 0; i < count; i += 2) {
    const first = min(i, count - 2);
    const places = f64x2.div(
      f64x2.sub(v128.load(values.from(first).ptr), f64x2.splat(low)),
      f64x2.splat(range),
    );
    const rounded = f64x2.add(f64x2.mul(places, top), f64x2.splat(TWO_TO_52));
    v128.store64_lane(keys.from(first).ptr, i32x4.shuffle(rounded, rounded, 0, 2, 0, 2), 0);
  }
  return true;
}

/** Keys in proportion to the number of doubles below each value, which no spread of magnitudes can crowd. */
export function keyByBits(values: Vec<f64>, count: i32, keys: Vec<u32>, bits: i32): void {
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let i = 0; i < count; i++) {
    const place = ordinal(values[i]);
    low = min(low, place);
    high = max(high, place);
  }
  const shift = max(0, 64 - i32(clz(high - low)) - bits);
  for (let i = 0; i < count; i++) keys[i] = u32((ordinal(values[i]) - low) >> shift);
}

/** A double's place among all doubles. Adding 0 makes the two zeros one. */
function ordinal(value: f64): u64 {
  const pattern = reinterpret<i64>(value + 0);
  return u64(pattern ^ ((pattern >> 63) | i64.MIN_VALUE));
}
