import { type Random, shuffle } from "../core/random.ts";

/** The rows to learn from, and those to judge by. */
export interface Split {
  training: number[];
  validation: number[];
}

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

/** Batches without end, all of one size so that a step is compiled once. Each pass over the rows has a new order. */
export function* batches(rows: readonly number[], size: number, random: Random): Generator<number[], never> {
  let batch: number[] = [];
  for (const order = [...rows]; ; ) {
    for (const row of shuffle(order, random)) {
      if (batch.push(row) < size) continue;
      yield batch;
      batch = [];
    }
  }
}
