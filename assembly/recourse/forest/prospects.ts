// What each tree could gain over the point, and which moves that takes.
//
// A prospect is a branch whose leaf beats every leaf on the way to it, or that leads to one. Whatever leaf a plan
// ends in, it has made the moves of a prospect that gains at least as much, or else it gains nothing.
//
// A tree has one account for each move that its prospects make. Its accounts on one ray form a chain, nearest
// first, because a plan that makes a move has made all those before it.
import { larger } from "../../core/float";
import { Records, records, Vec, vec } from "../../core/memory";
import { Forest } from "../../model/forest";
import { Box } from "./box";
import { Branch, Branches } from "./branches";

/** Prospect 0 is a tree's root, and account 0 is the start of every chain. Both stay empty. */
export const NONE = 0;

@unmanaged
export class Prospect {
  gain: f64 = 0;
  /** The charges of all the moves on the way here. */
  owed: f64 = 0;
  parent: i32 = 0;
  account: i32 = 0;
  /** The account of the last move before this one on the same ray. */
  earlier: i32 = 0;
  branch: Branch = changetype<Branch>(0);
}

@unmanaged
export class Account {
  charge: f64 = 0;
  /** The charges of the chain up to and with this one. */
  total: f64 = 0;
  /** The direction in which the charge is being moved. */
  drift: f64 = 0;
  move: i32 = 0;
  /** The account before this one in its chain. */
  previous: i32 = 0;
  /** 1 if the tree's best prospect makes this move. */
  wanted: i32 = 0;
  padding: i32 = 0; // keeps the next record aligned
}

/** A tree with prospects. Its lists start where the last one's end. */
@unmanaged
export class Stake {
  mostGain: f64 = 0;
  endProspect: i32 = 0;
  endAccount: i32 = 0;
}

/** A move that takes a tree's first branch, where every leaf is worse than the point's. */
@unmanaged
export class Loss {
  /** The best of those leaves' gains, which is 0 or less. */
  gain: f64 = 0;
  move: i32 = 0;
  padding: i32 = 0; // keeps the next record aligned
}

@unmanaged
export class Prospects {
  readonly prospects: Records<Prospect>;
  readonly accounts: Records<Account>;
  readonly stakes: Records<Stake>;
  prospectCount: i32 = 0;
  accountCount: i32 = 0;
  stakeCount: i32 = 0;
  readonly losses: Records<Loss>;
  lossCount: i32 = 0;

  private readonly leafValues: Vec<f64>;
  private readonly leafWidth: i32;
  /** The weights of the scores that the tree in hand adds to, and what they make of the point's leaf. */
  private weights: Vec<f64> = changetype<Vec<f64>>(0);
  private own: f64 = 0;
  private mostGain: f64 = 0;
  /** A bit for each move of the tree in hand, and a bit for each word of those that is not 0: they sort the moves. */
  private readonly bits: Vec<u64>;
  private readonly words: Vec<u64>;
  private readonly accountOf: Vec<i32>;

  constructor(
    forest: Forest,
    private readonly box: Box,
    private readonly branches: Branches,
  ) {
    const treeCount = forest.treeCount;
    this.leafValues = forest.leafValues;
    this.leafWidth = forest.leafWidth;
    this.prospects = records<Prospect>(branches.mostInCopy + 1);
    this.accounts = records<Account>(branches.mostInCopy + 1);
    this.stakes = records<Stake>(treeCount);
    this.losses = records<Loss>(treeCount);
    this.bits = vec<u64>((box.capacity >> 6) + 1);
    this.words = vec<u64>((box.capacity >> 12) + 1);
    this.accountOf = vec<i32>(box.capacity);
  }

  /** Lists the prospects of the trees from `first` to `end` for a weighted sum of scores. Gives their best gains' sum. */
  gather(first: i32, end: i32, weights: Vec<f64>): f64 {
    const stack = this.branches.stack;
    let total: f64 = 0;
    let count = NONE + 1;
    this.stakeCount = this.lossCount = 0;
    for (let root = first; root < end; root += stack[root].size) {
      this.weights = weights.from(stack[root].move);
      if (this.leafWidth === 1 && this.weights[0] === 0) continue;
      this.own = this.worth(stack[root].leaf);
      this.mostGain = 0;
      const start = count;
      count = this.gatherBelow(root, NONE, 0, count);
      if (count === start || this.prospects[start].branch !== stack[root + 1]) this.noteLoss(root + 1);
      if (this.mostGain === 0) continue;
      const stake = this.stakes[this.stakeCount++];
      stake.mostGain = this.mostGain;
      stake.endProspect = count;
      total += this.mostGain;
    }
    this.prospectCount = count;
    return total;
  }

