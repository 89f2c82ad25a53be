// Grows a tree as a random forest does (Breiman 2001): greedily, each split the best on a few features drawn at random.

import { Vec, vec } from "../core/memory";
import { Random } from "../core/random";
import { PlaneSplitter } from "./plane/splitter";
import { Splitter } from "./splitter";
import { Node, Tree } from "./tree";

@unmanaged
export class Grower {
  private features: Vec<i32>;

  constructor(
    readonly tree: Tree,
    readonly splitter: Splitter,
    readonly random: Random,
    private readonly planes: PlaneSplitter | null,
  ) {
    this.features = vec<i32>(tree.table.featureCount);
  }

  /**
   * Splits a leaf, and its leaves in turn. A split tries `tries` features, and more until one of them gains. If
   * there may be hyperplanes, each further term must gain `price`.
   */
  grow(leaf: Node, depth: i32, tries: i32, price: f64): void {
    const splitter = this.splitter;
    if (depth === 0 || leaf.rowCount < 2 * splitter.tally.minLeaf || !this.findSplit(leaf, tries)) return;
    const planes = this.planes;
    if (planes) planes.improveLeaf(splitter, price);
    this.tree.branch(leaf, splitter.best);
    this.grow(leaf.left, depth - 1, tries, price);
    this.grow(leaf.right, depth - 1, tries, price);
  }

  private findSplit(leaf: Node, tries: i32): bool {
    const splitter = this.splitter;
    const features = this.features;
    const featureCount = this.tree.table.featureCount;
    splitter.load(this.tree.rowsOf(leaf), leaf.rowCount);
    const toBeat = splitter.begin(2) - splitter.tolerance;
    if (toBeat <= splitter.leastLoss) return false;
    for (let f = 0; f < featureCount; f++) features[f] = f;
    for (let tried = 0; tried < featureCount && (tried < tries || splitter.bestLoss >= toBeat); tried++) {
      const drawn = tried + this.random.below(featureCount - tried);
      splitter.tryFeature(features[drawn]);
      features[drawn] = features[tried];
    }
    return splitter.bestLoss < toBeat;
  }
}
