// What each tree could gain over the point, and which moves that takes: steps 1 and 3 of the bound in
// docs/exact-search.md.
//
// A branch improves if its leaf beats every leaf on the way to it, or if it leads to one that does. Whatever leaf a
// plan ends in, it has made the moves of an improving branch that gains at least as much, or else it gains nothing.
// So the bound can leave all other branches out.
import { larger } from "../../core/float";
import { Records, records, Vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Branch, Branches } from "./branches";
import { MoveCharge } from "./move-charge";

/** The list starts with the `root`, and the real branches follow. */
export const FIRST_BRANCH = 1;

@unmanaged
export class ImprovingBranch {
  /** What its leaf is worth, less the point's. */
  gain: f64 = 0;
  /** The charges of all the moves on the way here. `Charges` sets this and the next two. */
  pathCharge: f64 = 0;
  /** The tree's charge to this move, and to the last move of the same ray on the way here. */
  charge!: MoveCharge;
  earlierCharge!: MoveCharge;
  parent!: ImprovingBranch;
  source!: Branch;

  @inline
  get move(): i32 {
    return this.source.move;
  }

  /** What its own move adds to the charges of the path. */
  @inline
  get addedCharge(): f64 {
    return this.charge.chainTotal - this.earlierCharge.chainTotal;
  }
}

/** A tree that can gain, and where its improving branches and its charges lie in the lists of them all. */
@unmanaged
export class ImprovingTree {
  bestGain: f64 = 0;
  firstBranch: i32 = 0;
  endBranch: i32 = 0;
  firstCharge: i32 = 0;
  endCharge: i32 = 0;
}

/** A move that takes a tree's first branch, below which no leaf beats the point's. */
@unmanaged
export class Loss {
  /** The best of those leaves' gains, which is 0 or less. */
  gain: f64 = 0;
  move: i32 = 0;
}

@unmanaged
export class ImprovingBranches {
  /** Tree after tree, in preorder, so a branch comes after its parent. */
  readonly branches: Records<ImprovingBranch>;
  branchEnd: i32 = 0;
  readonly trees: Records<ImprovingTree>;
  treeCount: i32 = 0;
  readonly losses: Records<Loss>;
  lossCount: i32 = 0;

  private readonly leafValues: Vec<f64>;
  private readonly leafWidth: i32;
  /** For the tree in hand: the weights of the scores that it adds to, the worth of the point's leaf, and the best gain. */
  private weights: Vec<f64> = changetype<Vec<f64>>(0);
  private pointWorth: f64 = 0;
  private bestGain: f64 = 0;

  constructor(
    forest: Forest,
    private readonly all: Branches,
  ) {
    this.leafValues = forest.leafValues;
    this.leafWidth = forest.leafWidth;
    this.branches = records<ImprovingBranch>(FIRST_BRANCH + all.mostInCopy);
    this.trees = records<ImprovingTree>(forest.treeCount);
    this.losses = records<Loss>(forest.treeCount);
  }

  /** Stands for every tree's root. It gains nothing and owes nothing. */
  @inline
  get root(): ImprovingBranch {
    return this.branches[0];
  }

  /** Lists those of the trees from `first` to `end`, for a weighted sum of scores. Gives the sum of their best gains. */
  gather(first: i32, end: i32, weights: Vec<f64>): f64 {
    const stack = this.all.stack;
    let total: f64 = 0;
    this.branchEnd = FIRST_BRANCH;
    this.treeCount = this.lossCount = 0;
    for (let root = first; root < end; root += stack[root].size) {
      this.weights = weights.from(stack[root].firstScore);
      const countsForNothing = this.leafWidth === 1 && this.weights[0] === 0;
      if (!countsForNothing) total += this.gatherTree(root);
    }
    return total;
  }

  /** Gives the tree's best gain. */
  @inline
  private gatherTree(root: i32): f64 {
    const stack = this.all.stack;
    this.pointWorth = this.worth(stack[root]);
    this.bestGain = 0;
    const first = this.branchEnd;
    const end = this.gatherBelow(root, this.root, 0, first);
    const firstChildImproves = end > first && this.branches[first].source === stack[root + 1];
    if (!firstChildImproves) this.addLoss(root + 1);
    if (this.bestGain === 0) return 0;
    const tree = this.trees[this.treeCount++];
    tree.bestGain = this.bestGain;
    tree.firstBranch = first;
    tree.endBranch = this.branchEnd = end;
    return this.bestGain;
  }

  /** Lists from `start` on the descendants of a branch that gain more than `toBeat`, or lead to one. Gives their end. */
  private gatherBelow(from: i32, parent: ImprovingBranch, toBeat: f64, start: i32): i32 {
    const stack = this.all.stack;
    const childrenEnd = from + stack[from].size;
    let end = start;
    for (let child = from + 1; child < childrenEnd; child += stack[child].size) {
      const source = stack[child];
      const gain = this.worth(source) - this.pointWorth;
      this.bestGain = larger(gain, this.bestGain);
      // Each child is written, and the next overwrites one that does not improve. An `if` would be mispredicted.
      const branch = this.branches[end];
      branch.gain = gain;
      branch.parent = parent;
      branch.source = source;
      let after = end + 1;
      if (source.hasChildren) after = this.gatherBelow(child, branch, larger(gain, toBeat), after);
      const improves = i32(gain > toBeat) | i32(after > end + 1);
      end = select(after, end, improves);
    }
    return end;
  }

  @inline
  private addLoss(first: i32): void {
    const stack = this.all.stack;
    const end = first + stack[first].size;
    let best = this.worth(stack[first]);
    for (let at = first + 1; at < end; at++) best = larger(best, this.worth(stack[at]));
    const loss = this.losses[this.lossCount++];
    loss.gain = best - this.pointWorth;
    loss.move = stack[first].move;
  }

  /** The weighted sum of the values of a branch's own leaf. */
  @inline
  private worth(branch: Branch): f64 {
    const values = this.leafValues.from(branch.leaf);
    let worth = this.weights[0] * values[0];
    for (let k = 1; k < this.leafWidth; k++) worth += this.weights[k] * values[k];
    return worth;
  }
}
