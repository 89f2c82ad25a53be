// The sets of one size, in the order of the sums of their members' weights, the least first.
//
// Weights ascend, so the first set holds the first places. Any other comes from it in just one way: move its last
// member up some places, then the one before, and so on. A set thus has at most two successors, neither lighter than
// itself: its moving member goes one place on, or stays while the one before starts to move.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";

@unmanaged
class Candidate {
  sum: f64 = 0;
  /** Which member is moving, and where it is. Those before it have not moved. */
  member: i32 = 0;
  place: i32 = 0;
  /** The candidate in which the next member came to rest. */
  next: Candidate | null = null;
}

@unmanaged
export class RankedSets {
  private arena!: Arena;
  private weights!: Vec<f64>;
  private weightCount: i32 = 0;
  /** A binary heap, from index 1. */
  private heap!: Vec<Candidate>;
  private length: i32 = 0;

  /** `most` sets may be taken, and there must be as many. */
  static create(arena: Arena, weights: Vec<f64>, weightCount: i32, size: i32, most: i32): RankedSets {
    const ranked = arena.object<RankedSets>();
    ranked.arena = arena;
    ranked.weights = weights;
    ranked.weightCount = weightCount;
    ranked.heap = arena.vec<Candidate>(most + 2);
    ranked.push(0, size - 1, size - 1, null);
    return ranked;
  }

  /** Writes the places of the next set's members. */
  takeNext(places: Vec<i32>): void {
    const taken = this.pop();
    const member = taken.member;
    for (let i = 0; i < member; i++) places[i] = i;
    for (let moved: Candidate | null = taken; moved !== null; moved = moved.next) {
      places[moved.member] = moved.place;
    }
    this.advance(taken.sum, member, taken.place, taken.next);
    if (member > 0) this.advance(taken.sum, member - 1, member - 1, taken);
  }

  /** Offers the set in which a member goes one place on, if that is free. */
  private advance(sum: f64, member: i32, place: i32, next: Candidate | null): void {
    if (place + 1 === (next === null ? this.weightCount : next.place)) return;
    this.push(sum + (this.weights[place + 1] - this.weights[place]), member, place + 1, next);
  }

  private push(sum: f64, member: i32, place: i32, next: Candidate | null): void {
    const candidate = this.arena.object<Candidate>();
    candidate.sum = sum;
    candidate.member = member;
    candidate.place = place;
    candidate.next = next;
    const heap = this.heap;
    let at = ++this.length;
    for (; at > 1 && heap[at >> 1].sum > sum; at >>= 1) heap[at] = heap[at >> 1];
    heap[at] = candidate;
  }

  private pop(): Candidate {
    const heap = this.heap;
    const least = heap[1];
    const last = heap[this.length--];
    let at = 1;
    for (let child = 2; child <= this.length; child = 2 * at) {
      if (child < this.length && heap[child + 1].sum < heap[child].sum) child++;
      if (heap[child].sum >= last.sum) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return least;
  }
}
