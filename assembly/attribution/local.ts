// Parallel local search (Hase, Xie and Bansal 2021, §6.2). Several runs take turns. Each walks from its set, a swap
// at a time, to the first set that no run has seen, and moves there if that one is better.
import { Vec } from "../core/memory";
import { SetSearch, swap } from "./set-search";

/** The paper's ten, where the budget lets each try all the swaps of a set this many times over. */
const MOST_RUNS: f64 = 10;
const LEAST_RUNS: f64 = 2;
const SWEEPS: f64 = 2;

export function searchLocally(search: SetSearch): void {
  const swaps = f64(search.size) * (search.featureCount - search.size);
  const runs = i32(max(LEAST_RUNS, min(MOST_RUNS, search.budget / (SWEEPS * swaps))));
  const orders = search.arena.vec<Vec<i32>>(runs);
  const losses = search.arena.vec<f64>(runs);
  for (let run = 0; run < runs; run++) {
    orders[run] = search.createOrder();
    if (search.draw(orders[run])) losses[run] = search.score(orders[run]);
  }
  const proposal = search.createOrder();
  for (let run = 0; !search.isOver; run = (run + 1) % runs) {
    proposal.copy(orders[run], search.featureCount);
    if (!walkToUnseen(search, proposal)) return;
    const loss = search.score(proposal);
    if (loss >= losses[run]) continue;
    losses[run] = loss;
    orders[run].copy(proposal, search.featureCount);
  }
}

function walkToUnseen(search: SetSearch, order: Vec<i32>): bool {
  let key = search.keyOf(order);
  while (!search.isOver) {
    const leaving = search.random.below(search.size);
    const joining = search.size + search.random.below(search.featureCount - search.size);
    key += search.featureKeys[order[joining]] - search.featureKeys[order[leaving]];
    swap(order, leaving, joining);
    if (search.claim(key)) return true;
  }
  return false;
}
