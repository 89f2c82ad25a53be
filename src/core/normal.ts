/** Past this, Φ is within a few roundings of 0 or 1. */
const FARTHEST_SCORE = 7;
const SETTLED = 1e-9;

/** Φ, the standard normal distribution function, by its series ½ + φ(u) (u + u³/3 + u⁵/(3·5) + …). */
export function normalCdf(score: number): number {
  const u = Math.max(-FARTHEST_SCORE, Math.min(FARTHEST_SCORE, score));
  let sum = u;
  for (let term = u, odd = 3; Math.abs(term) > Number.EPSILON * Math.abs(sum); odd += 2) {
    term *= (u * u) / odd;
    sum += term;
  }
  return 0.5 + (sum * Math.exp((-u * u) / 2)) / Math.sqrt(2 * Math.PI);
}

export function normalDensity(score: number): number {
  return Math.exp((-score * score) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ⁻¹, by Newton's method from 0, which never overshoots. */
export function normalQuantile(share: number): number {
  let score = 0;
  for (let step = Infinity; Math.abs(step) > SETTLED && Math.abs(score) < FARTHEST_SCORE; score += step) {
    step = (share - normalCdf(score)) / normalDensity(score);
    if (step * score < 0) break;
  }
  return score;
}
