// Gradient search (Hase, Xie and Bansal 2021, §6.2). Each feature has a logit. A set is drawn from the logits, and
// Adam moves them along that set's gradient, passed straight through the Gumbel-softmax relaxation.
//
// The paper draws each feature by itself, and penalises sets of the wrong size. Here the highest noisy logits are
// taken, so every draw has the right size and is a candidate too.
import { Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { SetGradient } from "./set-gradient";
import { SetSearch } from "./set-search";

const RATE: f64 = 0.1;
const MEAN_DECAY: f64 = 0.9;
const SQUARE_DECAY: f64 = 0.99;
/** The set of the highest logits themselves is scored once in this many steps. */
const CHECK_EVERY = 20;
const TINY: f64 = 1e-300;

export function searchByGradient(search: SetSearch): void {
  const arena = search.arena;
  const count = search.featureCount;
  const gradient = SetGradient.create(search);
  const sorter = Sorter.create(arena, count);
  const order = arena.vec<i32>(count);
  const logits = arena.vec<f64>(count);
  const keys = arena.vec<f64>(count);
  const means = arena.vec<f64>(count);
  const squares = arena.vec<f64>(count);
  for (let step = 1; !search.isOver; step++) {
    const isCheck = step % CHECK_EVERY === 0;
    for (let f = 0; f < count; f++) keys[f] = (isCheck ? 0 : logisticNoise(search)) - logits[f];
    sorter.rank(keys, order, count);
    const loss = gradient.takeAt(order);
    if (search.claim(search.keyOf(order))) search.note(order, loss);
    if (search.isOver) return;

    relax(gradient.slopes, keys, order, search);
    for (let f = 0; f < count; f++) {
      const slope = gradient.slopes[f];
      means[f] += (1 - MEAN_DECAY) * (slope - means[f]);
      squares[f] += (1 - SQUARE_DECAY) * (slope * slope - squares[f]);
      logits[f] -= (RATE * means[f]) / Math.sqrt(squares[f] + TINY);
    }
  }
}

function logisticNoise(search: SetSearch): f64 {
  const uniform = search.random.next();
  return Math.log(uniform / (1 - uniform) + TINY);
}

/**
 * Turns slopes by membership into slopes by logit. Membership is the sigmoid of a noisy logit less a threshold,
 * which moves so as to keep the size. `keys` holds the noisy logits, negated and ascending, and is used up.
 */
function relax(slopes: Vec<f64>, keys: Vec<f64>, order: Vec<i32>, search: SetSearch): void {
  const threshold = (keys[search.size - 1] + keys[search.size]) / 2;
  let total = TINY;
  let weighted: f64 = 0;
  for (let i = 0; i < search.featureCount; i++) {
    const odds = Math.exp(-abs(keys[i] - threshold));
    keys[i] = odds / ((1 + odds) * (1 + odds));
    total += keys[i];
    weighted += keys[i] * slopes[order[i]];
  }
  for (let i = 0; i < search.featureCount; i++) {
    slopes[order[i]] = keys[i] * (slopes[order[i]] - weighted / total);
  }
}
