// Taylor search (Hase, Xie and Bansal 2021, §6.2). A beam of sets moves to those of its unseen swaps whose losses
// are least to first order. A beam with nowhere to go starts again from a random set.
import { Records, Vec } from "../core/memory";
import { SetGradient } from "./set-gradient";
import { swap, Trials } from "./trials";

const WIDTH = 5;

@unmanaged
class Member {
  order!: Vec<i32>;
  key: u64 = 0;
  forecast: f64 = 0;
}

/** The sets with the least forecasts among those that it was offered. */
@unmanaged
class Beam {
  members!: Records<Member>;
  length: i32 = 0;
  /** The forecast that an offer must be under. */
  bar: f64 = 0;
  private worst: i32 = 0;

  static create(trials: Trials): Beam {
    const beam = trials.arena.object<Beam>();
    beam.members = changetype<Records<Member>>(trials.arena.take(WIDTH * offsetof<Member>()));
    for (let m = 0; m < WIDTH; m++) beam.members[m].order = trials.createOrder();
    return beam;
  }

  clear(): void {
    this.length = 0;
    this.bar = Infinity;
  }

  has(key: u64): bool {
    for (let m = 0; m < this.length; m++) if (this.members[m].key === key) return true;
    return false;
  }

  /** Gives the order, for the caller to fill. */
  admit(key: u64, forecast: f64): Vec<i32> {
    const members = this.members;
    const member = members[this.length < WIDTH ? this.length++ : this.worst];
    member.key = key;
    member.forecast = forecast;
    if (this.length === WIDTH) {
      for (let m = 0; m < WIDTH; m++) if (members[m].forecast > members[this.worst].forecast) this.worst = m;
      this.bar = members[this.worst].forecast;
    }
    return member.order;
  }
}

export function searchByTaylor(trials: Trials): void {
  const gradient = SetGradient.create(trials);
  const start = trials.createOrder();
  let beam = Beam.create(trials);
  let next = Beam.create(trials);
  while (!trials.isOver) {
    next.clear();
    if (beam.length === 0 && trials.draw(start)) expand(trials, gradient, start, next);
    for (let m = 0; m < beam.length && !trials.isOver; m++) {
      if (trials.claim(beam.members[m].key)) expand(trials, gradient, beam.members[m].order, next);
    }
    const spent = beam;
    beam = next;
    next = spent;
  }
}

/** Scores a new set, and offers its swaps. */
function expand(trials: Trials, gradient: SetGradient, order: Vec<i32>, next: Beam): void {
  const loss = gradient.takeAt(order);
  const slopes = gradient.slopes;
  const key = trials.keyOf(order);
  trials.note(order, loss);
  for (let leaving = 0; leaving < trials.size; leaving++) {
    for (let joining = trials.size; joining < trials.featureCount; joining++) {
      const forecast = loss + slopes[order[joining]] - slopes[order[leaving]];
      if (forecast >= next.bar) continue;
      const swapped = key + trials.featureKeys[order[joining]] - trials.featureKeys[order[leaving]];
      if (trials.isSeen(swapped) || next.has(swapped)) continue;
      const admitted = next.admit(swapped, forecast);
      admitted.copy(order, trials.featureCount);
      swap(admitted, leaving, joining);
    }
  }
}
