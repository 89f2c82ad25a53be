// Makes one leaf from each tree agree on a region (Vu et al. 2025, algorithm 1). The leaves that trees want need not
// overlap, so a clique of them is fixed first, and the other trees then choose again among the leaves that it leaves
// open. The clique is maximal but grown greedily, from the leaves that overlap the most others. `region` is never empty.
import { LEAF } from "../core/abi";
import { Vec, vec } from "../core/memory";
import { Split } from "../model/forest";
import { RegionLayout } from "../model/regions";
import { Representatives } from "./representatives";

const JOINED = -1;
const REFUSED = -2;

/** An ordered feature's two words in a region, as `RegionLayout` has them. */
@unmanaged
class Interval {
  private first!: i32;
  /** Twice the last cell, plus 1 if the missing cell belongs too. */
  private end!: i32;

  @inline
  meets(other: Interval): bool {
    const shareMissing = bool(this.end & other.end & 1);
    return shareMissing || max(this.first, other.first) <= min(this.end, other.end) >> 1;
  }
}

function intervalAt(region: Vec<i32>, word: i32): Interval {
  return changetype<Interval>(region.from(word));
}

@unmanaged
export class LeafIntersection {
  /** The leaf that each tree wants. A decoder writes them. */
  readonly wanted: Vec<i32>;
  private readonly layout: RegionLayout;
  private readonly whole: Vec<i32>;
  private readonly region: Vec<i32>;
  private readonly trial: Vec<i32>;
  /** The region of each wanted leaf. */
  private readonly boxes: Vec<i32>;
  /** How many of those each one overlaps, until it has `JOINED` the clique or been `REFUSED`. */
  private readonly degrees: Vec<i32>;

  constructor(private readonly representatives: Representatives) {
    const layout = representatives.layout;
    const treeCount = layout.forest.treeCount;
    this.layout = layout;
    this.wanted = vec<i32>(treeCount);
    this.whole = vec<i32>(layout.width);
    this.region = vec<i32>(layout.width);
    this.trial = vec<i32>(layout.width);
    this.boxes = vec<i32>(treeCount * layout.width);
    this.degrees = vec<i32>(treeCount);
    representatives.writeWhole(this.whole);
  }

  /** Starts the region as that of a clique of the wanted leaves. */
  formClique(): void {
    const width = this.layout.width;
    const treeCount = this.layout.forest.treeCount;
    const degrees = this.degrees;
    degrees.clear(treeCount);
    for (let tree = 0; tree < treeCount; tree++) {
      const box = this.boxes.from(tree * width);
      box.copy(this.whole, width);
      this.narrowToLeaf(box, tree, this.wanted[tree]);
      for (let other = 0; other < tree; other++) {
        if (!this.overlap(box, this.boxes.from(other * width))) continue;
        degrees[tree]++;
        degrees[other]++;
      }
    }
    this.region.copy(this.whole, width);
    for (let turn = 0; turn < treeCount; turn++) {
      let next = 0;
      for (let tree = 1; tree < treeCount; tree++) if (degrees[tree] > degrees[next]) next = tree;
      degrees[next] = this.tryLeaf(next, this.wanted[next]) ? JOINED : REFUSED;
    }
  }

  hasJoined(tree: i32): bool {
    return this.degrees[tree] === JOINED;
  }

  /** Narrows the region to a leaf, unless nothing would be left. */
  tryLeaf(tree: i32, leaf: i32): bool {
    this.trial.copy(this.region, this.layout.width);
    this.narrowToLeaf(this.trial, tree, leaf);
    if (!this.overlap(this.trial, this.trial)) return false;
    this.region.copy(this.trial, this.layout.width);
    return true;
  }

  /** Narrows the region to one side of a split, or if that has none of it, to the other. Gives the side. */
  take(split: Split, left: bool): bool {
    const first = this.layout.offsets[split.feature];
    const length = this.layout.offsets[split.feature + 1] - first;
    this.trial.from(first).copy(this.region.from(first), length);
    this.layout.narrow(this.trial, split, left);
    const side = this.overlapIn(split.feature, this.trial, this.trial) ? left : !left;
    this.layout.narrow(this.region, split, side);
    return side;
  }

  writeRow(row: Vec<f64>): void {
    this.representatives.writeRow(this.region, row);
  }

  private narrowToLeaf(region: Vec<i32>, tree: i32, leaf: i32): void {
    const forest = this.layout.forest;
    for (let index = forest.roots[tree]; forest.nodes[index].split !== LEAF; ) {
      const node = forest.nodes[index];
      this.layout.narrow(region, forest.splits[node.split], leaf < node.next);
      index = leaf < node.next ? index + 1 : node.next;
    }
  }

  private overlap(a: Vec<i32>, b: Vec<i32>): bool {
    for (let f = 0; f < this.layout.forest.grid.featureCount; f++) if (!this.overlapIn(f, a, b)) return false;
    return true;
  }

  @inline
  private overlapIn(feature: i32, a: Vec<i32>, b: Vec<i32>): bool {
    const layout = this.layout;
    const at = layout.offsets[feature];
    if (!layout.forest.unordered[feature]) return intervalAt(a, at).meets(intervalAt(b, at));
    let shared = 0;
    for (let word = at; word < layout.offsets[feature + 1]; word++) shared |= a[word] & b[word];
    return shared !== 0;
  }
}
