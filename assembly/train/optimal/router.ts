// Finds the leaf that each of a branch's rows would reach on either side of it. On its own side a row already lies
// among its leaf's rows. The other side's splits are put to all the rows together, which takes a fraction of the
// time of following each row down, since the processor has no turn to guess.
import { Vec, vec } from "../../core/memory";
import { LeafSums } from "../leaf-sums";
import { Splitter } from "../splitter";
import { Node, Tree } from "../tree";

@unmanaged
export class Router {
  /** The rows of the other side, to be reordered. */
  private readonly strangers: Vec<i32>;
  /** By row, for the subtree last descended. */
  private readonly reached: Vec<LeafSums>;
  private leafCount: i32 = 0;

  constructor(
    private readonly tree: Tree,
    private readonly splitter: Splitter,
  ) {
    this.strangers = vec<i32>(tree.table.rowCount);
    this.reached = vec<LeafSums>(tree.table.rowCount);
  }

  /** Gives the entries, which must be the branch's, their two leaves in the tally. Gives the number of leaves. */
  route(branch: Node): i32 {
    const entries = this.splitter.entries;
    const reached = this.reached;
    const count = branch.rowCount;
    this.leafCount = 0;
    this.sendAll(branch.left, branch.right);
    for (let at = 0; at < count; at++) entries[at].left = reached[entries[at].row];
    this.sendAll(branch.right, branch.left);
    for (let at = 0; at < count; at++) entries[at].right = reached[entries[at].row];
    return this.leafCount;
  }

  private sendAll(child: Node, sibling: Node): void {
    this.strangers.copy(this.tree.rowsOf(sibling), sibling.rowCount);
    this.descend(child, this.strangers, sibling.rowCount);
  }

  private descend(node: Node, strangers: Vec<i32>, count: i32): void {
    if (node.isLeaf) {
      const leaf = this.splitter.tally.leaf(this.leafCount++);
      this.arrive(leaf, this.tree.rowsOf(node), node.rowCount);
      this.arrive(leaf, strangers, count);
      return;
    }
    const leftCount = node.split.partition(strangers, count);
    this.descend(node.left, strangers, leftCount);
    this.descend(node.right, strangers.from(leftCount), count - leftCount);
  }

  @inline
  private arrive(leaf: LeafSums, rows: Vec<i32>, count: i32): void {
    const reached = this.reached;
    for (let at = 0; at < count; at++) reached[rows[at]] = leaf;
  }
}
