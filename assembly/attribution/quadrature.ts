// Gauss–Legendre rules on [0, 1]. One of n points integrates a polynomial of degree 2n − 1 without error.
// Its points are the roots of Legendre's polynomial Pₙ, moved from [−1, 1], and are found by Newton's method.
import { Vec, vec } from "../core/memory";

const NEWTON_STEPS = 5;

/** A rule of twice `pairs` points, as four doubles a pair: two points that mirror each other, and their weights. */
export function gaussRule(pairs: i32): Vec<f64> {
  const n = f64(2 * pairs);
  const rule = vec<f64>(4 * pairs);
  for (let pair = 0; pair < pairs; pair++) {
    let root = cosine((Math.PI * (pair + 0.75)) / (n + 0.5));
    let slope: f64 = 0;
    for (let step = 0; step <= NEWTON_STEPS; step++) {
      const value = legendre(n, root);
      slope = (n * (root * value - legendre(n - 1, root))) / (root * root - 1);
      root -= value / slope;
    }
    const weight = 1 / ((1 - root * root) * slope * slope);
    rule[4 * pair] = (1 - root) / 2;
    rule[4 * pair + 1] = (1 + root) / 2;
    rule[4 * pair + 2] = weight;
    rule[4 * pair + 3] = weight;
  }
  return rule;
}

/** Pₙ(x) for n ≥ 1, by Bonnet's recurrence: k Pₖ = (2k − 1) x Pₖ₋₁ − (k − 1) Pₖ₋₂. */
function legendre(n: f64, x: f64): f64 {
  let lower: f64 = 1;
  let value = x;
  for (let k: f64 = 2; k <= n; k++) {
    const higher = ((2 * k - 1) * x * value - (k - 1) * lower) / k;
    lower = value;
    value = higher;
  }
  return value;
}

/** By its series, up to a right angle. It only starts Newton's method, and `Math.cos` would bring its tables along. */
function cosine(angle: f64): f64 {
  let sum: f64 = 1;
  for (let power: f64 = 16; power > 0; power -= 2) sum = 1 - (sum * angle * angle) / (power * (power - 1));
  return sum;
}
