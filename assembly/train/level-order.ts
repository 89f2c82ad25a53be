// Puts a category's levels in an order such that a good set of them is a run from the first. For two leaves, the best
// set is such a run: by mean for a value or two classes (Breiman et al. 1984), and for the errors among more classes
// by the lead of one leaf's class over the other's.
import { Records, Vec, vec } from "../memory";
import { Arena } from "../transport/arena";
import { Sorter } from "../transport/sort";
import { Buckets, NONE } from "./buckets";
import { Table } from "./table";
import { Entry, Tally } from "./tally";

@unmanaged
export class LevelOrder {
  /** The cells in their new order. */
  cells: Vec<i32>;
  private keys: Vec<f64>;
  private order: Vec<i32>;
  private levels: Tally;
  private sorter: Sorter;

  constructor(
    table: Table,
    private readonly buckets: Buckets,
    private readonly entries: Records<Entry>,
  ) {
    const capacity = max(1, table.mostSetCells);
    this.cells = vec<i32>(capacity);
    this.keys = vec<f64>(capacity);
    this.order = vec<i32>(capacity);
    this.levels = new Tally(table.groupCount, capacity);
    this.sorter = Sorter.create(new Arena(), capacity);
  }

  /** Orders the buckets' cells for a split into two leaves. */
  byOutcome(): void {
    const buckets = this.buckets;
    const levels = this.levels;
    levels.open(buckets.count);
    for (let i = 0; i < buckets.count; i++) {
      const bin = levels.bin(i);
      for (let at = buckets.first[buckets.cells[i]]; at !== NONE; at = buckets.next[at]) {
        levels.add(bin, this.entries[at]);
      }
    }
    if (levels.groupCount > 2) this.keyByBestPair();
    else
      for (let i = 0; i < buckets.count; i++) this.keys[i] = levels.bin(i).amounts[0] / levels.bin(i).weight;
    this.sort();
  }

  /** Finds the two classes that are right for the most weight, if each level takes the better of them. */
  private keyByBestPair(): void {
    const levels = this.levels;
    const count = this.buckets.count;
    let most: f64 = -1;
    for (let one = 0; one < levels.groupCount; one++) {
      for (let other = 0; other < one; other++) {
        let right: f64 = 0;
        for (let i = 0; i < count; i++)
          right += max(levels.bin(i).amounts[one], levels.bin(i).amounts[other]);
        if (right <= most) continue;
        most = right;
        for (let i = 0; i < count; i++) {
          const bin = levels.bin(i);
          this.keys[i] = (bin.amounts[one] - bin.amounts[other]) / bin.weight;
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
