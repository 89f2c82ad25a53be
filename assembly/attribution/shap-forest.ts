// A forest as TreeSHAP reads it: each tree's inner nodes in preorder, with all that does not depend on the row.
//
// A tree's nodes have slots from 1 up, in preorder. Slot 0 stands above the root.
import { LEAF, MAX_DEPTH } from "../core/abi";
import { Records, records, Vec, vec } from "../core/memory";
import { Forest } from "../model/forest";
import { gaussRule } from "./quadrature";

/** A pair of points integrates exactly over a path of this many players. */
const PLAYERS_PER_PAIR = 4;

@unmanaged
export class Branch {
  /** Its own slot, which its left child's follows, and its right child's. */
  slot: i32 = 0;
  right: i32 = 0;
  split: i32 = 0;
  player: i32 = 0;
  /** The slot that its path entered at the same player's last test, or 0. */
  earlier: i32 = 0;
  /** The share of its cover that goes left. */
  leftShare: f64 = 0;
  /** The product of the shares that its path took at the same player's tests. */
  earlierShare: f64 = 0;
}

@unmanaged
export class Leaf {
  slot: i32 = 0;
  /** Where the leaf's values start. */
  values: i32 = 0;
}

@unmanaged
export class ShapTree {
  branches!: Records<Branch>;
  /** Its leaves, of which there is one more than there are branches. */
  leaves!: Records<Leaf>;
  branchCount: i32 = 0;
  /** The least Gauss rule that is exact for it. */
  pairs: i32 = 0;
  rule!: Vec<f64>;
}

@unmanaged
export class ShapForest {
  readonly trees: Records<ShapTree>;
  /** The slots that the largest tree needs. */
  readonly slotCount: i32;

  /** While a tree is laid out: each slot's cover, and for each player what a branch on it would inherit. */
  private readonly covers: Vec<f64>;
  private readonly earlier: Vec<i32>;
  private readonly earlierShares: Vec<f64>;
  private leafCount: i32 = 0;

  /** Adds to `means` what the trees give when no feature is known. */
  constructor(
    readonly forest: Forest,
    private readonly leafCovers: Vec<f64>,
    /** For each of the forest's features, the player that it belongs to: a number under the count of features. */
    private readonly players: Vec<i32>,
    private readonly means: Vec<f64>,
  ) {
    let slotCount = 0;
    for (let t = 0; t < forest.treeCount; t++) slotCount = max(slotCount, sizeOf(forest, t) + 1);
    this.slotCount = slotCount;
    this.trees = records<ShapTree>(forest.treeCount);
    this.covers = vec<f64>(slotCount);
    this.earlier = vec<i32>(forest.grid.featureCount);
    this.earlierShares = vec<f64>(forest.grid.featureCount);
    this.layOutTrees();
  }

  private layOutTrees(): void {
    const forest = this.forest;
    const rules = vec<Vec<f64> | null>(MAX_DEPTH / PLAYERS_PER_PAIR + 1);
    let branches = records<Branch>((forest.nodeCount - forest.treeCount) / 2);
    let leaves = records<Leaf>((forest.nodeCount + forest.treeCount) / 2);
    for (let t = 0; t < forest.treeCount; t++) {
      const tree = this.trees[t];
      tree.branches = branches;
      tree.leaves = leaves;
      this.leafCount = 0;
      this.sumCovers(t);
      tree.pairs = (this.layOut(t, 1, 1) + PLAYERS_PER_PAIR - 1) / PLAYERS_PER_PAIR;
      if (rules[tree.pairs] === null) rules[tree.pairs] = gaussRule(tree.pairs);
      tree.rule = changetype<Vec<f64>>(rules[tree.pairs]);
      branches = branches.from(tree.branchCount);
      leaves = leaves.from(this.leafCount);
    }
  }

  private sumCovers(t: i32): void {
    const forest = this.forest;
    const above = forest.roots[t] - 1;
    for (let slot = sizeOf(forest, t); slot > 0; slot--) {
      const node = forest.nodes[above + slot];
      this.covers[slot] =
        node.split === LEAF
          ? this.leafCovers[node.next / forest.leafWidth]
          : this.covers[slot + 1] + this.covers[node.next - above];
    }
  }

  /** Lays out a subtree that has this share of its tree's cover. Gives the most new players on any path down it. */
  private layOut(t: i32, slot: i32, share: f64): i32 {
    const forest = this.forest;
    const tree = this.trees[t];
    const above = forest.roots[t] - 1;
    const node = forest.nodes[above + slot];
    if (node.split === LEAF) {
      const leaf = tree.leaves[this.leafCount++];
      leaf.slot = slot;
      leaf.values = node.next;
      const means = this.means.from(forest.outputs[t]);
      for (let k = 0; k < forest.leafWidth; k++) means[k] += share * forest.leafValues[node.next + k];
      return 0;
    }
    const player = this.players[forest.splits[node.split].feature];
    const branch = tree.branches[tree.branchCount++];
    branch.slot = slot;
    branch.right = node.next - above;
    branch.split = node.split;
    branch.player = player;
    branch.earlier = this.earlier[player];
    branch.earlierShare = branch.earlier === 0 ? 1 : this.earlierShares[player];
    branch.leftShare = this.covers[slot] > 0 ? this.covers[slot + 1] / this.covers[slot] : 0.5;

    let players = 0;
    for (let side = 0; side < 2; side++) {
      const child = side === 0 ? slot + 1 : branch.right;
      const childShare = side === 0 ? branch.leftShare : 1 - branch.leftShare;
      this.earlier[player] = child;
      this.earlierShares[player] = branch.earlierShare * childShare;
      players = max(players, this.layOut(t, child, share * childShare));
    }
    this.earlier[player] = branch.earlier;
    this.earlierShares[player] = branch.earlierShare;
    return players + i32(branch.earlier === 0);
  }
}

function sizeOf(forest: Forest, tree: i32): i32 {
  return (tree + 1 < forest.treeCount ? forest.roots[tree + 1] : forest.nodeCount) - forest.roots[tree];
}
