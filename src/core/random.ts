/** A source of numbers from 0 up to 1. */
export type Random = () => number;

/** A source whose place can be saved, and gone back to. */
export interface SeededRandom extends Random {
  save(): number;
  restore(state: number): void;
}

/** The same numbers for the same seed on every platform: a Weyl sequence through MurmurHash3's finaliser. */
export function createRandom(seed: number): SeededRandom {
  let state = seed | 0;
  const random = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  random.save = (): number => state;
  random.restore = (saved: number): void => {
    state = saved;
  };
  return random;
}

/** A standard normal number. The half step keeps the radius from 0 and from infinity. */
export function normal(random: Random): number {
  return boxMuller(random() + 2 ** -33, random());
}

/** The standard normal number that two uniform ones stand for. The first is above 0. */
export function boxMuller(radial: number, angular: number): number {
  return Math.sqrt(-2 * Math.log(radial)) * Math.cos(2 * Math.PI * angular);
}

/** Shuffles in place. */
export function shuffle<Item>(items: Item[], random: Random): Item[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [items[last], items[other]] = [items[other], items[last]];
  }
  return items;
}
