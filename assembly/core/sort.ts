// A stable sort of finite doubles in linear time.
//
// Each value gets a short key, its place between the least and the greatest, and two counting passes order the
// keys. They have some 30 times as many levels as there are values, so few values share one. Those that do are
// sorted again among themselves, by their bits. That uses up at least ten of the 64 each time, so it ends soon.

import { Arena } from "./arena";
import { Vec } from "./memory";
import { keyByBits, keyByValue } from "./sort-keys";

/** Up to this many values are sorted by insertion. */
const FEW = 24;
const SPARE_KEY_BITS = 5;
const MAX_DIGIT_BITS = 11;

@unmanaged
export class Sorter {
  private keys!: Vec<u32>;
  /** A key in the high half and a position in the low half, after the first pass and after the second. */
  private halfSorted!: Vec<u64>;
  private sorted!: Vec<u64>;
  private lowCounts!: Vec<i32>;
  private highCounts!: Vec<i32>;
  private spareValues!: Vec<f64>;
  private spareOrder!: Vec<i32>;

  /** A sorter for up to `capacity` values. */
  static create(arena: Arena, capacity: i32): Sorter {
    const sorter = arena.object<Sorter>();
    sorter.keys = arena.vec<u32>(capacity);
    sorter.halfSorted = arena.vec<u64>(capacity);
    sorter.sorted = arena.vec<u64>(capacity);
    sorter.lowCounts = arena.vec<i32>(1 << digitBits(capacity));
    sorter.highCounts = arena.vec<i32>(1 << digitBits(capacity));
    sorter.spareValues = arena.vec<f64>(capacity);
    sorter.spareOrder = arena.vec<i32>(capacity);
    return sorter;
  }

  /** Sorts `values` in place, least first, and says in `order` where each one stood. */
  rank(values: Vec<f64>, order: Vec<i32>, count: i32): void {
    if (count > FEW && keyByValue(values, count, this.keys, 2 * digitBits(count))) {
      const sorted = this.sorted;
      this.sortByKey(sorted, values, count);
      for (let i = 0; i < count; i++) order[i] = i32(sorted[i]);
      this.sortRuns(sorted, values, order, count);
    } else {
      for (let i = 0; i < count; i++) order[i] = i;
      insertionSort(values, order, count);
    }
  }

  /** Sorts `values` in place, least first, and moves the entries of `order` with them. */
  sort(values: Vec<f64>, order: Vec<i32>, count: i32): void {
    if (count <= FEW) insertionSort(values, order, count);
    else if (keyByValue(values, count, this.keys, 2 * digitBits(count)))
      this.sortKeyed(this.sorted, values, order, count);
  }

  /** Uses the first `count` entries of `sorted`, and leaves the rest to the callers that are still reading it. */
  private sortKeyed(sorted: Vec<u64>, values: Vec<f64>, order: Vec<i32>, count: i32): void {
    this.sortByKey(sorted, values, count);
    const oldOrder = this.spareOrder;
    oldOrder.copy(order, count);
    for (let i = 0; i < count; i++) order[i] = oldOrder[i32(sorted[i])];
    this.sortRuns(sorted, values, order, count);
  }

  /** Sorts each run of values that share a key. */
  private sortRuns(sorted: Vec<u64>, values: Vec<f64>, order: Vec<i32>, count: i32): void {
    for (let next = 1; next < count; next++) {
      // Keys are in order, so a descent lies within a run. A run without one is sorted.
      if (values[next - 1] <= values[next]) continue;
      const key = sorted[next] >> 32;
      let first = next - 1;
      while (first > 0 && sorted[first - 1] >> 32 === key) first--;
      while (next < count && sorted[next] >> 32 === key) next++;
      const length = next - first;
      if (length <= FEW) {
        insertionSort(values.from(first), order.from(first), length);
      } else {
        keyByBits(values.from(first), length, this.keys, 2 * digitBits(length));
        this.sortKeyed(sorted.from(first), values.from(first), order.from(first), length);
      }
    }
  }

  /** Orders the values by key, and writes their entries to `sorted`. */
  private sortByKey(sorted: Vec<u64>, values: Vec<f64>, count: i32): void {
    this.sortKeys(sorted, count, digitBits(count));
    const oldValues = this.spareValues;
    oldValues.copy(values, count);
    for (let i = 0; i < count; i++) values[i] = oldValues[i32(sorted[i])];
  }

  private sortKeys(sorted: Vec<u64>, count: i32, bits: i32): void {
    const keys = this.keys;
    const halfSorted = this.halfSorted;
    const lows = this.lowCounts;
    const highs = this.highCounts;
    const mask = (1 << bits) - 1;
    lows.clear(mask + 1);
    highs.clear(mask + 1);
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      advance(lows, key & mask);
      advance(highs, key >> bits);
    }
    countsToStarts(lows, mask + 1);
    countsToStarts(highs, mask + 1);
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      halfSorted[advance(lows, key & mask)] = (u64(key) << 32) | u64(i);
    }
    for (let i = 0; i < count; i++) {
      const entry = halfSorted[i];
      sorted[advance(highs, i32(entry >> 32) >> bits)] = entry;
    }
  }
}

function digitBits(count: i32): i32 {
  return min((32 - clz(count) + SPARE_KEY_BITS + 1) >> 1, MAX_DIGIT_BITS);
}

/** Adds one to a counter, and gives what it was. */
function advance(counters: Vec<i32>, index: i32): i32 {
  const before = counters[index];
  counters[index] = before + 1;
  return before;
}

function countsToStarts(counts: Vec<i32>, length: i32): void {
  let start = 0;
  for (let i = 0; i < length; i++) {
    const count = counts[i];
    counts[i] = start;
    start += count;
  }
}

function insertionSort(values: Vec<f64>, order: Vec<i32>, count: i32): void {
  for (let i = 1; i < count; i++) {
    const value = values[i];
    const entry = order[i];
    let place = i;
    for (; place > 0 && values[place - 1] > value; place--) {
      values[place] = values[place - 1];
      order[place] = order[place - 1];
    }
    values[place] = value;
    order[place] = entry;
  }
}
