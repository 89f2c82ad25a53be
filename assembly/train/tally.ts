// The loss of some leaves, kept up to date as rows move among them (Dunn 2018, §2.3).
import { allocate, Vec, vec } from "../core/memory";
import { Bin, Entry } from "./bin";
import { Judge } from "./judge";
import { Lasso } from "./lasso";

@unmanaged
export class Tally {
  readonly judge: Judge;
  minLeaf: i32 = 1;
  private binSize: usize;
  private bins: usize;
  private binCount: i32 = 0;
  private stale: Vec<usize>;
  private staleCount: i32 = 0;
  private total: f64 = 0;
  private starved: i32 = 0;
  private savedBins: usize;
  private savedTotal: f64 = 0;
  private savedStarved: i32 = 0;

  /** With a lasso, each leaf has a regression for each group. */
  constructor(
    groupCount: i32,
    capacity: i32,
    readonly lasso: Lasso | null,
  ) {
    const binSize =
      offsetof<Bin>() + groupCount * (sizeof<v128>() + (lasso ? lasso.size : 0) * sizeof<f64>());
    this.judge = new Judge(groupCount, lasso);
    this.binSize = binSize;
    this.bins = allocate(binSize * capacity);
    this.savedBins = allocate(binSize * capacity);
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
    const ptr = bin.sumsPtr(entry.group);
    v128.store(ptr, f64x2.add(v128.load(ptr), v128.load(changetype<usize>(entry))));
    this.note(bin, entry, 1);
  }

  @inline
  remove(bin: Bin, entry: Entry): void {
    const ptr = bin.sumsPtr(entry.group);
    v128.store(ptr, f64x2.sub(v128.load(ptr), v128.load(changetype<usize>(entry))));
    this.note(bin, entry, -1);
  }

  /** Infinite while a leaf has too few rows. An empty leaf is no fault, since its branch can be dropped. */
  @inline
  loss(): f64 {
    let total = this.total;
    for (let i = 0, count = this.staleCount; i < count; i++) {
      const bin = changetype<Bin>(this.stale[i]);
      let loss = bin.count === 0 ? 0 : this.judge.lossOf(bin);
      const isStarved = u32(bin.count - 1) < u32(this.minLeaf - 1) || loss === Infinity;
      if (isStarved) loss = 0;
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

  /** Remembers the leaves as they are, for `restore`, and gives their loss. */
  save(): f64 {
    const loss = this.loss();
    memory.copy(this.savedBins, this.bins, this.binSize * this.binCount);
    this.savedTotal = this.total;
    this.savedStarved = this.starved;
    return loss;
  }

  restore(): void {
    memory.copy(this.bins, this.savedBins, this.binSize * this.binCount);
    this.staleCount = 0;
    this.total = this.savedTotal;
    this.starved = this.savedStarved;
  }

  @inline
  private note(bin: Bin, entry: Entry, sign: i32): void {
    bin.count += sign;
    const lasso = this.lasso;
    if (lasso) lasso.add(this.judge.regression(bin, entry.group), entry.row, f64(sign));
    if (bin.isStale) return;
    bin.isStale = true;
    this.stale[this.staleCount++] = changetype<usize>(bin);
  }
}
