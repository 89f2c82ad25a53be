// The best tree of depth 2 whose root splits on a given feature, by branch and bound.
//
// Under each split of the root, the best subtree on either side is a leaf or the best split into two. Its loss cannot
// fall as that side gains rows. So for all the splits that put one set of rows on the left and another on the right,
// the losses of those two sets add up to a lower bound. A number's cuts are bisected, and a category's levels are
// given to a side one by one. Bounds ignore the least size of a leaf, without which they would not hold.
import { Vec, vec } from "../../core/memory";
import { Buckets, NONE } from "../buckets";
import { Split } from "../split";
import { Node } from "../tree";
import { Search } from "./search";

/** No budget would do for a category with more. */
const MOST_LEVELS = 64;

@unmanaged
export class ExactSolver {
  /** How many more rows may be swept, each counted once for a feature. Below 0, the search was cut short. */
  budget: f64 = 0;
  /** The loss to beat. Losses here include the rows' squared outcomes, so that none is below 0. */
  private ceiling: f64 = 0;
  private tolerance: f64 = 0;
  private isFound: bool = false;
  private feature: i32 = 0;
  private readonly best: Split;
  private readonly buckets: Buckets;
  /** The rows with the left side's first and the right side's last, and their cells in that order. */
  private readonly rows: Vec<i32>;
  private readonly cells: Vec<i32>;
  /** For a number, how many rows come before each of `cells`. */
  private readonly starts: Vec<i32>;

  constructor(private readonly search: Search) {
    const table = search.tree.table;
    this.best = new Split(table);
    this.buckets = new Buckets(table);
    this.rows = vec<i32>(table.rowCount);
    this.cells = vec<i32>(table.mostCells);
    this.starts = vec<i32>(table.mostCells + 1);
  }

  /** Builds the tree on one that is a leaf, if its loss is under `ceiling`. Gives that loss, or else infinity. */
  solve(feature: i32, ceiling: f64): f64 {
    const search = this.search;
    const tree = search.tree;
    search.lossAsLeaf(tree.root);
    this.ceiling = ceiling + search.splitter.squares;
    this.tolerance = search.splitter.tolerance;
    this.isFound = false;
    this.feature = feature;
    this.buckets.fill(feature, tree.rows, tree.root.rowCount);
    if (tree.table.unordered[feature]) this.searchSets();
    else this.searchCuts();
    if (!this.isFound) return Infinity;
    tree.branch(tree.root, this.best);
    this.finish(tree.root.left);
    this.finish(tree.root.right);
    return search.lossOf(tree.root);
  }

  private searchCuts(): void {
    const buckets = this.buckets;
    const count = buckets.count;
    const hasMissing = buckets.cells[count - 1] === this.search.tree.table.missingCell(this.feature);
    // The missing cell comes last, and then first.
    for (let turn = 0; turn <= i32(hasMissing); turn++) {
      for (let i = 0; i < count; i++) {
        this.cells[i] = buckets.cells[(i + count - turn) % count];
        this.starts[i + 1] = this.place(this.cells[i], this.starts[i], 1);
      }
      this.bisect(turn, count, 0, 0);
    }
  }

  /** Searches the cuts strictly between two, given bounds on the left's loss and the right's. */
  private bisect(low: i32, high: i32, leastLeft: f64, leastRight: f64): void {
    if (high - low < 2 || !this.mayWin(leastLeft + leastRight)) return;
    const middle = (low + high) >> 1;
    const leftCount = this.starts[middle];
    const left = this.bound(0, leftCount);
    const right = this.bound(leftCount, this.rowCount);
    if (this.wins(leftCount, left + right)) {
      const missing = this.search.tree.table.missingCell(this.feature);
      const hasMissing = this.buckets.cells[this.buckets.count - 1] === missing;
      const missingLeft = hasMissing ? this.cells[0] === missing : 2 * leftCount > this.rowCount;
      this.best.cutBetween(this.feature, this.cells[middle - 1], this.cells[middle], missingLeft);
    }
    this.bisect(low, middle, leastLeft, right);
    this.bisect(middle, high, left, leastRight);
  }

