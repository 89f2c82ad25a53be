// Decodes by sending a code down the forest itself, each of whose splits was given a stand-in that tests one dimension
// (Vu et al. 2025, §4.2).
import { LEAF } from "../core/abi";
import { Vec } from "../core/memory";
import { Forest } from "../model/forest";
import { LeafIntersection } from "./leaf-intersection";

@unmanaged
export class Relabelled {
  constructor(
    private readonly forest: Forest,
    private readonly intersection: LeafIntersection,
    /** For each node, twice the dimension that it tests, plus 1 if the codes over its threshold go left. */
    private readonly axes: Vec<i32>,
    private readonly thresholds: Vec<f64>,
  ) {}

  decode(code: Vec<f64>, row: Vec<f64>): void {
    const intersection = this.intersection;
    const treeCount = this.forest.treeCount;
    for (let tree = 0; tree < treeCount; tree++) intersection.wanted[tree] = this.descend(tree, code, false);
    intersection.formClique();
    for (let tree = 0; tree < treeCount; tree++)
      if (!intersection.hasJoined(tree)) this.descend(tree, code, true);
    intersection.writeRow(row);
  }

  /** The leaf that a code reaches. If it is `bound`, it keeps within the intersection's region, and narrows that. */
  private descend(tree: i32, code: Vec<f64>, bound: bool): i32 {
    const forest = this.forest;
    let index = forest.roots[tree];
    for (let node = forest.nodes[index]; node.split !== LEAF; node = forest.nodes[index]) {
      const axis = this.axes[index];
      const isOver = code[axis >> 1] > this.thresholds[index];
      const wantsLeft = isOver === bool(axis & 1);
      const left = bound ? this.intersection.take(forest.splits[node.split], wantsLeft) : wantsLeft;
      index = left ? index + 1 : node.next;
    }
    return index;
  }
}
