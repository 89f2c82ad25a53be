// The trees' side of the bound: what each tree t charges to each move m, and the gain that this leaves uncharged.
// It is step 2 in docs/exact-search.md. For any charges p_tm ≥ 0, and any plan x in the box,
//
//   gain_t(x) ≤ u_t + Σ p_tm over the moves that x makes,
//   u_t = max(0, the most by which an improving branch's gain exceeds the charges on its path).
//
// So charges can be guessed and tuned freely, as long as none is negative.
import { larger } from "../../core/float";
import { Records, records, Vec, vec } from "../../core/memory";
import { SortedSet } from "../../core/sorted-set";
import { AverageSolution } from "./average-solution";
import { Box } from "./box";
import { FIRST_BRANCH, ImprovingBranch, ImprovingBranches, ImprovingTree } from "./improving-branches";
import { MoveCharge } from "./move-charge";

/** The list starts with a charge of nothing, which comes before every chain. */
const NOTHING = 0;
const FIRST_CHARGE = 1;
/** A move that is free counts as this share of the slack when a gain is shared out. */
const LEAST_WEIGHT: f64 = 1e-3;

@unmanaged
export class Charges {
  /** Tree after tree, one for each move that its improving branches make, in the order of the moves. */
  readonly list: Records<MoveCharge>;
  end: i32 = 0;

  /** For the tree in hand: its moves, the same in order, and the charge to each. */
  private readonly moveSet: SortedSet;
  private readonly sortedMoves: Vec<i32>;
  private readonly chargeTo: Vec<MoveCharge>;

  constructor(
    private readonly box: Box,
    private readonly improving: ImprovingBranches,
    mostBranches: i32,
  ) {
    const list = records<MoveCharge>(FIRST_CHARGE + mostBranches);
    improving.root.charge = list[NOTHING];
    this.list = list;
    this.moveSet = new SortedSet(box.capacity);
    this.sortedMoves = vec<i32>(box.capacity);
    this.chargeTo = vec<MoveCharge>(box.capacity);
  }

  /** Lists the charges of the branches last gathered, with the amounts that those remember. */
  load(): void {
    const improving = this.improving;
    this.end = FIRST_CHARGE;
    for (let t = 0; t < improving.treeCount; t++) {
      const tree = improving.trees[t];
      this.addChains(tree);
      for (let b = tree.firstBranch, end = tree.endBranch; b < end; b++) {
        const branch = improving.branches[b];
        const charge = this.chargeTo[branch.move];
        charge.amount = branch.source.charge;
        branch.earlierCharge = this.ancestorOnSameRay(branch).charge;
        branch.charge = charge;
      }
    }
  }

  /** Leaves the amounts in the branches, for the search's next nodes. */
  save(): void {
    for (let b = FIRST_BRANCH; b < this.improving.branchEnd; b++) {
      const branch = this.improving.branches[b];
      branch.source.charge = f32(branch.charge.amount);
    }
  }

  /** First amounts: the part of each branch's gain not yet charged goes to its moves, in proportion to their cost. */
  chargeGains(): void {
    const root = this.improving.root;
    const extraCosts = this.box.extraCosts;
    const least = this.box.slack * LEAST_WEIGHT;
    for (let c = FIRST_CHARGE; c < this.end; c++) this.list[c].amount = 0;
    for (let b = FIRST_BRANCH; b < this.improving.branchEnd; b++) {
      const last = this.improving.branches[b];
      let uncharged = last.gain;
      let pathCost: f64 = 0;
      for (let branch = last; branch !== root; branch = branch.parent) {
        uncharged -= branch.charge.amount;
        pathCost += extraCosts[branch.move] + least;
      }
      if (uncharged <= 0) continue;
      for (let branch = last; branch !== root; branch = branch.parent)
        branch.charge.amount += ((extraCosts[branch.move] + least) / pathCost) * uncharged;
    }
  }

