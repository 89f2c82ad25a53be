// From classes' scores to their probabilities, for many refits at once.

/** A list for each class, with a number for each refit. */
export type ByClass = readonly Float64Array[];

/** Two classes share one score, which is the second one's lead. */
export function byClass(scores: readonly Float64Array[]): ByClass {
  return scores.length > 1 ? scores : [new Float64Array(scores[0].length), scores[0]];
}

export function logOdds(scores: ByClass, wanted: number): Float64Array {
  return difference(scores[wanted], logSumExp(scores.filter((_, k) => k !== wanted)));
}

export function softmax(scores: ByClass): Float64Array[] {
  const total = logSumExp(scores);
  return scores.map((own) => {
    const shares = difference(own, total);
    for (let b = 0; b < shares.length; b++) shares[b] = Math.exp(shares[b]);
    return shares;
  });
}

function logSumExp([first, ...others]: ByClass): Float64Array {
  const total = first.slice();
  for (const scores of others) {
    for (let b = 0; b < total.length; b++)
      total[b] = Math.max(total[b], scores[b]) + Math.log(1 + Math.exp(-Math.abs(total[b] - scores[b])));
  }
  return total;
}

function difference(from: Float64Array, taken: Float64Array): Float64Array {
  const result = from.slice();
  for (let b = 0; b < result.length; b++) result[b] -= taken[b];
  return result;
}
