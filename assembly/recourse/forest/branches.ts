// The forest as it looks from a box's point, without what the box has decided or cannot afford.
//
// Follow a tree from its root, always on the instance's side. That path ends in a leaf, and each split on it is a
// branch: a move that leads to another such path. A tree is stored as its branches in preorder. A plan takes the
// first branch whose move it makes, and if there is none it ends in the path's own leaf.
//
// Each level of the search keeps its own copy on one stack, so its children walk only what is left.
import { LEAF } from "../../core/abi";
import { larger } from "../../core/float";
import { Records, records, Vec, vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Problem } from "../problem/problem";
import { Box, MADE } from "./box";
import { NO_MOVE } from "./rays";

/** The stack holds this many whole forests, and some more for small ones. Deeper levels are far from whole. */
const WHOLE_COPIES = 3;
const SPARE_BRANCHES = 1 << 17;
/** Few searches need those, which would be most of a small model's memory. It has these until it grows. */
const FIRST_SPARE_BRANCHES = 1 << 13;
/** What `pathCosts` holds for a feature that the path has not moved. */
const UNMOVED: f64 = -1;

@unmanaged
export class Branch {
  /** The move that leads here. A root has none, and keeps its `firstScore` in this place. */
  move: i32 = 0;
  /** Where the values of the path's own leaf start. */
  leaf: i32 = 0;
  /** The number of branches from this one to its last descendant. The next after those is its sibling. */
  size: i32 = 0;
  /** What the bound last charged this tree's move, which is where a child's bound starts. */
  charge: f32 = 0;

  /** For a root, the first score that its tree adds to. */
  @inline
  get firstScore(): i32 {
    return this.move;
  }

  @inline
  get hasChildren(): bool {
    return this.size > 1;
  }

  @inline
  assign(move: i32, leaf: i32, size: i32, charge: f32): void {
    this.move = move;
    this.leaf = leaf;
    this.size = size;
    this.charge = charge;
  }

  /** The four fields fill one vector. */
  @inline
  copy(source: Branch): void {
    v128.store(changetype<usize>(this), v128.load(changetype<usize>(source)));
  }
}

@unmanaged
export class Branches {
  stack: Records<Branch>;
  /** Whether a search has run out of room that `grow` would have given it. */
  needsMoreMemory: bool = false;
  /** The most branches that one copy can have. */
  readonly mostInCopy: i32;
  /** The end of the copy that was written last. */
  end: i32 = 0;

  private spare: i32;
  private readonly forest: Forest;
  /** For each feature, the extra cost of its dearest move on the way to the branch in hand. */
  private readonly pathCosts: Vec<f64>;

  constructor(
    problem: Problem,
    private readonly box: Box,
  ) {
    const forest = problem.model.forest;
    const most = (forest.nodeCount + forest.treeCount) >> 1;
    const spare = most > FIRST_SPARE_BRANCHES ? SPARE_BRANCHES : FIRST_SPARE_BRANCHES;
    const pathCosts = vec<f64>(problem.featureCount);
    for (let f = 0; f < problem.featureCount; f++) pathCosts[f] = UNMOVED;
    this.forest = forest;
    this.mostInCopy = most;
    this.spare = spare;
    this.stack = records<Branch>(WHOLE_COPIES * most + spare);
    this.pathCosts = pathCosts;
  }

  /** Whether the stack holds this many branches. */
  hasRoom(count: i32): bool {
    if (count <= WHOLE_COPIES * this.mostInCopy + this.spare) return true;
    this.needsMoreMemory = this.spare < SPARE_BRANCHES;
    return false;
  }

  /** Gives the stack its full size, and loses its contents. It grows the memory, so it is for between requests. */
  grow(): void {
    if (this.spare === SPARE_BRANCHES) return;
    this.spare = SPARE_BRANCHES;
    this.stack = records<Branch>(WHOLE_COPIES * this.mostInCopy + SPARE_BRANCHES);
    this.needsMoreMemory = false;
  }

  /** Starts the stack with the model's trees, leaving out each move that alone costs the ceiling or more. */
  transcribe(ceiling: f64): void {
    const forest = this.forest;
    let at = 0;
    for (let tree = 0; tree < forest.treeCount; tree++) {
      at = this.transcribePath(forest.roots[tree], forest.outputs[tree], at, ceiling);
    }
    this.end = at;
  }