  /** The commonest levels go first, since they raise the bound most. */
  private searchSets(): void {
    const levels = this.buckets.cells;
    const sizes = this.starts.from(1);
    if (this.buckets.count > MOST_LEVELS) {
      this.budget = -1;
      return;
    }
    for (let i = 0; i < this.buckets.count; i++) {
      const level = levels[i];
      const size = this.place(level, 0, 1);
      let at = i;
      for (; at > 0 && sizes[at - 1] < size; at--) {
        sizes[at] = sizes[at - 1];
        levels[at] = levels[at - 1];
      }
      sizes[at] = size;
      levels[at] = level;
    }
    this.assign(0, 0, 0, this.rowCount, 0, 0);
  }

  /** Gives the next level to each side in turn. The rows before `leftEnd` and from `rightStart` on have a side. */
  private assign(next: i32, leftLevels: i32, leftEnd: i32, rightStart: i32, left: f64, right: f64): void {
    const count = this.buckets.count;
    if (!this.mayWin(left + right)) return;
    if (next === count) {
      if (leftLevels === count || !this.wins(leftEnd, left + right)) return;
      this.best.divide(this.feature, this.cells, count, leftLevels, 2 * leftEnd > this.rowCount);
      return;
    }
    const level = this.buckets.cells[next];
    const end = this.place(level, leftEnd, 1);
    this.cells[leftLevels] = level;
    this.assign(next + 1, leftLevels + 1, end, rightStart, this.bound(0, end), right);
    // The first level may as well stay on the left.
    if (next === 0 || this.budget < 0) return;
    const start = this.place(level, rightStart - 1, -1) + 1;
    this.cells[count - 1 - (next - leftLevels)] = level;
    this.assign(next + 1, leftLevels, leftEnd, start, left, this.bound(start, this.rowCount));
  }

  /** Writes a cell's rows from one place on, upwards or downwards, and gives the next place. */
  private place(cell: i32, from: i32, direction: i32): i32 {
    for (let at = this.buckets.first[cell]; at !== NONE; at = this.buckets.next[at]) {
      this.rows[from] = this.search.tree.rows[at];
      from += direction;
    }
    return from;
  }

  private mayWin(sides: f64): bool {
    return this.budget >= 0 && sides + this.search.price < this.ceiling - this.tolerance;
  }

  /** Whether the rows as they lie make the best tree so far, in which case its loss is noted. */
  private wins(leftCount: i32, bound: f64): bool {
    if (!this.mayWin(bound)) return false;
    const sides = this.lossOf(0, leftCount) + this.lossOf(leftCount, this.rowCount);
    if (!this.mayWin(sides)) return false;
    this.ceiling = sides + this.search.price;
    this.isFound = true;
    return true;
  }

  private bound(start: i32, end: i32): f64 {
    const tally = this.search.splitter.tally;
    const minLeaf = tally.minLeaf;
    tally.minLeaf = 1;
    const loss = this.lossOf(start, end);
    tally.minLeaf = minLeaf;
    return loss;
  }

  /** The least loss of a stretch of the rows, as a leaf or as two. */
  private lossOf(start: i32, end: i32): f64 {
    const splitter = this.search.splitter;
    splitter.load(this.rows.from(start), end - start);
    const asLeaf = splitter.begin(2) + splitter.squares;
    if (asLeaf <= this.search.price) return asLeaf;
    splitter.tryAllFeatures();
    this.budget -= f64(end - start) * this.search.tree.table.featureCount;
    return min(asLeaf, splitter.bestLoss + splitter.squares + this.search.price);
  }

  private finish(leaf: Node): void {
    const splitter = this.search.splitter;
    const asLeaf = this.search.lossAsLeaf(leaf);
    splitter.tryAllFeatures();
    if (splitter.bestLoss + this.search.price < asLeaf) this.search.tree.branch(leaf, splitter.best);
  }

  @inline
  private get rowCount(): i32 {
    return this.search.tree.root.rowCount;
  }
}
