// The entropy of a prediction is aleatoric where every plausible refit has it, and epistemic where they disagree.

export interface Split {
  epistemic: number;
  aleatoric: number;
}

/** A variance is kept to this share of the most that its mean allows, where the Dirichlet would degenerate. */
const STRICT_CLIP = 1 - 1e-9;
/** From here on, the digamma function's series is right to about 1e-13. */
const SERIES_START = 16;

export function entropyOf(probabilities: readonly number[]): number {
  return probabilities.reduce((sum, p) => (p > 0 ? sum - p * Math.log(p) : sum), 0);
}

/** Neither part is negative, whatever rounding does. */
export function splitEntropy(total: number, aleatoric: number): Split {
  const kept = Math.max(0, Math.min(aleatoric, total));
  return { epistemic: Math.max(0, total - kept), aleatoric: kept };
}

/**
 * The split under the Dirichlet distribution that has these means and this sum of variances: equations 16 and 17 of
 * "A Principled Framework for Uncertainty Decomposition in TabPFN", which for two outcomes are its equation 10.
 */
export function splitByMoments(probabilities: readonly number[], variance: number): Split {
  const total = entropyOf(probabilities);
  const most = probabilities.reduce((sum, p) => sum + p * (1 - p), 0);
  const concentration = most / Math.min(variance, STRICT_CLIP * most) - 1;
  if (!Number.isFinite(concentration)) return splitEntropy(total, total);
  const expected = probabilities.reduce((sum, p) => sum - p * digamma(p * concentration + 1), 0);
  return splitEntropy(total, digamma(concentration + 1) + expected);
}

function digamma(x: number): number {
  if (x < SERIES_START) return digamma(x + 1) - 1 / x;
  const r = 1 / (x * x);
  return Math.log(x) - 1 / (2 * x) - r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r / 240)));
}