  /**
   * The projected step p ← max(0, p + step × direction), in units of each tree's best gain. Adds the losses and the
   * new amounts to each move's total.
   */
  stepAndSum(step: f64, totals: Vec<f64>): void {
    const improving = this.improving;
    const list = this.list;
    for (let i = 0; i < improving.lossCount; i++)
      totals[improving.losses[i].move] += improving.losses[i].gain;
    for (let t = 0; t < improving.treeCount; t++) {
      const tree = improving.trees[t];
      const treeStep = step * tree.bestGain;
      for (let c = tree.firstCharge, end = tree.endCharge; c < end; c++) {
        const charge = list[c];
        const amount = larger(0, charge.amount + treeStep * charge.direction);
        charge.amount = amount;
        charge.chainTotal = charge.previous.chainTotal + amount;
        totals[charge.move] += amount;
      }
    }
  }

  /** Σ u_t. Marks the moves on the path to the branch that gives each u_t. */
  unchargedGain(): f64 {
    const improving = this.improving;
    const branches = improving.branches;
    const root = improving.root;
    let total: f64 = 0;
    for (let t = 0; t < improving.treeCount; t++) {
      const tree = improving.trees[t];
      let most: f64 = 0;
      let best = root;
      for (let b = tree.firstBranch, end = tree.endBranch; b < end; b++) {
        const branch = branches[b];
        const pathCharge = branch.parent.pathCharge + branch.addedCharge;
        const uncharged = branch.gain - pathCharge;
        branch.pathCharge = pathCharge;
        best = select(branch, best, uncharged > most);
        most = larger(uncharged, most);
      }
      total += most;
      for (; best !== root; best = best.parent) best.charge.isOnBestPath = true;
    }
    return total;
  }

  /**
   * Raising p_tm lowers u_t if m is on the tree's best path, and raises the knapsack's bound as far as that makes m.
   * So direction = [m is on the best path] − the knapsack's share of m. Clears the marks, and gives the squared
   * length of the directions that are free to move.
   */
  findDirections(solution: AverageSolution): f64 {
    const list = this.list;
    let squaredLength: f64 = 0;
    for (let t = this.improving.treeCount - 1; t >= 0; t--) {
      const tree = this.improving.trees[t];
      let squares: f64 = 0;
      // Backwards, so that a mark passes down its chain.
      for (let c = tree.endCharge - 1, first = tree.firstCharge; c >= first; c--) {
        const charge = list[c];
        const marked = i32(charge.isOnBestPath);
        const direction = f64(marked) - solution.shareOf(charge.move);
        const isFree = i32(direction > 0) | i32(charge.amount > 0);
        charge.previous.isOnBestPath = bool(i32(charge.previous.isOnBestPath) | marked);
        charge.isOnBestPath = false;
        charge.direction = direction;
        squares += direction * direction * f64(isFree);
      }
      squaredLength += squares * tree.bestGain;
    }
    return squaredLength;
  }

  /** Adds a tree's charges. Moves are numbered ray by ray, so in their order each chain is a run. */
  @inline
  private addChains(tree: ImprovingTree): void {
    const list = this.list;
    const rayOf = this.box.rayOf;
    const branches = this.improving.branches;
    for (let b = tree.firstBranch, end = tree.endBranch; b < end; b++) this.moveSet.add(branches[b].move);
    const count = this.moveSet.drainInto(this.sortedMoves, this.box.allMoveCount);
    const first = this.end;
    for (let i = 0, lastRay = i32.MIN_VALUE; i < count; i++) {
      const move = this.sortedMoves[i];
      const charge = list[first + i];
      charge.move = move;
      charge.previous = list[select(first + i - 1, NOTHING, rayOf[move] === lastRay)];
      charge.direction = 0;
      charge.isOnBestPath = false;
      this.chargeTo[move] = charge;
      lastRay = rayOf[move];
    }
    tree.firstCharge = first;
    tree.endCharge = this.end = first + count;
  }

  /** The nearest one, or else the root. */
  @inline
  private ancestorOnSameRay(branch: ImprovingBranch): ImprovingBranch {
    const root = this.improving.root;
    const rayOf = this.box.rayOf;
    const ray = rayOf[branch.move];
    let ancestor = branch.parent;
    while (ancestor !== root && rayOf[ancestor.move] !== ray) ancestor = ancestor.parent;
    return ancestor;
  }
}
