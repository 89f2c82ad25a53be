// Finds the best split of a node on one feature (Dunn 2018, algorithm 2.3). Every row starts on the right, and the
// cells move left one by one while the tally follows. Of equal splits, the one in the widest gap wins.
import { LEAF } from "../abi";
import { Records, records, Vec } from "../memory";
import { Buckets, NONE } from "./buckets";
import { LevelOrder } from "./level-order";
import { Split } from "./split";
import { Table } from "./table";
import { Entry, Tally } from "./tally";

/** Losses that differ by less than this share of the rows' squared outcomes are equal, but for rounding. */
const ROUNDING: f64 = 1e-11;

@unmanaged
export class Splitter {
  /** The best split since `begin`, whose feature is `LEAF` while there is none. */
  best: Split;
  bestLoss: f64 = Infinity;
  entries: Records<Entry>;
  count: i32 = 0;
  /** The rows' weighted squared outcomes, which a tally's loss leaves out. */
  squares: f64 = 0;
  tolerance: f64 = 0;
  private bestGap: f64 = 0;
  private rows: Vec<i32> = changetype<Vec<i32>>(0);
  private buckets: Buckets;
  private levelOrder!: LevelOrder;

  constructor(
    private readonly table: Table,
    readonly tally: Tally,
  ) {
    this.best = new Split(table);
    this.entries = records<Entry>(table.rowCount);
    this.buckets = new Buckets(table);
    this.levelOrder = new LevelOrder(table, this.buckets, this.entries);
  }

  /** Takes up a node's rows, to be split into two leaves. */
  load(rows: Vec<i32>, count: i32): void {
    const table = this.table;
    let squares: f64 = 0;
    for (let at = 0; at < count; at++) {
      const entry = this.entries[at];
      const row = rows[at];
      entry.row = row;
      entry.group = table.groups[row];
      entry.weight = table.weights[row];
      entry.amount = entry.weight * table.outcomes[row];
      entry.left = this.tally.bin(0);
      entry.right = this.tally.bin(1);
      squares += entry.amount * table.outcomes[row];
    }
    this.rows = rows;
    this.count = count;
    this.squares = squares;
    this.tolerance = squares * ROUNDING;
  }

  /** Forgets the best split, and gives the loss with every row on the right. */
  begin(binCount: i32): f64 {
    const tally = this.tally;
    tally.open(binCount);
    for (let at = 0; at < this.count; at++) tally.add(this.entries[at].right, this.entries[at]);
    tally.save();
    this.best.feature = LEAF;
    this.bestLoss = Infinity;
    return tally.loss();
  }

  tryFeature(feature: i32): void {
    const buckets = this.buckets;
    buckets.fill(feature, this.rows, this.count);
    if (buckets.count < 2) return;
    if (this.table.unordered[feature]) {
      this.levelOrder.byOutcome();
      this.sweepSets(feature);
      return;
    }
    const hasMissing = buckets.cells[buckets.count - 1] === this.table.missingCell(feature);
    this.sweepCuts(feature, hasMissing, false);
    if (hasMissing) this.sweepCuts(feature, true, true);
  }

  private sweepCuts(feature: i32, hasMissing: bool, missingLeft: bool): void {
    const cells = this.buckets.cells;
    const values = this.table.valuesOf(feature);
    const missing = this.table.missingCell(feature);
    const span = values[missing - 1] - values[0];
    this.tally.restore();
    let moved = missingLeft ? this.moveLeft(missing) : 0;
    let chosen = NONE;
    let leftCount = 0;
    for (let i = 0, end = this.buckets.count - 1 - i32(missingLeft); i < end; i++) {
      moved += this.moveLeft(cells[i]);
      const loss = this.tally.loss();
      if (loss > this.bestLoss + this.tolerance) continue;
      const gap = cells[i + 1] === missing ? 0 : (values[cells[i + 1]] - values[cells[i]]) / span;
      if (!this.accepts(loss, gap)) continue;
      chosen = i;
      leftCount = moved;
    }
    if (chosen === NONE) return;
    const side = hasMissing ? missingLeft : 2 * leftCount > this.count;
    this.best.cutBetween(feature, cells[chosen], cells[chosen + 1], side);
  }

  private sweepSets(feature: i32): void {
    const cells = this.levelOrder.cells;
    const cellCount = this.buckets.count;
    this.tally.restore();
    for (let i = 0, moved = 0; i < cellCount - 1; i++) {
      moved += this.moveLeft(cells[i]);
      if (!this.accepts(this.tally.loss(), 1 / f64(cellCount))) continue;
      this.best.divide(feature, cells, cellCount, i + 1, 2 * moved > this.count);
    }
  }

  /** Whether a split is the best so far, in which case its loss is noted. */
  @inline
  private accepts(loss: f64, gap: f64): bool {
    const ties = loss < Infinity && loss <= this.bestLoss + this.tolerance;
    if (!(loss < this.bestLoss - this.tolerance || (ties && gap > this.bestGap))) return false;
    this.bestLoss = loss;
    this.bestGap = gap;
    return true;
  }

  /** Gives the number of rows that moved. */
  @inline
  private moveLeft(cell: i32): i32 {
    const tally = this.tally;
    const next = this.buckets.next;
    let moved = 0;
    for (let at = this.buckets.first[cell]; at !== NONE; at = next[at]) {
      const entry = this.entries[at];
      tally.remove(entry.right, entry);
      tally.add(entry.left, entry);
      moved++;
    }
    return moved;
  }
}
