// Puts a category's levels in an order such that a good set of them is a run from the first. For two leaves, the best
// set is such a run: by mean for a value or two classes (Breiman et al. 1984), and for the errors among more classes
// by the lead of one leaf's class over the other's.

import { Arena } from "../core/arena";
import { Records, Vec, vec } from "../core/memory";
import { Sorter } from "../core/sort";
import { Buckets, NONE } from "./buckets";
import { Entry } from "./leaf-sums";
import { Table } from "./table";
import { Tally } from "./tally";

@unmanaged
export class LevelOrder {
  /** The buckets' cells in their new order. */
  cells: Vec<i32>;
  private keys: Vec<f64>;
  private order: Vec<i32>;
  /** The sums of each of the buckets' cells. */
  private levels: Tally;
  private sorter: Sorter;

  constructor(
    private readonly table: Table,
    private readonly buckets: Buckets,
    private readonly entries: Records<Entry>,
  ) {
    const capacity = max(1, table.mostSetCells);
    this.cells = vec<i32>(capacity);
    this.keys = vec<f64>(capacity);
    this.order = vec<i32>(capacity);
    this.levels = new Tally(table.groupCount, capacity, null);
    this.sorter = Sorter.create(new Arena(), capacity);
  }

  /** For a split into two leaves that predict a class or a value. */
  byOutcome(): void {
    const groupCount = this.table.groupCount;
    this.sumLevels();
    if (groupCount > 2) this.keyByBestPair();
    for (let i = 0; groupCount <= 2 && i < this.buckets.count; i++) {
      this.keys[i] = this.levels.leaf(i).amount(0) / this.levels.leaf(i).totalWeight(groupCount);
    }
    this.sort();
  }

  /** For two leaves that prescribe: by how far a treatment's mean is above the level's, or with `NONE` by that mean. */
  byEffect(treatment: i32): void {
    const groupCount = this.table.groupCount;
    this.sumLevels();
    for (let i = 0; i < this.buckets.count; i++) {
      const leaf = this.levels.leaf(i);
      const mean = leaf.totalAmount(groupCount) / leaf.totalWeight(groupCount);
      if (treatment === NONE) this.keys[i] = mean;
      else
        this.keys[i] =
          leaf.weight(treatment) > 0 ? leaf.amount(treatment) / leaf.weight(treatment) - mean : 0;
    }
    this.sort();
  }

  /** For a split above subtrees: the levels that do best on the left come first. */
  byRegret(): void {
    const buckets = this.buckets;
    for (let i = 0; i < buckets.count; i++) {
      let regret: f64 = 0;
      let weight: f64 = 0;
      for (let at = buckets.first[buckets.cells[i]]; at !== NONE; at = buckets.next[at]) {
        regret += this.entries[at].regret;
        weight += this.entries[at].weight;
      }
      this.keys[i] = regret / weight;
    }
    this.sort();
  }

  private sumLevels(): void {
    const buckets = this.buckets;
    const levels = this.levels;
    levels.open(buckets.count);
    for (let i = 0; i < buckets.count; i++) {
      for (let at = buckets.first[buckets.cells[i]]; at !== NONE; at = buckets.next[at]) {
        levels.add(levels.leaf(i), this.entries[at]);
      }
    }
  }

  /** Finds the two classes that are right for the most weight, if each level takes the better of them. */
  private keyByBestPair(): void {
    const levels = this.levels;
    const groupCount = this.table.groupCount;
    const count = this.buckets.count;
    let most: f64 = -1;
    for (let one = 0; one < groupCount; one++) {
      for (let other = 0; other < one; other++) {
        let right: f64 = 0;
        for (let i = 0; i < count; i++)
          right += max(levels.leaf(i).amount(one), levels.leaf(i).amount(other));
        if (right <= most) continue;
        most = right;
        for (let i = 0; i < count; i++) {
          const leaf = levels.leaf(i);
          this.keys[i] = (leaf.amount(one) - leaf.amount(other)) / leaf.totalWeight(groupCount);
        }
      }
    }
  }

  private sort(): void {
    const buckets = this.buckets;
    this.sorter.rank(this.keys, this.order, buckets.count);
    for (let i = 0; i < buckets.count; i++) this.cells[i] = buckets.cells[this.order[i]];
  }
}
