// Bounds on a forest's scores over a box of cells, from the least and the greatest leaf that each tree can reach.
//
// Rounding is monotonic, so summing those in the model's own precision and order bounds the scores that it would
// compute.
import { LEAF } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Forest, Split } from "../../model/forest";
import { Grid } from "../../model/grid";
import { Problem } from "../problem/problem";

export const NO_FEATURE = -1;
/** A link may fail to be monotonic by a few roundings. */
const LINK_ROUNDINGS: f64 = 16;
const STEPS_PER_NODE: f64 = 6;

/** Each feature's usable cells are listed from its first cell's place on. The box has those from `firsts` to `ends`. */
@unmanaged
export class CellBox {
  readonly listed: Vec<i32>;
  readonly firsts: Vec<i32>;
  readonly ends: Vec<i32>;

  constructor(grid: Grid) {
    this.listed = vec<i32>(grid.cellCount);
    this.firsts = vec<i32>(grid.featureCount);
    this.ends = vec<i32>(grid.featureCount);
  }
}

@unmanaged
export class ForestBounds {
  readonly lows: Vec<f64>;
  readonly highs: Vec<f64>;
  /** Where to cut the box for better bounds: a feature that lies on both sides of a split, and a place in its list. */
  cutFeature: i32 = 0;
  cutPlace: i32 = 0;

  private readonly forest: Forest;
  /** The bounds of the tree in hand. */
  private readonly leastLeaf: Vec<f64>;
  private readonly mostLeaf: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly box: CellBox,
  ) {
    const forest = problem.model.forest;
    this.forest = forest;
    this.lows = vec<f64>(problem.model.scoreCount);
    this.highs = vec<f64>(problem.model.scoreCount);
    this.leastLeaf = vec<f64>(forest.leafWidth);
    this.mostLeaf = vec<f64>(forest.leafWidth);
  }

  compute(): void {
    if (this.problem.model.single) this.computeIn<f32>();
    else this.computeIn<f64>();
  }

  private computeIn<T>(): void {
    const model = this.problem.model;
    const isUndecided = this.sumTrees<T>() > 0;
    for (let k = 0; k < model.scoreCount; k++) {
      const one = f64(<T>this.lows[k] * <T>model.scale + <T>model.offsets[k]);
      const other = f64(<T>this.highs[k] * <T>model.scale + <T>model.offsets[k]);
      const blur = isUndecided ? LINK_ROUNDINGS * model.epsilon * (1 + max(abs(one), abs(other))) : 0;
      this.lows[k] = min(one, other) - blur;
      this.highs[k] = max(one, other) + blur;
    }
  }

  /** Sums the trees' bounds, and keeps the cut of the tree whose bounds are widest. Gives that width. */
  private sumTrees<T>(): f64 {
    const model = this.problem.model;
    this.lows.copy(model.starts, model.scoreCount);
    this.highs.copy(model.starts, model.scoreCount);
    this.cutFeature = NO_FEATURE;
    let widest: f64 = 0;
    for (let tree = 0; tree < this.forest.treeCount; tree++) {
      const feature = this.cutFeature;
      const place = this.cutPlace;
      const width = this.boundTree(tree);
      this.forest.addLeaf<T>(tree, this.leastLeaf, this.lows);
      this.forest.addLeaf<T>(tree, this.mostLeaf, this.highs);
      if (width <= widest) {
        this.cutFeature = feature;
        this.cutPlace = place;
      }
      widest = max(widest, width);
    }
    return widest;
  }

  /** Gives the width of the tree's bounds, summed over its scores. */
  @inline
  private boundTree(tree: i32): f64 {
    const forest = this.forest;
    for (let k = 0; k < forest.leafWidth; k++) {
      this.leastLeaf[k] = Infinity;
      this.mostLeaf[k] = -Infinity;
    }
    this.visit(forest.roots[tree]);
    let width: f64 = 0;
    for (let k = 0; k < forest.leafWidth; k++) width += this.mostLeaf[k] - this.leastLeaf[k];
    return width;
  }

  /** Takes in the leaves that the box reaches from a node, and notes the first split that leaves it in two. */
  private visit(index: i32): void {
    const forest = this.forest;
    const node = forest.nodes[index];
    this.problem.steps -= STEPS_PER_NODE;
    if (node.split === LEAF) {
      for (let k = 0; k < forest.leafWidth; k++) {
        this.leastLeaf[k] = min(this.leastLeaf[k], forest.leafValues[node.next + k]);
        this.mostLeaf[k] = max(this.mostLeaf[k], forest.leafValues[node.next + k]);
      }
      return;
    }
    const split = forest.splits[node.split];
    const left = split.goesLeft(this.box.listed[this.box.firsts[split.feature]]);
    const cut = this.firstUnlike(split, left);
    this.visit(left ? index + 1 : node.next);
    if (cut === this.box.ends[split.feature]) return;
    this.visit(left ? node.next : index + 1);
    this.cutFeature = split.feature;
    this.cutPlace = cut;
  }

  /** The first of the box's places that a split does not send the way of the first of all, or else their end. */
  private firstUnlike(split: Split, left: bool): i32 {
    const end = this.box.ends[split.feature];
    if (split.bits === null && split.goesLeft(this.box.listed[end - 1]) === left) return end;
    let place = this.box.firsts[split.feature] + 1;
    while (place < end && split.goesLeft(this.box.listed[place]) === left) place++;
    this.problem.steps -= place - this.box.firsts[split.feature];
    return place;
  }
}
