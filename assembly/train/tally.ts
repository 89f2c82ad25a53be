// The loss of some leaves, kept up to date as rows move among them (Dunn 2018, §2.3).
import { allocate, Vec, vec } from "../core/memory";
import { Lasso } from "./lasso";
import { LeafLoss } from "./leaf-loss";
import { Entry, LeafSums } from "./leaf-sums";

@unmanaged
export class Tally {
  readonly leafLoss: LeafLoss;
  minLeaf: i32 = 1;
  private leafSize: usize;
  private leaves: usize;
  private leafCount: i32 = 0;
  private stale: Vec<usize>;
  private staleCount: i32 = 0;
  private total: f64 = 0;
  private tooSmallCount: i32 = 0;
  private savedLeaves: usize;
  private savedTotal: f64 = 0;
  private savedTooSmallCount: i32 = 0;

  /** With a lasso, each leaf has a regression for each group. */
  constructor(
    groupCount: i32,
    capacity: i32,
    readonly lasso: Lasso | null,
  ) {
    const leafSize =
      offsetof<LeafSums>() + groupCount * (sizeof<v128>() + (lasso ? lasso.size : 0) * sizeof<f64>());
    this.leafLoss = new LeafLoss(groupCount, lasso);
    this.leafSize = leafSize;
    this.leaves = allocate(leafSize * capacity);
    this.savedLeaves = allocate(leafSize * capacity);
    this.stale = vec<usize>(capacity);
  }

  /** Starts again with this many empty leaves. */
  open(leafCount: i32): void {
    memory.fill(this.leaves, 0, this.leafSize * leafCount);
    this.leafCount = leafCount;
    this.staleCount = 0;
    this.total = 0;
    this.tooSmallCount = 0;
  }

  @inline
  leaf(index: i32): LeafSums {
    return changetype<LeafSums>(this.leaves + this.leafSize * index);
  }

  @inline
  add(leaf: LeafSums, entry: Entry): void {
    const ptr = leaf.sumsPtr(entry.group);
    v128.store(ptr, f64x2.add(v128.load(ptr), v128.load(changetype<usize>(entry))));
    this.note(leaf, entry, 1);
  }

  @inline
  private remove(leaf: LeafSums, entry: Entry): void {
    const ptr = leaf.sumsPtr(entry.group);
    v128.store(ptr, f64x2.sub(v128.load(ptr), v128.load(changetype<usize>(entry))));
    this.note(leaf, entry, -1);
  }

  @inline
  moveLeft(entry: Entry): void {
    this.remove(entry.right, entry);
    this.add(entry.left, entry);
  }

  /** Infinite while a leaf has too few rows. An empty leaf is no fault, since its branch can be dropped. */
  @inline
  loss(): f64 {
    let total = this.total;
    for (let i = 0, count = this.staleCount; i < count; i++) {
      const leaf = changetype<LeafSums>(this.stale[i]);
      let loss = leaf.count === 0 ? 0 : this.leafLoss.lossOf(leaf);
      const isTooSmall = u32(leaf.count - 1) < u32(this.minLeaf - 1) || loss === Infinity;
      if (isTooSmall) loss = 0;
      total += loss - leaf.loss;
      this.tooSmallCount += i32(isTooSmall) - i32(leaf.isTooSmall);
      leaf.loss = loss;
      leaf.isTooSmall = isTooSmall;
      leaf.isStale = false;
    }
    this.total = total;
    this.staleCount = 0;
    return this.tooSmallCount > 0 ? Infinity : total;
  }

  /** Remembers the leaves as they are, for `restore`, and gives their loss. */
  save(): f64 {
    const loss = this.loss();
    memory.copy(this.savedLeaves, this.leaves, this.leafSize * this.leafCount);
    this.savedTotal = this.total;
    this.savedTooSmallCount = this.tooSmallCount;
    return loss;
  }

  restore(): void {
    memory.copy(this.leaves, this.savedLeaves, this.leafSize * this.leafCount);
    this.staleCount = 0;
    this.total = this.savedTotal;
    this.tooSmallCount = this.savedTooSmallCount;
  }

  @inline
  private note(leaf: LeafSums, entry: Entry, sign: i32): void {
    leaf.count += sign;
    const lasso = this.lasso;
    if (lasso) lasso.add(this.leafLoss.regression(leaf, entry.group), entry.row, f64(sign));
    if (leaf.isStale) return;
    leaf.isStale = true;
    this.stale[this.staleCount++] = changetype<usize>(leaf);
  }
}
