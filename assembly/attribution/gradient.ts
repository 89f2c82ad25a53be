// Gradient search (Hase, Xie and Bansal 2021, §6.2). Each feature has a logit. A set is drawn from the logits, and
// Adam moves them along that set's gradient, passed straight through the Gumbel-softmax relaxation.
//
// The paper draws each feature by itself, and penalises sets of the wrong size. Here the highest noisy logits are
// taken, so every draw has the right size and is a candidate too.
import { Records, Vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { SetGradient } from "./set-gradient";
import { SetSearch } from "./set-search";

const RATE: f64 = 0.1;
const MEAN_DECAY: f64 = 0.9;
const SQUARE_DECAY: f64 = 0.99;
/** The set of the highest logits themselves is scored once in this many steps. */
const CHECK_EVERY = 20;
const TINY: f64 = 1e-300;

/** One feature's logit, with Adam's running means of its slope and of the square of that. */
@unmanaged
class Logit {
  value: f64 = 0;
  private mean: f64 = 0;
  private square: f64 = 0;

  @inline
  descend(slope: f64): void {
    this.mean += (1 - MEAN_DECAY) * (slope - this.mean);
    this.square += (1 - SQUARE_DECAY) * (slope * slope - this.square);
    this.value -= (RATE * this.mean) / Math.sqrt(this.square + TINY);
  }
}

export function searchByGradient(search: SetSearch): void {
  const arena = search.arena;
  const count = search.featureCount;
  const gradient = SetGradient.create(search);
  const sorter = Sorter.create(arena, count);
  const order = arena.vec<i32>(count);
  const logits = changetype<Records<Logit>>(arena.take(count * offsetof<Logit>()));
  const keys = arena.vec<f64>(count);
  for (let step = 1; !search.isOver; step++) {
    const isCheck = step % CHECK_EVERY === 0;
    for (let f = 0; f < count; f++) keys[f] = (isCheck ? 0 : logisticNoise(search)) - logits[f].value;
    sorter.rank(keys, order, count);
    const loss = gradient.takeAt(order);
    if (search.claim(search.keyOf(order))) search.note(order, loss);
    if (search.isOver) return;

    relax(gradient.slopes, keys, order, search);
    for (let f = 0; f < count; f++) logits[f].descend(gradient.slopes[f]);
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
