// The question that a node asks of a row.
import { LEAF } from "../core/abi";
import { Vec, vec } from "../core/memory";
import { PLANE } from "./abi";
import { Table } from "./table";

@unmanaged
export class Split {
  feature: i32 = LEAF;
  /** Levels up to `cut` go left. They are those whose values are at most `threshold`. */
  cut: i32 = 0;
  threshold: f64 = 0;
  missingLeft: bool = false;
  /** For a category with no order, a bit for each cell that goes left. */
  private set: Vec<u32>;
  /** A hyperplane sends a row left when the weighted sum of these terms is at most `threshold`. */
  termCount: i32 = 0;
  terms: Vec<i32>;
  weights: Vec<f64>;

  constructor(private readonly table: Table) {
    this.set = vec<u32>(table.mostSetWords);
    this.terms = vec<i32>(table.termCount);
    this.weights = vec<f64>(table.termCount);
  }

  /** What the split adds to a tree's complexity. */
  @inline
  get size(): i32 {
    return this.feature === PLANE ? this.termCount : i32(this.feature !== LEAF);
  }

  copy(other: Split): void {
    this.feature = other.feature;
    this.cut = other.cut;
    this.threshold = other.threshold;
    this.missingLeft = other.missingLeft;
    for (let word = 0; word < this.table.mostSetWords; word++) this.set[word] = other.set[word];
    if (other.feature !== PLANE) return;
    this.termCount = other.termCount;
    this.terms.copy(other.terms, other.termCount);
    this.weights.copy(other.weights, other.termCount);
  }

  @inline
  sendsLeft(row: i32): bool {
    if (this.feature === PLANE) {
      const sum = this.sumOf(row);
      return isNaN(sum) ? this.missingLeft : sum <= this.threshold;
    }
    const table = this.table;
    const cell = table.cellsOf(this.feature)[row];
    if (table.unordered[this.feature]) return this.holds(cell);
    return cell === table.missingCell(this.feature) ? this.missingLeft : cell <= this.cut;
  }

  /** Moves the rows that go left to the start, and gives their number. No branch depends on a row's side. */
  partition(rows: Vec<i32>, count: i32): i32 {
    let middle = 0;
    if (this.feature === PLANE || this.table.unordered[this.feature]) {
      for (let at = 0; at < count; at++) middle += i32(this.sendsLeft(swap(rows, at, middle)));
      return middle;
    }
    const cells = this.table.cellsOf(this.feature);
    const cut = this.cut;
    const alsoLeft = this.missingLeft ? this.table.missingCell(this.feature) : -1;
    for (let at = 0; at < count; at++) {
      const cell = cells[swap(rows, at, middle)];
      middle += i32(cell <= cut) | i32(cell === alsoLeft);
    }
    return middle;
  }

  sumOf(row: i32): f64 {
    const values = this.table.termsOf(row);
    let sum: f64 = 0;
    for (let i = 0; i < this.termCount; i++) sum += this.weights[i] * values[this.terms[i]];
    return sum;
  }

  @inline
  holds(cell: i32): bool {
    return ((this.set[cell >> 5] >> cell) & 1) !== 0;
  }

  /** Cuts halfway between two levels. If `above` is the missing cell, every value goes left. */
  cutBetween(feature: i32, below: i32, above: i32, missingLeft: bool): void {
    const values = this.table.valuesOf(feature);
    const partsMissing = above === this.table.missingCell(feature);
    const middle = partsMissing ? Infinity : values[below] / 2 + values[above] / 2;
    this.feature = feature;
    this.missingLeft = missingLeft;
    this.threshold = partsMissing || middle < values[above] ? middle : values[below];
    while (above - below > 1) {
      const level = (below + above) >> 1;
      if (values[level] <= this.threshold) below = level;
      else above = level;
    }
    this.cut = below;
  }

  /** Sends the first `leftCount` of some cells left and the rest right. Those that are not listed go as one. */
  divide(feature: i32, cells: Vec<i32>, count: i32, leftCount: i32, othersLeft: bool): void {
    for (let word = 0; word < this.table.mostSetWords; word++)
      this.set[word] = othersLeft ? u32.MAX_VALUE : 0;
    const end = othersLeft ? count : leftCount;
    for (let i = othersLeft ? leftCount : 0; i < end; i++) this.set[cells[i] >> 5] ^= 1 << cells[i];
    this.feature = feature;
    this.missingLeft = this.holds(this.table.missingCell(feature));
  }

  /** Swaps a set's sides if most of its cells go left. */
  sendFewerLeft(): void {
    const words = this.table.setWords(this.feature);
    let held = 0;
    for (let word = 0; word < words; word++) held += i32(popcnt(this.set[word]));
    if (2 * held <= 32 * words) return;
    for (let word = 0; word < words; word++) this.set[word] = ~this.set[word];
    this.missingLeft = !this.missingLeft;
  }
}

/** Gives the row that was at `from`. */
function swap(rows: Vec<i32>, from: i32, to: i32): i32 {
  const row = rows[from];
  rows[from] = rows[to];
  rows[to] = row;
  return row;
}
