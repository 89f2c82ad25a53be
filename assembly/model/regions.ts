// A region is the intersection of one leaf from every tree (Carreira-Perpiñán and Hada 2023, §3.1): for each
// feature, the cells that pass all the tests on the way. It is stored as a fixed number of words.
//
// An ordered feature takes two: its first cell, and twice its last cell plus 1 if the missing cell belongs too.
// An unordered one takes a bit for each cell. Cells count from the feature's own first.
import { LEAF } from "../core/abi";
import { Vec, vec } from "../core/memory";
import { Forest, Split } from "./forest";

@unmanaged
export class RegionLayout {
  /** Each feature's first word, and then `width`. */
  readonly offsets: Vec<i32>;
  readonly width: i32;

  constructor(readonly forest: Forest) {
    const grid = forest.grid;
    const offsets = vec<i32>(grid.featureCount + 1);
    for (let f = 0; f < grid.featureCount; f++) {
      const cells = grid.starts[f + 1] - grid.starts[f];
      offsets[f + 1] = offsets[f] + (forest.unordered[f] ? (cells + 31) >> 5 : 2);
    }
    this.offsets = offsets;
    this.width = offsets[grid.featureCount];
  }

  @inline
  firstCell(region: Vec<i32>, feature: i32): i32 {
    return this.forest.grid.starts[feature] + region[this.offsets[feature]];
  }

  @inline
  lastCell(region: Vec<i32>, feature: i32): i32 {
    return this.forest.grid.starts[feature] + (region[this.offsets[feature] + 1] >> 1);
  }

  holds(region: Vec<i32>, feature: i32, cell: i32): bool {
    const grid = this.forest.grid;
    const words = region.from(this.offsets[feature]);
    const own = cell - grid.starts[feature];
    if (this.forest.unordered[feature]) return bool((words[own >> 5] >> own) & 1);
    return cell === grid.missingCell(feature) ? bool(words[1] & 1) : own >= words[0] && own <= words[1] >> 1;
  }

  /** Writes the region that holds these cells. */
  enclose(cells: Vec<i32>, region: Vec<i32>): void {
    const forest = this.forest;
    const grid = forest.grid;
    for (let f = 0; f < grid.featureCount; f++) {
      const words = region.from(this.offsets[f]);
      if (forest.unordered[f]) {
        for (let w = this.offsets[f]; w < this.offsets[f + 1]; w++) region[w] = -1;
      } else {
        words[0] = 0;
        words[1] = 2 * (grid.missingCell(f) - 1 - grid.starts[f]) + 1;
      }
    }
    for (let tree = 0; tree < forest.treeCount; tree++) {
      for (let index = forest.roots[tree]; forest.nodes[index].split !== LEAF; ) {
        const split = forest.splits[forest.nodes[index].split];
        const left = split.goesLeft(cells[split.feature]);
        this.narrow(region, split, left);
        index = left ? index + 1 : forest.nodes[index].next;
      }
    }
  }

  @inline
  narrow(region: Vec<i32>, split: Split, left: bool): void {
    const f = split.feature;
    const words = region.from(this.offsets[f]);
    const bits = split.bits;
    if (bits !== null) {
      for (let w = 0; w < this.offsets[f + 1] - this.offsets[f]; w++) words[w] &= left ? bits[w] : ~bits[w];
      return;
    }
    const grid = this.forest.grid;
    const cut = split.cut - grid.starts[f];
    if (left) words[1] = min(words[1], 2 * cut + (words[1] & 1));
    else words[0] = max(words[0], cut + 1);
    if (split.goesLeft(grid.missingCell(f)) !== left) words[1] &= ~1;
  }
}
