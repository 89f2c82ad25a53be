// Trees over cells. Nodes lie in preorder, so a node's left child is the next one, and trees share their splits.
import { LEAF, SplitKind } from "../core/abi";
import { Records, records, Vec, vec } from "../core/memory";
import { Grid } from "./grid";

const NO_CELL = -1;

/** A test of one feature's cell. */
@unmanaged
export class Split {
  feature: i32 = 0;
  /** The last cell that goes left; for a set, the cell of its first bit. */
  cut: i32 = 0;
  /** The missing cell, if it goes left of a cut. */
  alsoLeft: i32 = 0;
  /** The cells that go left as bits, or null for a cut. */
  bits: Vec<u32> | null = null;

  @inline
  goesLeft(cell: i32): bool {
    const bits = this.bits;
    if (bits === null) return bool(i32(cell <= this.cut) | i32(cell === this.alsoLeft));
    const bit = cell - this.cut;
    return bool((bits[bit >> 5] >> bit) & 1);
  }
}

@unmanaged
export class Node {
  /** The index of its split, or `LEAF`; in oblique trees, perhaps `FIRST_PLANE` less a hyperplane's. */
  split: i32 = 0;
  /** The right child; for a leaf, where its values start. */
  next: i32 = 0;
}

@unmanaged
export class Forest {
  readonly splits: Records<Split>;
  /** 1 for a feature that some split tests by a set, so that the order of its cells means nothing. */
  readonly unordered: Vec<u8>;

  constructor(
    readonly grid: Grid,
    readonly splitCount: i32,
    splitFeatures: Vec<i32>,
    splitKinds: Vec<i32>,
    splitCuts: Vec<i32>,
    sets: Vec<u32>,
    readonly treeCount: i32,
    /** Each tree's first node. */
    readonly roots: Vec<i32>,
    /** The first score that each tree adds to. */
    readonly outputs: Vec<i32>,
    readonly nodeCount: i32,
    readonly nodes: Records<Node>,
    /** How many scores a leaf adds to. */
    readonly leafWidth: i32,
    readonly leafValues: Vec<f64>,
  ) {
    const splits = records<Split>(splitCount);
    const unordered = vec<u8>(grid.featureCount);
    for (let s = 0; s < splitCount; s++) {
      const split = splits[s];
      const feature = splitFeatures[s];
      split.feature = feature;
      split.cut = grid.starts[feature];
      split.alsoLeft = splitKinds[s] === SplitKind.MissingLeft ? grid.missingCell(feature) : NO_CELL;
      if (splitKinds[s] === SplitKind.Set) {
        split.bits = sets.from(splitCuts[s]);
        unordered[feature] = 1;
      } else {
        split.cut += splitCuts[s];
      }
    }
    this.splits = splits;
    this.unordered = unordered;
  }

  /** The node after a tree's last. */
  endOf(tree: i32): i32 {
    return tree + 1 < this.treeCount ? this.roots[tree + 1] : this.nodeCount;
  }

  /** The values of the leaf that these cells reach from a node. */
  @inline
  leafFrom(start: i32, cells: Vec<i32>): Vec<f64> {
    const nodes = this.nodes;
    const splits = this.splits;
    let index = start;
    let node = nodes[index];
    while (node.split !== LEAF) {
      const split = splits[node.split];
      index = select(index + 1, node.next, split.goesLeft(cells[split.feature]));
      node = nodes[index];
    }
    return this.leafValues.from(node.next);
  }

  /** Adds the leaves to `sums` tree by tree, rounding each sum to `T` as the training library does. */
  addLeaves<T>(cells: Vec<i32>, sums: Vec<f64>): void {
    let tree = 0;
    // Each step down a tree waits for the last, so four trees are walked side by side.
    for (; tree + 4 <= this.treeCount; tree += 4) {
      let a = this.roots[tree];
      let b = this.roots[tree + 1];
      let c = this.roots[tree + 2];
      let d = this.roots[tree + 3];
      const nodes = this.nodes;
      while ((nodes[a].split & nodes[b].split & nodes[c].split & nodes[d].split) !== LEAF) {
        a = this.stepFrom(a, cells);
        b = this.stepFrom(b, cells);
        c = this.stepFrom(c, cells);
        d = this.stepFrom(d, cells);
      }
      this.addLeaf<T>(tree, this.leafValues.from(nodes[a].next), sums);
      this.addLeaf<T>(tree + 1, this.leafValues.from(nodes[b].next), sums);
      this.addLeaf<T>(tree + 2, this.leafValues.from(nodes[c].next), sums);
      this.addLeaf<T>(tree + 3, this.leafValues.from(nodes[d].next), sums);
    }
    for (; tree < this.treeCount; tree++) this.addLeaf<T>(tree, this.leafFrom(this.roots[tree], cells), sums);
  }

  /** The child that these cells go to, or a leaf itself. The forest must have a split. */
  @inline
  private stepFrom(index: i32, cells: Vec<i32>): i32 {
    const node = this.nodes[index];
    const split = this.splits[max(node.split, 0)];
    const child = select(index + 1, node.next, split.goesLeft(cells[split.feature]));
    return select(index, child, node.split === LEAF);
  }

  @inline
  addLeaf<T>(tree: i32, leaf: Vec<f64>, sums: Vec<f64>): void {
    const into = sums.from(this.outputs[tree]);
    for (let k = 0; k < this.leafWidth; k++) into[k] = f64(<T>into[k] + <T>leaf[k]);
  }
}
