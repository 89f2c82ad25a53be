// Scores a set on a plain forest without walking most of its trees.
//
// With the empty set, each filler's row takes one path down each tree. A set can turn it off that path only at a
// test of one of the set's features that the two values of that feature answer differently. So each feature has a
// bit for each filler and tree, and only the trees whose bit some member has are walked again. Sums are in doubles
// and in another order than the model's, so they may differ from its own by a rounding.
import { LEAF } from "../abi";
import { Records, Vec } from "../memory";
import { Forest } from "../model/forest";
import { applyLink } from "../model/link";
import { Arena } from "../transport/arena";
import { Removal } from "./removal";

@unmanaged
class Path {
  /** The first node at which it could turn, and the values of the leaf where it ends if it does not. */
  turning: i32 = 0;
  leaf!: Vec<f64>;
}

/** One filler's walk through the forest with the empty set. */
@unmanaged
class Walk {
  outside!: Vec<i32>;
  inside!: Vec<i32>;
  /** The same cells as `outside`, but while a set is scored. */
  cells!: Vec<i32>;
  sums!: Vec<f64>;
  paths!: Records<Path>;
  /** For each feature, a bit for each tree whose path it could turn. */
  turns!: Vec<u64>;
}

@unmanaged
export class Detours {
  private removal!: Removal;
  private forest!: Forest;
  private words: i32 = 0;
  private walks!: Records<Walk>;
  private scores!: Vec<f64>;
  private outputs!: Vec<f64>;

  static create(arena: Arena, removal: Removal): Detours {
    const detours = arena.object<Detours>();
    const model = removal.model;
    detours.removal = removal;
    detours.forest = model.forest;
    detours.words = (model.forest.treeCount + 63) >> 6;
    detours.walks = changetype<Records<Walk>>(arena.take(removal.fillerCount * offsetof<Walk>()));
    detours.scores = arena.vec<f64>(model.scoreCount);
    detours.outputs = arena.vec<f64>(model.outputCount);
    for (let filler = 0; filler < removal.fillerCount; filler++) detours.setOut(arena, filler);
    return detours;
  }

  /** The mean output for a set. */
  measure(set: Vec<i32>): f64 {
    const removal = this.removal;
    const model = removal.model;
    const scores = this.scores;
    let sum: f64 = 0;
    for (let filler = 0; filler < removal.fillerCount; filler++) {
      const walk = this.walks[filler];
      for (let k = 0; k < model.scoreCount; k++) scores[k] = walk.sums[k];
      for (let i = 0; i < removal.size; i++) walk.cells[set[i]] = walk.inside[set[i]];
      this.addDetours(walk, set);
      for (let i = 0; i < removal.size; i++) walk.cells[set[i]] = walk.outside[set[i]];
      for (let k = 0; k < model.scoreCount; k++) scores[k] = scores[k] * model.scale + model.offsets[k];
      applyLink<f64>(model.link, model.steepness, scores, model.scoreCount, this.outputs);
      sum += this.outputs[removal.output];
    }
    return sum / removal.fillerCount;
  }

  @inline
  private addDetours(walk: Walk, set: Vec<i32>): void {
    const forest = this.forest;
    const words = this.words;
    for (let word = 0; word < words; word++) {
      let bits: u64 = 0;
      for (let i = 0; i < this.removal.size; i++) bits |= walk.turns[set[i] * words + word];
      for (; bits !== 0; bits &= bits - 1) {
        const tree = (word << 6) + i32(ctz(bits));
        const path = walk.paths[tree];
        const leaf = forest.leafFrom(path.turning, walk.cells);
        const scores = this.scores.from(forest.outputs[tree]);
        for (let k = 0; k < forest.leafWidth; k++) scores[k] += leaf[k] - path.leaf[k];
      }
    }
  }

  private setOut(arena: Arena, filler: i32): void {
    const removal = this.removal;
    const forest = this.forest;
    const walk = this.walks[filler];
    walk.outside = arena.vec<i32>(removal.featureCount);
    walk.inside = arena.vec<i32>(removal.featureCount);
    walk.cells = arena.vec<i32>(removal.featureCount);
    walk.sums = arena.vec<f64>(removal.model.scoreCount);
    walk.paths = changetype<Records<Path>>(arena.take(forest.treeCount * offsetof<Path>()));
    walk.turns = arena.vec<u64>(removal.featureCount * this.words);
    forest.grid.locate(removal.outside(filler), walk.outside);
    forest.grid.locate(removal.inside(filler), walk.inside);
    walk.cells.copy(walk.outside, removal.featureCount);
    walk.sums.copy(removal.model.starts, removal.model.scoreCount);
    for (let tree = 0; tree < forest.treeCount; tree++) this.trace(walk, tree);
  }

  private trace(walk: Walk, tree: i32): void {
    const forest = this.forest;
    const path = walk.paths[tree];
    let index = forest.roots[tree];
    path.turning = forest.nodeCount;
    for (let node = forest.nodes[index]; node.split !== LEAF; node = forest.nodes[index]) {
      const split = forest.splits[node.split];
      const goesLeft = split.goesLeft(walk.outside[split.feature]);
      if (goesLeft !== split.goesLeft(walk.inside[split.feature])) {
        path.turning = min(path.turning, index);
        walk.turns[split.feature * this.words + (tree >> 6)] |= u64(1) << u64(tree);
      }
      index = select(index + 1, node.next, goesLeft);
    }
    path.leaf = forest.leafValues.from(forest.nodes[index].next);
    forest.addLeaf<f64>(tree, path.leaf, walk.sums);
  }
}
