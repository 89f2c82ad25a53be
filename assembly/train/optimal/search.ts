// The local search for an optimal tree (Dunn 2018, algorithms 2.1 and 2.2). It starts from a randomised greedy tree,
// and changes one node at a time, until no change lowers the loss plus `price` for each split.
import { LEAF } from "../../core/abi";
import { Random } from "../../core/random";
import { Criterion } from "../abi";
import { Grower } from "../grower";
import { Lasso } from "../lasso";
import { PlaneSplitter } from "../plane/splitter";
import { Splitter } from "../splitter";
import { Tally } from "../tally";
import { Node, Tree } from "../tree";
import { Router } from "./router";

@unmanaged
export class Search {
  price: f64 = 0;
  readonly splitter: Splitter;
  /** It has a tally of its own, whose leaves are constant. */
  readonly grower: Grower;
  private readonly router: Router;
  private readonly random: Random;
  private readonly planes: PlaneSplitter | null;

  constructor(
    readonly tree: Tree,
    mostLeaves: i32,
    hasPlanes: bool,
    lasso: Lasso | null,
  ) {
    const table = tree.table;
    const random = new Random();
    const planes = hasPlanes ? new PlaneSplitter(table, random) : null;
    this.random = random;
    this.planes = planes;
    const splitter = new Splitter(table, new Tally(table.groupCount, max(2, mostLeaves), lasso));
    this.splitter = splitter;
    this.router = new Router(tree, splitter);
    this.grower = new Grower(tree, new Splitter(table, new Tally(table.groupCount, 2, null)), random, planes);
  }

  setLoss(criterion: Criterion, minLeaf: i32, prescriptionFactor: f64, minTreated: i32): void {
    for (let i = 0; i < 2; i++) {
      const tally = i === 0 ? this.splitter.tally : this.grower.splitter.tally;
      tally.minLeaf = minLeaf;
      tally.leafLoss.criterion = criterion;
      tally.leafLoss.prescriptionFactor = prescriptionFactor;
      tally.leafLoss.minTreated = minTreated;
    }
    // Most splits leave the errors as they are, so a greedy choice needs the impurity.
    if (criterion === Criterion.Errors) this.grower.splitter.tally.leafLoss.criterion = Criterion.Squares;
  }

  /** One restart, on a tree that is a leaf. Gives its loss, as `lossOf` does. */
  run(seed: u32, depth: i32, mostPasses: i32): f64 {
    const root = this.tree.root;
    this.random.reset(seed);
    const tries = i32(Math.round(Math.sqrt(this.tree.table.featureCount)));
    this.grower.grow(root, depth, tries, this.price, Infinity);
    for (let pass = 0; pass < mostPasses && this.improveAll(root, depth); ) pass++;
    return this.lossOf(root);
  }

  /** A subtree's loss as a tally counts it, with the price of its splits. */
  lossOf(node: Node): f64 {
    if (node.isLeaf) return this.lossAsLeaf(node);
    return this.price * node.split.size + this.lossOf(node.left) + this.lossOf(node.right);
  }

  /** Leaves the node's rows in the tally's second leaf. */
  lossAsLeaf(node: Node): f64 {
    this.splitter.load(this.tree.rowsOf(node), node.rowCount);
    return this.splitter.begin(2);
  }

  /** Visits each node of a subtree, by chance before or after its children. Gives whether any changed. */
  private improveAll(node: Node, depth: i32): bool {
    const isFirst = this.random.next() < 0.5;
    let changed = isFirst && this.improve(node, depth);
    if (!node.isLeaf) {
      const leftChanged = this.improveAll(node.left, depth - 1);
      if (this.improveAll(node.right, depth - 1) || leftChanged) {
        changed = true;
        node.isSettled = false;
      }
    }
    return (!isFirst && this.improve(node, depth)) || changed;
  }

  private improve(node: Node, depth: i32): bool {
    if (node.isSettled || depth === 0) return false;
    node.isSettled = true;
    return node.isLeaf ? this.improveLeaf(node) : this.improveBranch(node);
  }

  private improveLeaf(leaf: Node): bool {
    const splitter = this.splitter;
    const toBeat = this.lossAsLeaf(leaf) - splitter.tolerance;
    if (toBeat <= splitter.leastLoss + this.price) return false;
    splitter.tryAllFeatures();
    if (splitter.best.feature === LEAF) return false;
    const planes = this.planes;
    if (planes) planes.improveLeaf(splitter, this.price);
    if (splitter.bestLoss + this.price * splitter.best.size >= toBeat) return false;
    this.tree.branch(leaf, splitter.best);
    return true;
  }

  /** Makes the best of four changes, if it gains: a leaf, either child, or a new split above the same children. */
  private improveBranch(node: Node): bool {
    const splitter = this.splitter;
    const leftPrice = this.price * node.left.complexity;
    const rightPrice = this.price * node.right.complexity;
    const asLeaf = this.lossAsLeaf(node);
    const asRight = splitter.begin(this.router.route(node)) + rightPrice;
    const asLeft = splitter.lossAllLeft() + leftPrice;
    const asItIs = splitter.lossUnder(node.split) + this.price * node.complexity;
    const planes = this.planes;
    if (planes || this.tree.table.mostSetCells > 0) splitter.weighRegrets();
    const toBeat = asItIs - splitter.tolerance;
    // A hyperplane is measured against the best plain split, however poor that is.
    if (!planes) splitter.ceiling = toBeat - this.price - leftPrice - rightPrice;
    splitter.tryAllFeatures();
    if (planes) planes.improve(splitter, node.split, this.price);
    const resplit = splitter.bestLoss + this.price * splitter.best.size + leftPrice + rightPrice;

    const least = min(min(asLeaf, resplit), min(asLeft, asRight));
    if (least >= toBeat) return false;
    if (least === asLeaf) this.tree.collapse(node);
    else if (least === resplit) this.tree.branch(node, splitter.best);
    else this.tree.hoist(node, least === asLeft ? node.left : node.right);
    node.isSettled = false;
    return true;
  }
}
