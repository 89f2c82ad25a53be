// What every search shares: the budget, the sets that have been scored, and the best of them.
//
// A set's key is the sum of its features' random keys, so a swap changes it in one step (Zobrist 1970).
import { Family } from "../core/abi";
import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Random } from "../core/random";
import { IncrementalForest } from "./incremental-forest";
import { Removal } from "./removal";

/** A search may propose this many seen sets for each of its budget. Finding every one of n takes n log n in all. */
const REPEATS: f64 = 40;
const TWO_TO_32: f64 = 4294967296;

@unmanaged
export class SetSearch {
  arena!: Arena;
  removal!: Removal;
  random!: Random;
  featureCount: i32 = 0;
  size: i32 = 0;
  /** How many more sets may be scored. */
  budget: i32 = 0;
  /** How many different sets have been, and how many there are. */
  scored: i32 = 0;
  total: f64 = 0;
  best!: Vec<i32>;
  featureKeys!: Vec<u64>;

  private bestLoss: f64 = 0;
  private repeatsLeft: f64 = 0;
  private incremental: IncrementalForest | null = null;
  /** The keys of the sets that were seen, by open addressing. 0 is an empty place. */
  private seen!: Vec<u64>;
  private mask: i32 = 0;

  static create(arena: Arena, removal: Removal, total: f64, budget: i32, seed: i64): SetSearch {
    const search = arena.object<SetSearch>();
    search.arena = arena;
    search.removal = removal;
    search.random = arena.object<Random>();
    search.random.reset(seed);
    search.featureCount = removal.featureCount;
    search.size = removal.size;
    search.budget = budget;
    search.total = total;
    search.best = arena.vec<i32>(removal.size);
    search.bestLoss = Infinity;
    search.repeatsLeft = REPEATS * budget;
    const model = removal.model;
    if (model.family === Family.Forest && model.rowOffset === null)
      search.incremental = IncrementalForest.create(arena, removal);
    return search;
  }

  /** For a search that could come upon a set twice. */
  startRemembering(): void {
    const random = this.random;
    this.mask = (4 << (31 - clz(this.budget))) - 1;
    this.seen = this.arena.vec<u64>(this.mask + 1);
    this.featureKeys = this.arena.vec<u64>(this.featureCount);
    for (let f = 0; f < this.featureCount; f++) {
      this.featureKeys[f] = (u64(random.next() * TWO_TO_32) << 32) | u64(random.next() * TWO_TO_32);
    }
  }

  get isOver(): bool {
    return this.budget <= 0 || this.repeatsLeft <= 0 || this.scored >= this.total;
  }

  /** The loss of a set that has not been scored. */
  score(set: Vec<i32>): f64 {
    const incremental = this.incremental;
    const loss = this.removal.lossAt(
      incremental !== null ? incremental.measure(set) : this.removal.measure(set),
    );
    this.budget--;
    this.note(set, loss);
    return loss;
  }

  /** Counts a new set whose loss was found in another way. */
  note(set: Vec<i32>, loss: f64): void {
    this.scored++;
    if (loss >= this.bestLoss) return;
    this.bestLoss = loss;
    this.best.copy(set, this.size);
  }

  keyOf(set: Vec<i32>): u64 {
    let key: u64 = 0;
    for (let i = 0; i < this.size; i++) key += this.featureKeys[set[i]];
    return key;
  }

  isSeen(key: u64): bool {
    return this.seen[this.placeOf(key)] !== 0;
  }

  /** Marks a set as seen, and says whether it is new. The caller must then score it. */
  claim(key: u64): bool {
    const place = this.placeOf(key);
    const isNew = this.seen[place] === 0;
    this.seen[place] = key;
    if (!isNew) this.repeatsLeft--;
    return isNew;
  }

  /** Every feature once. */
  createOrder(): Vec<i32> {
    const order = this.arena.vec<i32>(this.featureCount);
    for (let f = 0; f < this.featureCount; f++) order[f] = f;
    return order;
  }

  /** Brings a random new set to the front of an order, and claims it. False if the search is over. */
  draw(order: Vec<i32>): bool {
    while (!this.isOver) {
      for (let i = 0; i < this.size; i++) swap(order, i, i + this.random.below(this.featureCount - i));
      if (this.claim(this.keyOf(order))) return true;
    }
    return false;
  }

  private placeOf(key: u64): i32 {
    let place = i32(key) & this.mask;
    while (this.seen[place] !== 0 && this.seen[place] !== key) place = (place + 1) & this.mask;
    return place;
  }
}

export function swap(order: Vec<i32>, i: i32, j: i32): void {
  const feature = order[i];
  order[i] = order[j];
  order[j] = feature;
}
