import { type Random, shuffle } from "../core/random.ts";

/** The rows to learn from, and those to judge by. */
export interface Split {
  training: number[];
  validation: number[];
}

/** A place in the data: the order of the pass that is under way, and how many of its rows are left. */
export interface Pass {
  order: number[];
  left: number;
}

export function beforeFirstPass(rows: readonly number[]): Pass {
  return { order: [...rows], left: 0 };
}

/** Batches run on into the next pass, which has a new order. So all have one size, and a step is compiled once. */
export function nextBatch(pass: Pass, size: number, random: Random): number[] {
  return Array.from({ length: size }, () => {
    if (pass.left === 0) pass.left = shuffle(pass.order, random).length;
    return pass.order[pass.order.length - pass.left--];
  });
}