  /** Opens the accounts of the prospects last gathered, with the charges that their branches remember. */
  openAccounts(): void {
    const prospects = this.prospects;
    const accounts = this.accounts;
    const rayOf = this.box.rayOf;
    let first = NONE + 1;
    this.accountCount = NONE + 1;
    for (let s = 0; s < this.stakeCount; s++) {
      const end = this.stakes[s].endProspect;
      this.listMoves(first, end);
      for (let p = first; p < end; p++) {
        const prospect = prospects[p];
        const move = prospect.branch.move;
        let before = prospect.parent;
        while (before !== NONE && rayOf[prospects[before].branch.move] !== rayOf[move]) {
          before = prospects[before].parent;
        }
        prospect.earlier = prospects[before].account;
        prospect.account = this.accountOf[move];
        accounts[prospect.account].charge = prospect.branch.charge;
      }
      this.stakes[s].endAccount = this.accountCount;
      first = end;
    }
  }

  /** Leaves the charges in the branches, for the search's next nodes. */
  keepCharges(): void {
    for (let p = NONE + 1; p < this.prospectCount; p++) {
      const prospect = this.prospects[p];
      prospect.branch.charge = f32(this.accounts[prospect.account].charge);
    }
  }

  @inline
  private worth(leaf: i32): f64 {
    let worth = this.weights[0] * this.leafValues[leaf];
    for (let k = 1; k < this.leafWidth; k++) worth += this.weights[k] * this.leafValues[leaf + k];
    return worth;
  }

  @inline
  private noteLoss(first: i32): void {
    const stack = this.branches.stack;
    let best = this.worth(stack[first].leaf);
    for (let at = first + 1; at < first + stack[first].size; at++)
      best = larger(best, this.worth(stack[at].leaf));
    const loss = this.losses[this.lossCount++];
    loss.gain = best - this.own;
    loss.move = stack[first].move;
  }

  /** Appends, from `start` on, the prospects below a branch that gain more than `floor`. Gives their end. */
  private gatherBelow(from: i32, parent: i32, floor: f64, start: i32): i32 {
    const stack = this.branches.stack;
    const last = from + stack[from].size;
    let count = start;
    for (let child = from + 1; child < last; child += stack[child].size) {
      const branch = stack[child];
      const gain = this.worth(branch.leaf) - this.own;
      const prospect = this.prospects[count];
      prospect.gain = gain;
      prospect.parent = parent;
      prospect.branch = branch;
      this.mostGain = larger(gain, this.mostGain);
      let end = count + 1;
      if (branch.size > 1) end = this.gatherBelow(child, count, larger(gain, floor), end);
      count = select(end, count, i32(gain > floor) | i32(end > count + 1));
    }
    return count;
  }

  /** Adds an account for each distinct move of these prospects, in the order of the moves. */
  @inline
  private listMoves(first: i32, end: i32): void {
    const bits = this.bits;
    const words = this.words;
    const rayOf = this.box.rayOf;
    for (let p = first; p < end; p++) {
      const move = this.prospects[p].branch.move;
      bits[move >> 6] |= u64(1) << move;
      words[move >> 12] |= u64(1) << (move >> 6);
    }
    let count = this.accountCount;
    let lastRay = i32.MIN_VALUE;
    for (let high = 0; high <= (this.box.moveCount + this.box.unionCount) >> 12; high++) {
      let used = words[high];
      words[high] = 0;
      while (used !== 0) {
        const word = (high << 6) + i32(ctz(used));
        const set = bits[word];
        const move = (word << 6) + i32(ctz(set));
        bits[word] = set & (set - 1);
        used &= used - u64((set & (set - 1)) === 0);
        const account = this.accounts[count];
        account.move = move;
        account.previous = select(count - 1, NONE, rayOf[move] === lastRay);
        account.drift = 0;
        account.wanted = 0;
        lastRay = rayOf[move];
        this.accountOf[move] = count++;
      }
    }
    this.accountCount = count;
  }
}
