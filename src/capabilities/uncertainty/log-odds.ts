/** A list of scores for each class, with one for each refit. */
export type ByClass = readonly Float64Array[];

/** Two classes share one score, which is the second one's lead. */
export function byClass(scores: readonly Float64Array[]): ByClass {
  return scores.length > 1 ? scores : [new Float64Array(scores[0].length), scores[0]];
}

/** Each refit's log-odds of one class against all the others. */
export function logOdds(scores: ByClass, wanted: number): Float64Array {
  const [first, ...others] = scores.filter((_, k) => k !== wanted);
  const odds = first.slice();
  for (const rival of others) {
    for (let b = 0; b < odds.length; b++)
      odds[b] = Math.max(odds[b], rival[b]) + Math.log(1 + Math.exp(-Math.abs(odds[b] - rival[b])));
  }
  for (let b = 0; b < odds.length; b++) odds[b] = scores[wanted][b] - odds[b];
  return odds;
}
