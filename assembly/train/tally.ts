// The loss of some leaves, kept up to date as rows move among them (Dunn 2018, §2.3). Each leaf predicts what is best
// for the rows that it holds. Losses leave out the rows' weighted squared outcomes, which no split can change.
import { larger } from "../float";
import { allocate, Vec, vec } from "../memory";
import { Criterion } from "./abi";

/** A row of the node that is being split. */
@unmanaged
export class Entry {
  weight!: f64;
  /** Its weight times its outcome. */
  amount!: f64;
  /** The leaves that it reaches if it goes left, and if it goes right. */
  left!: Bin;
  right!: Bin;
  group!: i32;
  row!: i32;
}

/** One leaf's sums. The amount of each group follows. */
@unmanaged
export class Bin {
  weight!: f64;
  loss!: f64;
  count!: i32;
  /** Whether `loss` and `isStarved` are out of date. */
  isStale!: bool;
  /** Whether it has rows, but too few. */
  isStarved!: bool;

  @inline
  get amounts(): Vec<f64> {
    return changetype<Vec<f64>>(changetype<usize>(this) + BIN_HEAD);
  }
}

const BIN_HEAD: usize = (offsetof<Bin>() + 7) & ~7;

@unmanaged
export class Tally {
  criterion: Criterion = Criterion.Squares;
  minLeaf: i32 = 1;
  private binSize: usize = 0;
  private bins: usize = 0;
  private binCount: i32 = 0;
  private stale!: Vec<usize>;
  private staleCount: i32 = 0;
  private total: f64 = 0;
  private starved: i32 = 0;
  private savedBins: usize = 0;
  private savedTotal: f64 = 0;
  private savedStarved: i32 = 0;

  constructor(
    readonly groupCount: i32,
    capacity: i32,
  ) {
    this.binSize = BIN_HEAD + usize(groupCount) * sizeof<f64>();
    this.bins = allocate(this.binSize * capacity);
    this.savedBins = allocate(this.binSize * capacity);
    this.stale = vec<usize>(capacity);
  }

  /** Starts again with this many empty leaves. */
  open(binCount: i32): void {
    memory.fill(this.bins, 0, this.binSize * binCount);
    this.binCount = binCount;
    this.staleCount = 0;
    this.total = 0;
    this.starved = 0;
  }

  @inline
  bin(index: i32): Bin {
    return changetype<Bin>(this.bins + this.binSize * index);
  }

  @inline
  add(bin: Bin, entry: Entry): void {
    bin.count++;
    bin.weight += entry.weight;
    bin.amounts[entry.group] += entry.amount;
    this.touch(bin);
  }

  @inline
  remove(bin: Bin, entry: Entry): void {
    bin.count--;
    bin.weight -= entry.weight;
    bin.amounts[entry.group] -= entry.amount;
    this.touch(bin);
  }

  /** Infinite while a leaf has too few rows. An empty leaf is no fault, since its branch can be dropped. */
  @inline
  loss(): f64 {
    let total = this.total;
    for (let i = 0, count = this.staleCount; i < count; i++) {
      const bin = changetype<Bin>(this.stale[i]);
      const loss = bin.count === 0 ? 0 : this.lossOf(bin);
      const isStarved = u32(bin.count - 1) < u32(this.minLeaf - 1);
      total += loss - bin.loss;
      this.starved += i32(isStarved) - i32(bin.isStarved);
      bin.loss = loss;
      bin.isStarved = isStarved;
      bin.isStale = false;
    }
    this.total = total;
    this.staleCount = 0;
    return this.starved > 0 ? Infinity : total;
  }

  /** Remembers the leaves as they are, for `restore`. */
  save(): void {
    this.loss();
    memory.copy(this.savedBins, this.bins, this.binSize * this.binCount);
    this.savedTotal = this.total;
    this.savedStarved = this.starved;
  }

  restore(): void {
    memory.copy(this.bins, this.savedBins, this.binSize * this.binCount);
    this.staleCount = 0;
    this.total = this.savedTotal;
    this.starved = this.savedStarved;
  }

  @inline
  private touch(bin: Bin): void {
    if (bin.isStale) return;
    bin.isStale = true;
    this.stale[this.staleCount++] = changetype<usize>(bin);
  }

  @inline
  private lossOf(bin: Bin): f64 {
    const amounts = bin.amounts;
    let merit: f64 = 0;
    if (this.criterion === Criterion.Errors) {
      for (let group = 0; group < this.groupCount; group++) merit = larger(merit, amounts[group]);
      return -merit;
    }
    for (let group = 0; group < this.groupCount; group++) merit += amounts[group] * amounts[group];
    return -merit / bin.weight;
  }
}
