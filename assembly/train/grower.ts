// Grows a tree as a random forest does (Breiman 2001): greedily, each split the best on a few features drawn at random.
//
// A split on a category keeps a bit for each of its levels, so with thousands of levels such splits would be nearly
// all of a forest. A tree therefore has room for so many words of wide sets. What a node leaves of its room is shared
// between its children by their rows, and a node with too little splits on other features.

import { Vec, vec } from "../core/memory";
import { Random } from "../core/random";
import { PlaneSplitter } from "./plane/splitter";
import { Splitter } from "./splitter";
import { Node, Tree } from "./tree";

/** A set of this many words is no larger than its node, and needs no room. */
const NARROW = 2;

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
   * there may be hyperplanes, each further term must gain `price`. Where room is short, a wide set is also
   * turned so that its list of levels is short.
   */
  grow(leaf: Node, depth: i32, tries: i32, price: f64, room: f64): void {
    const splitter = this.splitter;
    if (depth === 0 || leaf.rowCount < 2 * splitter.tally.minLeaf || !this.findSplit(leaf, tries, room))
      return;
    const planes = this.planes;
    if (planes) planes.improveLeaf(splitter, price);
    const spent = this.roomFor(splitter.best.feature);
    if (spent > 0 && room < Infinity) splitter.best.sendFewerLeft();
    this.tree.branch(leaf, splitter.best);
    const roomPerRow = (room - spent) / leaf.rowCount;
    this.grow(leaf.left, depth - 1, tries, price, roomPerRow * leaf.left.rowCount);
    this.grow(leaf.right, depth - 1, tries, price, roomPerRow * leaf.right.rowCount);
  }

  private findSplit(leaf: Node, tries: i32, room: f64): bool {
    const splitter = this.splitter;
    const features = this.features;
    splitter.load(this.tree.rowsOf(leaf), leaf.rowCount);
    const toBeat = splitter.begin(2) - splitter.tolerance;
    if (toBeat <= splitter.leastLoss) return false;
    let count = 0;
    for (let f = 0; f < this.tree.table.featureCount; f++) if (this.roomFor(f) <= room) features[count++] = f;
    for (let tried = 0; tried < count && (tried < tries || splitter.bestLoss >= toBeat); tried++) {
      const drawn = tried + this.random.below(count - tried);
      splitter.tryFeature(features[drawn]);
      features[drawn] = features[tried];
    }
    return splitter.bestLoss < toBeat;
  }

  private roomFor(feature: i32): f64 {
    const table = this.tree.table;
    const words = feature >= 0 && table.unordered[feature] ? table.setWords(feature) : 0;
    return words > NARROW ? words : 0;
  }
}
