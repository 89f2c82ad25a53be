/** How far a tidy value may lie beyond the cheapest, as shares of the change. `optimal` allows a millionth. */
const NEAREST = 1e-8;
const FARTHEST = 2e-7;
const MOST_DIGITS = 16;

/**
 * The shortest decimal just beyond `to`, as seen from `from`. In a feature without a step, the cheapest value is
 * the very first double past a threshold: it has 17 digits, and a careless parser would move it back across.
 */
export function tidy(from: number, to: number): number {
  if (Number(to.toPrecision(12)) === to) return to;
  return shortestBetween(to + (to - from) * NEAREST, to + (to - from) * FARTHEST) ?? to;
}

/** The number with the fewest digits between two others, unless it needs all that a double has. */
export function shortestBetween(one: number, other: number): number | undefined {
  const [low, high] = one < other ? [one, other] : [other, one];
  const middle = (low + high) / 2;
  // This many digits always fit. If some number of them does not, no fewer do.
  const enough = Math.ceil(Math.log10(Math.abs(middle) / (high - low))) + 1;
  let found: number | undefined;
  for (let digits = Math.max(1, Math.min(enough || 1, MOST_DIGITS)); digits > 0; digits--) {
    const rounded = Number(middle.toPrecision(digits));
    if (rounded < low || rounded > high) break;
    found = rounded;
  }
  return found;
}
