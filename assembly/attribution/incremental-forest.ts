// Scores a set on a plain forest without walking most of its trees.
//
// With the empty set, each filler's row takes one path down each tree. A set can turn it off that path only at a
// test of one of the set's features that the two values of that feature answer differently. So each feature has a
// bit for each filler and tree, and only the trees whose bit some member has are walked again. Sums are in doubles
// and in another order than the model's, so they may differ from its own by a rounding.
import { LEAF } from "../core/abi";
import { Arena } from "../core/arena";
import { Records, Vec } from "../core/memory";
import { Forest, Node } from "../model/forest";
import { applyLink } from "../model/link";
import { Removal } from "./removal";

/** The bits that say whether a split's feature goes left with its value outside a set, and with that inside. */
const OUTSIDE: u8 = 1;
const INSIDE: u8 = 2;
/** Each step down a tree waits for the last, so this many trees are walked side by side. */
const INTERLEAVED = 4;

@unmanaged
class Path {
  /** The first node at which it could turn, and where the values of its leaf start if it does not. */
  turning: i32 = 0;
  values: i32 = 0;
}

/** One filler's walk through the forest with the empty set. */
@unmanaged
class Walk {
  /** For each split, `OUTSIDE` and `INSIDE`. */
  lefts!: Vec<u8>;
  sums!: Vec<f64>;
  paths!: Records<Path>;
  /** For each feature, a bit for each tree whose path it could turn. */
  turns!: Vec<u64>;
}

@unmanaged
export class IncrementalForest {
  private removal!: Removal;
  private forest!: Forest;
  private words: i32 = 0;
  private walks!: Records<Walk>;
  /** Each feature's first split, and then the number of splits. */
  private firstSplits!: Vec<i32>;
  /** For each split, which of a walk's two bits the set in hand reads. */
  private sides!: Vec<u8>;
  /** The trees to walk again, and the node that each has come to. */
  private trees!: Vec<i32>;
  private ends!: Vec<i32>;
  private scores!: Vec<f64>;
  private outputs!: Vec<f64>;

  static create(arena: Arena, removal: Removal): IncrementalForest {
    const incremental = arena.object<IncrementalForest>();
    const forest = removal.model.forest;
    incremental.removal = removal;
    incremental.forest = forest;
    incremental.words = (forest.treeCount + 63) >> 6;
    incremental.walks = arena.records<Walk>(removal.fillerCount);
    incremental.firstSplits = firstSplitsOf(arena, forest);
    incremental.sides = splitBytes(arena, forest);
    incremental.trees = arena.vec<i32>(forest.treeCount);
    incremental.ends = arena.vec<i32>(forest.treeCount + INTERLEAVED);
    incremental.scores = arena.vec<f64>(removal.model.scoreCount);
    incremental.outputs = arena.vec<f64>(removal.model.outputCount);
    memory.fill(incremental.sides.ptr, OUTSIDE, forest.splitCount);
    for (let filler = 0; filler < removal.fillerCount; filler++) incremental.walkEmptySet(arena, filler);
    return incremental;
  }

  /** The mean output for a set. */
  measure(set: Vec<i32>): f64 {
    const removal = this.removal;
    const model = removal.model;
    const scores = this.scores;
    let sum: f64 = 0;
    this.readSide(set, INSIDE);
    for (let filler = 0; filler < removal.fillerCount; filler++) {
      const walk = this.walks[filler];
      const count = this.findTurned(walk, set);
      this.walkOn(walk.lefts, count);
      for (let k = 0; k < model.scoreCount; k++) scores[k] = walk.sums[k];
      this.addChanges(walk, count);
      for (let k = 0; k < model.scoreCount; k++) scores[k] = scores[k] * model.scale + model.offsets[k];
      applyLink<f64>(model.link, model.steepness, scores, model.scoreCount, this.outputs);
      sum += this.outputs[removal.output];
    }
    this.readSide(set, OUTSIDE);
    return sum / removal.fillerCount;
  }

  private readSide(set: Vec<i32>, side: u8): void {
    for (let i = 0; i < this.removal.size; i++) {
      const first = this.firstSplits[set[i]];
      memory.fill(this.sides.from(first).ptr, side, this.firstSplits[set[i] + 1] - first);
    }
  }

  /** Lists the trees in which a set could turn a walk, and gives their number. */
  @inline
  private findTurned(walk: Walk, set: Vec<i32>): i32 {
    const words = this.words;
    const trees = this.trees;
    const ends = this.ends;
    const paths = walk.paths;
    let count = 0;
    for (let word = 0; word < words; word++) {
      let bits: u64 = 0;
      for (let i = 0; i < this.removal.size; i++) bits |= walk.turns[set[i] * words + word];
      for (; bits !== 0; bits &= bits - 1) {
        const tree = (word << 6) + i32(ctz(bits));
        trees[count] = tree;
        ends[count++] = paths[tree].turning;
      }
    }
    return count;
  }

