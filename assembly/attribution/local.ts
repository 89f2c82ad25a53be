// Parallel local search (Hase, Xie and Bansal 2021, §6.2). Several runs take turns. Each walks from its set, a swap
// at a time, to the first set that no run has seen, and moves there if that one is better.
import { Vec } from "../core/memory";
import { swap, Trials } from "./trials";

/** The paper's ten, where the budget lets each try all the swaps of a set this many times over. */
const MOST_RUNS: f64 = 10;
const LEAST_RUNS: f64 = 2;
const SWEEPS: f64 = 2;

export function searchLocally(trials: Trials): void {
  const swaps = f64(trials.size) * (trials.featureCount - trials.size);
  const runs = i32(max(LEAST_RUNS, min(MOST_RUNS, trials.budget / (SWEEPS * swaps))));
  const orders = trials.arena.vec<Vec<i32>>(runs);
  const losses = trials.arena.vec<f64>(runs);
  for (let run = 0; run < runs; run++) {
    orders[run] = trials.createOrder();
    if (trials.draw(orders[run])) losses[run] = trials.score(orders[run]);
  }
  const proposal = trials.createOrder();
  for (let run = 0; !trials.isOver; run = (run + 1) % runs) {
    proposal.copy(orders[run], trials.featureCount);
    if (!walkToUnseen(trials, proposal)) return;
    const loss = trials.score(proposal);
    if (loss >= losses[run]) continue;
    losses[run] = loss;
    orders[run].copy(proposal, trials.featureCount);
  }
}

function walkToUnseen(trials: Trials, order: Vec<i32>): bool {
  let key = trials.keyOf(order);
  while (!trials.isOver) {
    const leaving = trials.random.below(trials.size);
    const joining = trials.size + trials.random.below(trials.featureCount - trials.size);
    key += trials.featureKeys[order[joining]] - trials.featureKeys[order[leaving]];
    swap(order, leaving, joining);
    if (trials.claim(key)) return true;
  }
  return false;
}
