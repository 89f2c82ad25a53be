// Encodes rows by Nyström's formula (Vu et al. 2025, §3). The forest's kernel is a mean over trees of a mean over a
// leaf, so a row's code is the sum of one vector from each of its leaves, and those are the forest's leaf values.
import { LEAF } from "../core/abi";
import { Records, Vec, vec } from "../core/memory";
import { Forest, Node } from "../model/forest";

@unmanaged
export class Encoder {
  /** Those of the row last located. */
  readonly cells: Vec<i32>;

  constructor(readonly forest: Forest) {
    this.cells = vec<i32>(forest.grid.featureCount);
  }

  @inline
  locate(row: Vec<f64>): void {
    this.forest.grid.locate(row, this.cells);
  }

  encode(row: Vec<f64>, code: Vec<f64>): void {
    this.locate(row);
    code.clear(this.forest.leafWidth);
    this.forest.addLeaves<f64>(this.cells, code);
  }

  /** Writes the node at which each tree leaves a row. */
  route(row: Vec<f64>, leaves: Vec<i32>): void {
    const forest = this.forest;
    this.locate(row);
    for (let tree = 0; tree < forest.treeCount; tree++)
      leaves[tree] = this.descend(forest.nodes, forest.roots[tree]);
  }

  /** The leaf that the row last located reaches, in any tree that uses the forest's splits. */
  @inline
  descend(nodes: Records<Node>, root: i32): i32 {
    const splits = this.forest.splits;
    const cells = this.cells;
    let index = root;
    for (let node = nodes[index]; node.split !== LEAF; node = nodes[index]) {
      const split = splits[node.split];
      index = select(index + 1, node.next, split.goesLeft(cells[split.feature]));
    }
    return index;
  }
}
