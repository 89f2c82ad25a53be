// What the knapsack's solution says about a box that it could not prune: which moves are settled, and which to try.
import { larger } from "../../core/float";
import { AverageSolution } from "./average-solution";
import { Box } from "./box";
import { Knapsack } from "./knapsack";
import { NO_MOVE } from "./rays";

/** Making a move always counts for something, even one that the knapsack makes anyway; ruling one out, hardly. */
const MADE_PRIOR: f64 = 1;
const CLOSED_PRIOR: f64 = 0.02;
/** A loss counts as this share of a gain. */
const LOSS_WEIGHT: f64 = 0.3;

/**
 * Reduced-cost fixing. The bound is `margin` above the need, so no plan gives up more than that of any feature's
 * profit. Closes the moves that would, and makes those that no plan can do without. Says whether it made any.
 */
export function fixByReducedCost(box: Box, knapsack: Knapsack, margin: f64): bool {
  let hasMade = false;
  for (let f = 0; f < knapsack.featureCount; f++) {
    const axis = box.axes[f];
    const mayStay = knapsack.profits[f] <= margin;
    const leastProfit = knapsack.profits[f] - margin + knapsack.changePriceOf(f);
    let openRayCount = 0;
    let move = NO_MOVE;
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const ray = box.rays[r];
      let end = ray.endOpen;
      while (end > ray.firstOpen && knapsack.profitOf(end - 1) < leastProfit) end--;
      box.closeFrom(ray, end);
      if (!ray.hasOpenMove) continue;
      openRayCount++;
      move = ray.firstOpen;
    }
    if (mayStay || openRayCount !== 1) continue;
    while (knapsack.profitOf(move) < leastProfit) move++;
    box.make(move);
    hasMade = true;
  }
  return hasMade;
}

/**
 * The open move that changes the average solution most both ways, by the product rule. Making a move forces in the
 * charges up to it that the solution lacks. Ruling it out takes away those from it on that the solution has.
 */
export function pickMove(box: Box, knapsack: Knapsack, average: AverageSolution): i32 {
  const earnings = knapsack.earnings;
  let bestScore: f64 = -1;
  let bestMove = NO_MOVE;
  for (let r = 0; r < box.openRayCount; r++) {
    const first = box.openRays[r].firstOpen;
    const end = box.openRays[r].endOpen;
    let ifRuledOut: f64 = 0;
    for (let move = first, before: f64 = 0; move < end; before = earnings[move++])
      ifRuledOut += (average.shareOf(move) + CLOSED_PRIOR) * weightOf(earnings[move] - before);
    let ifMade: f64 = 0;
    for (let move = first, before: f64 = 0; move < end; before = earnings[move++]) {
      const share = average.shareOf(move);
      const weight = weightOf(earnings[move] - before);
      ifMade += (1 - share + MADE_PRIOR) * weight;
      const score = ifMade * ifRuledOut;
      bestMove = select(move, bestMove, score > bestScore);
      bestScore = larger(bestScore, score);
      ifRuledOut -= (share + CLOSED_PRIOR) * weight;
    }
  }
  return bestMove;
}

/** How much a move's own charge counts, be it a gain or a loss. */
function weightOf(charge: f64): f64 {
  return larger(charge, -LOSS_WEIGHT * charge);
}
