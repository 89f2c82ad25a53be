// What a column's values say about its feature. Every function takes them sorted, with none missing.
import { meanOf } from "../core/vectors.ts";

/** A value with more decimals than this was computed, not measured. */
const MOST_DECIMALS = 6;
/** The share of a column's distinct values that may be computed, as a mean that fills its gaps is. */
const STRAY_SHARE = 1 / 8;
/** Relative error that arithmetic leaves in a decimal, as in 0.30000000000000004. */
const NOISE = 1e-14;
const MOST_CODES = 4;

/** The greatest power of ten, up to 1, that every value is a multiple of, but for a few computed ones. */
export function decimalStep(sorted: Float64Array): number | undefined {
  let [unit, distinct, strays] = [1, 0, 0];
  for (let at = 0; at < sorted.length; at++) {
    if (at > 0 && sorted[at] === sorted[at - 1]) continue;
    distinct++;
    let own = unit;
    while (own <= 10 ** MOST_DECIMALS && !isWhole(sorted[at] * own)) own *= 10;
    if (own > 10 ** MOST_DECIMALS) strays++;
    else unit = own;
  }
  return strays > STRAY_SHARE * distinct ? undefined : 1 / unit;
}

function isWhole(value: number): boolean {
  return !(Math.abs(value - Math.round(value)) > NOISE * Math.abs(value));
}

/** The median absolute deviation, or the standard deviation where that is 0. */
export function spread(sorted: Float64Array): number {
  // Twelve digits drop what subtraction adds to a decimal: 0.08, not 0.07999999999999996.
  return Number((medianDeviation(sorted) || standardDeviation(sorted)).toPrecision(12));
}

/** Values that look like "no record": a few negatives under a column of amounts, or 999 far above one. */
export function suspectCodes(sorted: Float64Array): number[] {
  const distinct = sorted.filter((value, at) => at === 0 || value !== sorted[at - 1]);
  const firstAmount = distinct.findIndex((value) => value >= 0);
  if (firstAmount < 0 || distinct.length - firstAmount < 2) return [];

  const low = firstAmount <= MOST_CODES ? Array.from(distinct.subarray(0, firstAmount)) : [];
  const apart = low[low.length - 1] < -2 || (low.length === 1 && distinct.length > 10);
  const repeated = sorted[low.length] < 0;
  const lowCodes = low.every(Number.isInteger) && apart && (repeated || isNines(-low[0])) ? low : [];

  const lastAmount = distinct.findLastIndex((value) => !isNines(value));
  const high = Array.from(distinct.subarray(lastAmount + 1));
  return high[0] > 2 * distinct[lastAmount] ? [...lowCodes, ...high] : lowCodes;
}

function isNines(value: number): boolean {
  return /^9+[6-9](\.9+)?$/.test(String(value));
}

/** Deviations grow both ways from the median, so merging the two runs orders them without a second sort. */
function medianDeviation(sorted: Float64Array): number {
  const count = sorted.length;
  const median = (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
  let [below, above] = [(count >> 1) - 1, count >> 1];
  let [previous, current] = [0, 0];
  for (let taken = 0; taken <= count >> 1; taken++) {
    previous = current;
    const down = below >= 0 && (above === count || median - sorted[below] <= sorted[above] - median);
    current = down ? median - sorted[below--] : sorted[above++] - median;
  }
  return count % 2 === 1 ? current : (previous + current) / 2;
}

export function standardDeviation(values: Float64Array): number {
  const mean = meanOf(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}
