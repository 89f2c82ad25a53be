// Finds the best split of a node on one feature (Dunn 2018, algorithm 2.3). Every row starts on the right, and the
// cells move left one by one while the tally follows. Of equal splits, the one in the widest gap wins.
//
// A row that changes sides can mend no error but its own. So where errors are counted, a cut that loses k rows' weight
// more than is wanted rules out every cut within k rows of it, and those are passed over.
import { LEAF } from "../core/abi";
import { smaller } from "../core/float";
import { Records, records, Vec } from "../core/memory";
import { Criterion } from "./abi";
import { Buckets, NONE } from "./buckets";
import { Entry } from "./leaf-sums";
import { LevelOrder } from "./level-order";
import { Split } from "./split";
import { Table } from "./table";
import { Tally } from "./tally";

/** Losses that differ by less than this share of the rows' squared outcomes are equal, but for rounding. */
const ROUNDING: f64 = 1e-11;
/** The same for lassos, which are solved only roughly. */
const ROUGHNESS: f64 = 1e-5;
/** Lassos are too slow to solve at every cut. They are solved at this many, and then as finely around the best. */
const PROBES = 12;

@unmanaged
export class Splitter {
  /** The best split since `begin`, whose feature is `LEAF` while there is none. */
  best: Split;
  bestLoss: f64 = Infinity;
  /** Splits that lose this much or more are not wanted, and may be overlooked. `begin` lifts it. */
  ceiling: f64 = Infinity;
  entries: Records<Entry>;
  count: i32 = 0;
  /** The rows' weighted squared outcomes, which a tally's loss leaves out. */
  squares: f64 = 0;
  tolerance: f64 = 0;
  /** The most that one row's move can lower the loss by, and the loss with every row on one side, where known. */
  private steepest: f64 = Infinity;
  private allRight: f64 = Infinity;
  private allLeft: f64 = Infinity;
  private bestGap: f64 = 0;
  private bestLeftCount: i32 = 0;
  private hasSubtrees: bool = false;
  /** Cuts are tried from where this many rows are on the left, and then at most once in `stride` rows. */
  private firstProbe: i32 = 0;
  private lastProbe: i32 = 0;
  private stride: i32 = 1;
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

  /** Takes up a node's rows, to be split into two leaves unless their entries are given others. */
  load(rows: Vec<i32>, count: i32): void {
    const table = this.table;
    let squares: f64 = 0;
    for (let at = 0; at < count; at++) {
      const entry = this.entries[at];
      entry.read(table, rows[at]);
      entry.left = this.tally.leaf(0);
      entry.right = this.tally.leaf(1);
      squares += entry.amount * table.outcomes[entry.row];
    }
    this.rows = rows;
    this.count = count;
    this.squares = squares;
    this.tolerance = squares * (this.tally.lasso ? ROUGHNESS : ROUNDING);
  }

  /** No leaves can lose less on these rows. */
  get leastLoss(): f64 {
    return this.tally.leafLoss.criterion === Criterion.Prescription ? -Infinity : -this.squares;
  }

  /** Forgets the best split, and gives the loss with every row on the right. */
  begin(leafCount: i32): f64 {
    const tally = this.tally;
    tally.open(leafCount);
    for (let at = 0; at < this.count; at++) tally.add(this.entries[at].right, this.entries[at]);
    this.best.feature = LEAF;
    this.bestLoss = Infinity;
    this.hasSubtrees = leafCount > 2;
    this.firstProbe = 0;
    this.lastProbe = this.count;
    this.stride = tally.lasso ? max(1, this.count / PROBES) : 1;
    this.ceiling = Infinity;
    this.steepest = tally.leafLoss.criterion === Criterion.Errors ? this.table.heaviest : Infinity;
    this.allRight = tally.save();
    this.allLeft = Infinity;
    return this.allRight;
  }

  lossAllLeft(): f64 {
    const tally = this.tally;
    tally.restore();
    for (let at = 0; at < this.count; at++) tally.moveLeft(this.entries[at]);
    this.allLeft = tally.loss();
    return this.allLeft;
  }

  /** The loss under a split. The tally is left in that state. */
  lossUnder(split: Split): f64 {
    const tally = this.tally;
    tally.restore();
    for (let at = 0; at < this.count; at++) {
      const entry = this.entries[at];
      if (split.sendsLeft(entry.row)) tally.moveLeft(entry);
    }
    return tally.loss();
  }

  /** Sets the entries' regrets by the tally as it stands, in which no leaf may be empty. */
  weighRegrets(): void {
    const leafLoss = this.tally.leafLoss;
    for (let at = 0; at < this.count; at++) {
      const entry = this.entries[at];
      entry.regret = leafLoss.costOf(entry.left, entry) - leafLoss.costOf(entry.right, entry);
    }
  }

