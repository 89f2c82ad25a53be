import { type Random, shuffle } from "../core/random.ts";
import type { Split } from "../nn/batches.ts";

/** Deals rows into folds at random, so that each gets its share of every stratum, and holds out each in turn. */
export function createFolds(strata: ArrayLike<number>, count: number, random: Random): Split[] {
  const rows = Array.from(strata, (_, row) => row);
  const dealt = shuffle(rows, random).sort((a, b) => strata[a] - strata[b]);
  return Array.from({ length: count }, (_, fold) => {
    const [training, validation] = [false, true].map((heldOut) =>
      shuffle(
        dealt.filter((_, place) => (place % count === fold) === heldOut),
        random,
      ),
    );
    return { training, validation };
  });
}
