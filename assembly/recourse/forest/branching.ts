// What the knapsack's solution says about a box that it could not prune: which moves are settled, and which to try.
import { larger } from "../../core/float";
import { Box } from "./box";
import { Knapsack } from "./knapsack";
import { NO_MOVE } from "./rays";

/** Making a move always counts for something, even one that the knapsack buys anyway; ruling one out, hardly. */
const MADE_PRIOR: f64 = 1;
const CLOSED_PRIOR: f64 = 0.02;
/** A loss counts as this share of a gain. */
const LOSS_WEIGHT: f64 = 0.3;

/**
 * Reduced-cost fixing. The bound is `margin` above the need, so no plan gives up more than that of any feature's
 * profit. Closes the moves that would, and makes those that no plan can do without. Says whether it made any.
 */
export function fixByMargin(box: Box, knapsack: Knapsack, margin: f64): bool {
  let hasMade = false;
  for (let f = 0; f < knapsack.featureCount; f++) {
    const axis = box.axes[f];
    const mayStay = knapsack.profits[f] <= margin;
    const least = knapsack.profits[f] - margin + (axis.changed ? 0 : knapsack.toll);
    let usableRays = 0;
    let move = NO_MOVE;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const ray = box.rays[r];
      let limit = ray.limit;
      while (limit > ray.next && knapsack.profitOf(limit - 1) < least) limit--;
      box.narrow(r, limit);
      if (limit === ray.next) continue;
      usableRays++;
      move = ray.next;
    }
    if (mayStay || usableRays !== 1) continue;
    while (knapsack.profitOf(move) < least) move++;
    box.make(move);
    hasMade = true;
  }
  return hasMade;
}

/** The open move that upsets the knapsack most both ways: by the earnings that it forces in, times those it rules out. */
export function pickMove(box: Box, knapsack: Knapsack): i32 {
  let best: f64 = -1;
  let found = NO_MOVE;
  for (let r = 0; r < box.openRayCount; r++) {
    const first = box.openRays[r].next;
    const limit = box.openRays[r].limit;
    let forced: f64 = 0;
    let ruledOut: f64 = 0;
    let before: f64 = 0;
    for (let move = first; move < limit; move++) {
      ruledOut += (knapsack.shareOf(move) + CLOSED_PRIOR) * stake(knapsack.earnings[move] - before);
      before = knapsack.earnings[move];
    }
    before = 0;
    for (let move = first; move < limit; move++) {
      const own = stake(knapsack.earnings[move] - before);
      forced += (1 - knapsack.shareOf(move) + MADE_PRIOR) * own;
      found = select(move, found, forced * ruledOut > best);
      best = larger(best, forced * ruledOut);
      ruledOut -= (knapsack.shareOf(move) + CLOSED_PRIOR) * own;
      before = knapsack.earnings[move];
    }
  }
  return found;
}

function stake(charge: f64): f64 {
  return larger(charge, -LOSS_WEIGHT * charge);
}
