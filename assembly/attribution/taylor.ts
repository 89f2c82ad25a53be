// Taylor search (Hase, Xie and Bansal 2021, §6.2). A beam of sets moves to those of its unseen swaps whose losses
// are least to first order. A beam with nowhere to go starts again from a random set.
import { Records, Vec } from "../core/memory";
import { SetGradient } from "./set-gradient";
import { SetSearch, swap } from "./set-search";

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

  static create(search: SetSearch): Beam {
    const beam = search.arena.object<Beam>();
    beam.members = search.arena.records<Member>(WIDTH);
    for (let m = 0; m < WIDTH; m++) beam.members[m].order = search.createOrder();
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

export function searchByTaylor(search: SetSearch): void {
  const gradient = SetGradient.create(search);
  const start = search.createOrder();
  let beam = Beam.create(search);
  let next = Beam.create(search);
  while (!search.isOver) {
    next.clear();
    if (beam.length === 0 && search.draw(start)) expand(search, gradient, start, next);
    for (let m = 0; m < beam.length && !search.isOver; m++) {
      if (search.claim(beam.members[m].key)) expand(search, gradient, beam.members[m].order, next);
    }
    const spent = beam;
    beam = next;
    next = spent;
  }
}

/** Scores a new set, and offers its swaps. */
function expand(search: SetSearch, gradient: SetGradient, order: Vec<i32>, next: Beam): void {
  const loss = gradient.takeAt(order);
  const slopes = gradient.slopes;
  const key = search.keyOf(order);
  search.note(order, loss);
  for (let leaving = 0; leaving < search.size; leaving++) {
    for (let joining = search.size; joining < search.featureCount; joining++) {
      const forecast = loss + slopes[order[joining]] - slopes[order[leaving]];
      if (forecast >= next.bar) continue;
      const swapped = key + search.featureKeys[order[joining]] - search.featureKeys[order[leaving]];
      if (search.isSeen(swapped) || next.has(swapped)) continue;
      const admitted = next.admit(swapped, forecast);
      admitted.copy(order, search.featureCount);
      swap(admitted, leaving, joining);
    }
  }
}