  /** Above subtrees, a category needs the entries' regrets. */
  tryAllFeatures(): void {
    if (this.ceiling < this.leastLoss) return;
    for (let feature = 0; feature < this.table.featureCount; feature++) this.tryFeature(feature);
    while (this.stride > 1 && this.best.feature !== LEAF) {
      this.firstProbe = this.bestLeftCount - this.stride;
      this.lastProbe = this.bestLeftCount + this.stride;
      this.stride = max(1, (2 * this.stride) / PROBES);
      this.tryFeature(this.best.feature);
    }
  }

  tryFeature(feature: i32): void {
    const buckets = this.buckets;
    if (this.reach(this.allRight) + this.reach(this.allLeft) > this.count) return;
    buckets.fill(feature, this.rows, this.count);
    if (buckets.count < 2) return;
    if (this.table.unordered[feature]) {
      this.trySets(feature);
      return;
    }
    const hasMissing = buckets.cells[buckets.count - 1] === this.table.missingCell(feature);
    this.sweepCuts(feature, hasMissing, false);
    if (hasMissing) this.sweepCuts(feature, true, true);
  }

  private trySets(feature: i32): void {
    const leafLoss = this.tally.leafLoss;
    const prescribes = !this.hasSubtrees && leafLoss.criterion === Criterion.Prescription;
    const treatments = prescribes ? leafLoss.groupCount : 0;
    for (let treatment = NONE; treatment < treatments; treatment++) {
      if (prescribes) this.levelOrder.byEffect(treatment);
      else if (this.hasSubtrees) this.levelOrder.byRegret();
      else this.levelOrder.byOutcome();
      this.sweepSets(feature);
    }
  }

  private sweepCuts(feature: i32, hasMissing: bool, missingLeft: bool): void {
    const cells = this.buckets.cells;
    const values = this.table.valuesOf(feature);
    const missing = this.table.missingCell(feature);
    const span = values[missing - 1] - values[0];
    this.tally.restore();
    let moved = missingLeft ? this.moveLeft(missing) : 0;
    let due = max(this.firstProbe, this.reach(this.allRight));
    const last = this.count - this.reach(this.allLeft);
    let chosen = NONE;
    for (let i = 0, end = this.buckets.count - 1 - i32(missingLeft); i < end && moved < this.lastProbe; i++) {
      if (due > last) break;
      moved += this.moveLeft(cells[i]);
      if (moved < due) continue;
      const loss = this.tally.loss();
      due = moved + max(this.stride, this.reach(loss));
      if (loss > this.bestLoss + this.tolerance) continue;
      const gap = cells[i + 1] === missing ? 0 : (values[cells[i + 1]] - values[cells[i]]) / span;
      if (this.accepts(loss, gap, moved)) chosen = i;
    }
    if (chosen === NONE) return;
    const side = hasMissing ? missingLeft : 2 * this.bestLeftCount > this.count;
    this.best.cutBetween(feature, cells[chosen], cells[chosen + 1], side);
  }

  private sweepSets(feature: i32): void {
    const cells = this.levelOrder.cells;
    const cellCount = this.buckets.count;
    this.tally.restore();
    let chosen = NONE;
    for (let i = 0, moved = 0; i < cellCount - 1; i++) {
      moved += this.moveLeft(cells[i]);
      if (this.accepts(this.tally.loss(), 1 / f64(cellCount), moved)) chosen = i;
    }
    if (chosen !== NONE)
      this.best.divide(feature, cells, cellCount, chosen + 1, 2 * this.bestLeftCount > this.count);
  }

  /** How many rows must change sides, from a state with this loss, before a split can be wanted. */
  @inline
  private reach(loss: f64): i32 {
    if (this.steepest === Infinity || loss === Infinity) return 0;
    const excess = loss - smaller(this.ceiling, this.bestLoss + this.tolerance);
    return excess > 0 ? i32(ceil(excess / this.steepest)) : 0;
  }

  /** Whether a split is the best so far, in which case it is noted. */
  @inline
  private accepts(loss: f64, gap: f64, leftCount: i32): bool {
    const ties = loss < Infinity && loss <= this.bestLoss + this.tolerance;
    if (!(loss < this.bestLoss - this.tolerance || (ties && gap > this.bestGap))) return false;
    this.bestLoss = loss;
    this.bestGap = gap;
    this.bestLeftCount = leftCount;
    return true;
  }

  /** Gives the number of rows that moved. */
  @inline
  private moveLeft(cell: i32): i32 {
    const tally = this.tally;
    const entries = this.entries;
    const next = this.buckets.next;
    let moved = 0;
    for (let at = this.buckets.first[cell]; at !== NONE; at = next[at]) {
      tally.moveLeft(entries[at]);
      moved++;
    }
    return moved;
  }
}
