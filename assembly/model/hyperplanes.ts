// The splits of oblique trees: a row goes left when a weighted sum of its features is at most a threshold.
//
// Such trees are walked here and not by `Forest`, which would otherwise test every node of a plain forest for its
// kind. Only the hyperplanes on a row's path are summed.
import { FIRST_PLANE, LEAF } from "../core/abi";
import { Vec } from "../core/memory";
import { Forest } from "./forest";
import { Terms } from "./terms";

@unmanaged
export class Hyperplanes {
  constructor(
    private readonly forest: Forest,
    readonly count: i32,
    readonly terms: Terms,
    readonly thresholds: Vec<f64>,
    /** 1 where a row goes left if it lacks a number of the sum. */
    readonly missingLeft: Vec<i32>,
  ) {}

  get meanTerms(): f64 {
    return f64(this.terms.starts[this.count]) / max(1, this.count);
  }

  /** Whether a row goes left at a node's split, of either kind. */
  @inline
  goesLeft(split: i32, row: Vec<f64>, cells: Vec<i32>): bool {
    if (split >= 0) {
      const test = this.forest.splits[split];
      return test.goesLeft(cells[test.feature]);
    }
    const plane = FIRST_PLANE - split;
    const sum = this.terms.addTo(0, plane, row, cells);
    return isNaN(sum) ? this.missingLeft[plane] !== 0 : sum <= this.thresholds[plane];
  }

  /** The node of the leaf that a row reaches. */
  leafOf(tree: i32, row: Vec<f64>, cells: Vec<i32>): i32 {
    const nodes = this.forest.nodes;
    let index = this.forest.roots[tree];
    for (let node = nodes[index]; node.split !== LEAF; node = nodes[index]) {
      index = select(index + 1, node.next, this.goesLeft(node.split, row, cells));
    }
    return index;
  }

  /** Adds the leaves to `sums` tree by tree, rounding each sum to `T`. */
  addLeaves<T>(row: Vec<f64>, cells: Vec<i32>, sums: Vec<f64>): void {
    const forest = this.forest;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      forest.addLeaf<T>(tree, forest.leafValues.from(forest.nodes[this.leafOf(tree, row, cells)].next), sums);
    }
  }
}