  /**
   * Copies the trees from `first` to `end` as the box now leaves them, to `into`, which may be `first` itself.
   * A tree with no branch left is dropped, and its leaf is added to `settled`; the others' are added to `sums`.
   */
  reduce(first: i32, end: i32, into: i32, settled: Vec<f64>, sums: Vec<f64>): void {
    const stack = this.stack;
    const values = this.forest.leafValues;
    const width = this.forest.leafWidth;
    let at = into;
    for (let root = first; root < end; ) {
      const next = root + stack[root].size;
      const after = this.reducePath(root, at, this.box.slack, this.box.changesLeft);
      const isSettled = after === at + 1;
      const total = select(settled, sums, isSettled).from(stack[at].firstScore);
      const leaf = values.from(stack[at].leaf);
      for (let k = 0; k < width; k++) total[k] += leaf[k];
      at = select(at, after, isSettled);
      root = next;
    }
    this.end = at;
  }

  /** A move on the way to some leaf that differs from the point's, or `NO_MOVE` if the box holds none. */
  anyDecisiveMove(first: i32, end: i32): i32 {
    const stack = this.stack;
    const values = this.forest.leafValues;
    for (let root = first; root < end; root += stack[root].size) {
      for (let at = root + 1; at < root + stack[root].size; at++) {
        for (let k = 0; k < this.forest.leafWidth; k++) {
          if (values[stack[at].leaf + k] !== values[stack[root].leaf + k]) return stack[at].move;
        }
      }
    }
    return NO_MOVE;
  }

  /** Writes at `at` the branch whose path starts at a node, and then its descendants. Gives their end. */
  private transcribePath(start: i32, move: i32, at: i32, ceiling: f64): i32 {
    const forest = this.forest;
    const box = this.box;
    let end = at + 1;
    let index = start;
    let node = forest.nodes[index];
    while (node.split !== LEAF) {
      const crossing = box.crossingOf(node.split);
      const nearChild = select(index + 1, node.next, crossing.nearIsLeft);
      const farChild = select(node.next, index + 1, crossing.nearIsLeft);
      if (crossing.cost < ceiling) end = this.transcribePath(farChild, crossing.move, end, ceiling);
      index = nearChild;
      node = forest.nodes[index];
    }
    this.stack[at].assign(move, node.next, end - at, 0);
    return end;
  }

  /**
   * Copies a branch to `at`, with those of its descendants whose moves fit in what the path to it leaves of the
   * slack and the changes. Gives their end.
   */
  private reducePath(from: i32, at: i32, slack: f64, changesLeft: i32): i32 {
    const stack = this.stack;
    const box = this.box;
    // Read first, since a copy in place may overwrite them.
    const move = stack[from].move;
    const charge = stack[from].charge;
    let leaf = stack[from].leaf;
    let childrenEnd = from + stack[from].size;
    let end = at + 1;
    for (let child = from + 1; child < childrenEnd; ) {
      const branch = stack[child];
      const sibling = child + branch.size;
      const extraCost = box.extraCosts[branch.move];
      if (extraCost === MADE) {
        // The path turns here. The child's leaf and children become its own, and later siblings are out of reach.
        leaf = branch.leaf;
        childrenEnd = sibling;
        child++;
        continue;
      }
      // A feature that moves twice on a path pays only for the dearer move, and counts as one change.
      const feature = box.featureOf[branch.move];
      const pathCost = this.pathCosts[feature];
      const costBefore = larger(0, pathCost);
      const costAfter = larger(extraCost, costBefore);
      const addedCost = costAfter - costBefore;
      const addedChanges = i32(pathCost < 0) & i32(!box.axes[feature].isChanged);
      if (addedCost < slack && addedChanges <= changesLeft) {
        if (branch.hasChildren) {
          this.pathCosts[feature] = costAfter;
          end = this.reducePath(child, end, slack - addedCost, changesLeft - addedChanges);
          this.pathCosts[feature] = pathCost;
        } else stack[end++].copy(branch);
      }
      child = sibling;
    }
    stack[at].assign(move, leaf, end - at, charge);
    return end;
  }
}
