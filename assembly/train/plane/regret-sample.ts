// The rows that care which way they go, and a hyperplane that is being fitted to them. While the leaves' predictions
// stay fixed, the best split is the one that sends the least regret left, and the other rows have no say.

import { Records, Vec, vec } from "../../core/memory";
import { Random } from "../../core/random";
import { addScaled } from "../../core/vectors";
import { PLANE } from "../abi";
import { Entry } from "../leaf-sums";
import { Split } from "../split";
import { Table } from "../table";

/** Of more rows than this, a sample is taken. */
const MOST_ROWS = 2048;

@unmanaged
export class RegretSample {
  count: i32 = 0;
  readonly capacity: i32;
  readonly regrets: Vec<f64>;
  /** A weight for each term, and then the constant. A row goes left if its margin, the sum, is at most 0. */
  readonly weights: Vec<f64>;
  readonly margins: Vec<f64>;
  /** The constant's place among the terms. */
  readonly constant: i32;
  /** A column for each term, with 0 for what is missing, and then one of ones. */
  private readonly columns: Vec<f64>;

  constructor(private readonly table: Table) {
    // Even, with room for a last row of no account, since loops take two at a time.
    const capacity = (min(table.rowCount, MOST_ROWS) + 2) & ~1;
    this.capacity = capacity;
    this.constant = table.termCount;
    this.regrets = vec<f64>(capacity);
    this.weights = vec<f64>(table.termCount + 1);
    this.margins = vec<f64>(capacity);
    this.columns = vec<f64>(capacity * (table.termCount + 1));
  }

  /** Gives whether there are rows for both sides. */
  draw(entries: Records<Entry>, entryCount: i32, random: Random): bool {
    let candidates = 0;
    for (let at = 0; at < entryCount; at++) candidates += i32(entries[at].regret !== 0);
    let count = 0;
    let forLeft = 0;
    for (let at = 0; at < entryCount; at++) {
      const entry = entries[at];
      // Selection sampling (Knuth's algorithm S).
      if (entry.regret === 0 || random.below(candidates--) >= MOST_ROWS - count) continue;
      const terms = this.table.termsOf(entry.row);
      for (let t = 0; t < this.constant; t++) this.column(t)[count] = isNaN(terms[t]) ? 0 : terms[t];
      this.column(this.constant)[count] = 1;
      this.regrets[count++] = entry.regret;
      forLeft += i32(entry.regret < 0);
    }
    this.count = count;
    this.regrets[count] = 0;
    return forLeft > 0 && forLeft < count;
  }

  @inline
  column(term: i32): Vec<f64> {
    return this.columns.from(term * this.capacity);
  }

  clear(): void {
    this.weights.clear(this.constant + 1);
    this.margins.clear(this.capacity);
  }

  /** Adds to a term's weight. */
  shift(term: i32, step: f64): void {
    if (step === 0) return;
    this.weights[term] += step;
    addScaled(this.margins, this.column(term), step, this.count);
  }

  /** The regret of those that go left. */
  cost(): f64 {
    let cost: f64 = 0;
    for (let i = 0; i < this.count; i++) cost += select<f64>(this.regrets[i], 0, this.margins[i] <= 0);
    return cost;
  }

  read(plane: Split): void {
    this.clear();
    for (let i = 0; i < plane.termCount; i++) this.shift(plane.terms[i], plane.weights[i]);
    this.shift(this.constant, -plane.threshold);
  }

  write(plane: Split): void {
    plane.feature = PLANE;
    plane.threshold = -this.weights[this.constant];
    plane.termCount = 0;
    for (let t = 0; t < this.constant; t++) {
      if (this.weights[t] === 0) continue;
      plane.terms[plane.termCount] = t;
      plane.weights[plane.termCount++] = this.weights[t];
    }
  }
}