  /** Takes the listed trees to their leaves. What lies in `ends` past them is stale, but is a node all the same. */
  private walkOn(lefts: Vec<u8>, count: i32): void {
    const nodes = this.forest.nodes;
    const sides = this.sides;
    for (let at = 0; at < count; at += INTERLEAVED) {
      const ends = this.ends.from(at);
      let a = ends[0];
      let b = ends[1];
      let c = ends[2];
      let d = ends[3];
      do {
        a = this.stepFrom(a, nodes, lefts, sides);
        b = this.stepFrom(b, nodes, lefts, sides);
        c = this.stepFrom(c, nodes, lefts, sides);
        d = this.stepFrom(d, nodes, lefts, sides);
      } while ((nodes[a].split & nodes[b].split & nodes[c].split & nodes[d].split) !== LEAF);
      ends[0] = a;
      ends[1] = b;
      ends[2] = c;
      ends[3] = d;
    }
  }

  /** The child that a walk goes to, or a leaf itself. */
  @inline
  private stepFrom(index: i32, nodes: Records<Node>, lefts: Vec<u8>, sides: Vec<u8>): i32 {
    const node = nodes[index];
    const split = node.split;
    return select(index, select(index + 1, node.next, lefts[split] & sides[split]), split === LEAF);
  }

  @inline
  private addChanges(walk: Walk, count: i32): void {
    const forest = this.forest;
    const nodes = forest.nodes;
    const values = forest.leafValues;
    for (let at = 0; at < count; at++) {
      const tree = this.trees[at];
      const taken = values.from(nodes[this.ends[at]].next);
      const left = values.from(walk.paths[tree].values);
      const scores = this.scores.from(forest.outputs[tree]);
      for (let k = 0; k < forest.leafWidth; k++) scores[k] += taken[k] - left[k];
    }
  }

  private walkEmptySet(arena: Arena, filler: i32): void {
    const removal = this.removal;
    const forest = this.forest;
    const walk = this.walks[filler];
    walk.lefts = splitBytes(arena, forest);
    walk.sums = arena.vec<f64>(removal.model.scoreCount);
    walk.paths = arena.records<Path>(forest.treeCount);
    walk.turns = arena.vec<u64>(removal.featureCount * this.words);
    for (let f = 0; f < removal.featureCount; f++) {
      const outside = forest.grid.cellOf(f, removal.outside(filler)[f]);
      const inside = forest.grid.cellOf(f, removal.inside(filler)[f]);
      for (let s = this.firstSplits[f]; s < this.firstSplits[f + 1]; s++) {
        const split = forest.splits[s];
        walk.lefts[s] = OUTSIDE * u8(split.goesLeft(outside)) + INSIDE * u8(split.goesLeft(inside));
      }
    }
    walk.sums.copy(removal.model.starts, removal.model.scoreCount);
    for (let tree = 0; tree < forest.treeCount; tree++) this.trace(walk, tree);
  }

  private trace(walk: Walk, tree: i32): void {
    const forest = this.forest;
    const path = walk.paths[tree];
    let index = forest.roots[tree];
    path.turning = forest.nodeCount;
    for (let node = forest.nodes[index]; node.split !== LEAF; node = forest.nodes[index]) {
      const lefts = walk.lefts[node.split];
      if (lefts === OUTSIDE || lefts === INSIDE) {
        path.turning = min(path.turning, index);
        walk.turns[forest.splits[node.split].feature * this.words + (tree >> 6)] |= u64(1) << u64(tree);
      }
      index = select(index + 1, node.next, lefts & OUTSIDE);
    }
    path.values = forest.nodes[index].next;
    forest.addLeaf<f64>(tree, forest.leafValues.from(path.values), walk.sums);
  }
}

/** A byte for each split, and one at `LEAF` that means nothing. */
function splitBytes(arena: Arena, forest: Forest): Vec<u8> {
  return arena.vec<u8>(forest.splitCount - LEAF).from(-LEAF);
}

function firstSplitsOf(arena: Arena, forest: Forest): Vec<i32> {
  const firsts = arena.vec<i32>(forest.grid.featureCount + 1);
  for (let s = 0; s < forest.splitCount; s++) firsts[forest.splits[s].feature + 1]++;
  for (let f = 0; f < forest.grid.featureCount; f++) firsts[f + 1] += firsts[f];
  return firsts;
}
