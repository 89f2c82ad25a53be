// Exact path-dependent TreeSHAP (Lundberg, Erion and Lee 2018), in time linear in a tree's size for each point of a
// quadrature, as in Wettenstein, Mitchell and Yu (2026).
//
// Let each player be known with chance t. A walk down a tree follows the row at a test of a known player, and the
// covers at any other. A player's Shapley value is the integral over t of the derivative of the walk's mean leaf by
// that player's own chance. It is a polynomial of a degree under the number of players on a path.
//
// At a branch whose player's earlier tests took a share z of the cover, all in agreement with the row, that player is
// known with chance t / h, where h = t + (1 − t) z, and the derivative of that is z / h². After a disagreement it is
// unknown for sure. So one pass down gives the chance of reaching each node, and one pass up the means and the
// derivatives. Neither branches, and every factor is a probability, so no depth loses precision.
import { Records, records, Vec, vec } from "../core/memory";
import { Forest } from "../model/forest";
import { ShapForest, ShapTree } from "./shap-forest";

/** A node of the tree in hand. Each vector holds two points of the quadrature. */
@unmanaged
class Slot {
  /** The chance that the walk comes here, times the point's weight. */
  reach!: v128;
  /** The mean leaf of a walk from here. */
  mean!: v128;
  /** The chance that it then goes left, and the derivative of that times `reach`. */
  left!: v128;
  slope!: v128;
  /** 1 if the row agrees with every test of its parent's player on the way here, and else 0. */
  agrees: f64 = 0;
  /** What knowing its own player adds to the chance of going left. */
  pull: f64 = 0;

  @inline
  get leftChild(): Slot {
    return changetype<Records<Slot>>(this)[1];
  }
}

@unmanaged
export class TreeShap {
  private readonly slots: Records<Slot>;
  /** For each split, 1 if the row goes left. */
  private readonly goesLeft: Vec<f64>;
  private readonly sums: Vec<v128>;

  constructor(private readonly shapForest: ShapForest) {
    this.slots = records<Slot>(shapForest.slotCount + 1);
    this.goesLeft = vec<f64>(shapForest.forest.splitCount);
    this.sums = vec<v128>(shapForest.forest.grid.featureCount);
    this.slots[0].agrees = 1;
  }

  /** Writes each player's share of what the trees add to one score, for a row in these cells. */
  explain(cells: Vec<i32>, score: i32, values: Vec<f64>): void {
    const forest = this.shapForest.forest;
    this.decideSplits(forest, cells);
    this.sums.clear(forest.grid.featureCount);
    for (let t = 0; t < forest.treeCount; t++) {
      const place = score - forest.outputs[t];
      if (u32(place) >= u32(forest.leafWidth)) continue;
      const tree = this.shapForest.trees[t];
      this.follow(tree, forest.leafValues.from(place));
      for (let pair = 0; pair < tree.pairs; pair++) {
        this.descend(tree, tree.rule.from(4 * pair));
        this.ascend(tree);
      }
    }
    for (let player = 0; player < forest.grid.featureCount; player++) {
      values[player] = f64x2.extract_lane(this.sums[player], 0) + f64x2.extract_lane(this.sums[player], 1);
    }
  }

  private decideSplits(forest: Forest, cells: Vec<i32>): void {
    for (let s = 0; s < forest.splitCount; s++) {
      const split = forest.splits[s];
      this.goesLeft[s] = f64(i32(split.goesLeft(cells[split.feature])));
    }
  }

  /** Fills in what is the same at every point. */
  @inline
  private follow(tree: ShapTree, leafValues: Vec<f64>): void {
    const slots = this.slots;
    const goesLeft = this.goesLeft;
    const branches = tree.branches;
    const leaves = tree.leaves;
    const count = tree.branchCount;
    for (let i = 0; i < count; i++) {
      const branch = branches[i];
      const slot = slots[branch.slot];
      const agreed = slots[branch.earlier].agrees;
      const agreesLeft = agreed * goesLeft[branch.split];
      slot.pull = agreesLeft - agreed * branch.leftShare;
      slot.leftChild.agrees = agreesLeft;
      slots[branch.right].agrees = agreed - agreesLeft;
      slots[leaves[i].slot].mean = f64x2.splat(leafValues[leaves[i].values]);
    }
    slots[leaves[count].slot].mean = f64x2.splat(leafValues[leaves[count].values]);
  }

  /**
   * The pass down, at two points t. With q a branch's share of the cover on the left,
   *
   *   left = q + t × pull / h,   slope = reach × pull × z / h²,
   *
   * and the children's reaches are reach × left and the rest.
   */
  @inline
  private descend(tree: ShapTree, pair: Vec<f64>): void {
    const slots = this.slots;
    const branches = tree.branches;
    const t = v128.load(pair.ptr);
    const oneLessT = f64x2.sub(f64x2.splat(1), t);
    slots[1].reach = v128.load(pair.from(2).ptr);
    for (let i = 0, count = tree.branchCount; i < count; i++) {
      const branch = branches[i];
      const slot = slots[branch.slot];
      const z = f64x2.splat(branch.earlierShare);
      const overH = f64x2.div(f64x2.splat(1), f64x2.add(t, f64x2.mul(oneLessT, z)));
      const pullOverH = f64x2.mul(f64x2.splat(slot.pull), overH);
      const left = f64x2.add(f64x2.splat(branch.leftShare), f64x2.mul(t, pullOverH));
      const reach = slot.reach;
      const reachLeft = f64x2.mul(reach, left);
      slot.left = left;
      slot.slope = f64x2.mul(reach, f64x2.mul(pullOverH, f64x2.mul(z, overH)));
      slot.leftChild.reach = reachLeft;
      slots[branch.right].reach = f64x2.sub(reach, reachLeft);
    }
  }

  /** The pass up. With gap the left child's mean less the right's, a branch adds slope × gap to its player. */
  @inline
  private ascend(tree: ShapTree): void {
    const slots = this.slots;
    const branches = tree.branches;
    const sums = this.sums;
    for (let i = tree.branchCount - 1; i >= 0; i--) {
      const branch = branches[i];
      const slot = slots[branch.slot];
      const rightMean = slots[branch.right].mean;
      const gap = f64x2.sub(slot.leftChild.mean, rightMean);
      slot.mean = f64x2.add(rightMean, f64x2.mul(slot.left, gap));
      sums[branch.player] = f64x2.add(sums[branch.player], f64x2.mul(slot.slope, gap));
    }
  }
}
