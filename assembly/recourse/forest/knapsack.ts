// The most that the moves can earn in charges within the slack: a multiple-choice knapsack, one move a feature.
// It is step 4 in docs/exact-search.md. For any rate λ ≥ 0 on cost and price τ ≥ 0 on a change, that is at most
//
//   λ × slack + τ × changesLeft + Σ profit_f,
//   profit_f = max(0, the greatest earnings_m − λ × extraCost_m among f's open moves, less τ if f is unchanged).
import { larger } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Box } from "./box";
import { NO_MOVE } from "./rays";

@unmanaged
export class Knapsack {
  /** Written by the caller: what all the trees charge to each move. */
  readonly charges: Vec<f64>;
  /** The charges of each open move and of those before it on its ray. */
  readonly earnings: Vec<f64>;

  /** The latest solution: λ and τ, each feature's move and profit, and the cost of those moves. */
  rate: f64 = 0;
  changePrice: f64 = 0;
  readonly choices: Vec<i32>;
  readonly profits: Vec<f64>;
  cost: f64 = 0;

  private readonly newProfits: Vec<f64>;

  constructor(
    private readonly box: Box,
    readonly featureCount: i32,
  ) {
    this.charges = vec<f64>(box.capacity);
    this.earnings = vec<f64>(box.capacity);
    this.choices = vec<i32>(featureCount);
    this.profits = vec<f64>(featureCount);
    this.newProfits = vec<f64>(featureCount + 1);
  }

  /** A move's profit, before τ. */
  @inline
  profitOf(move: i32): f64 {
    return this.earnings[move] - this.rate * this.box.extraCosts[move];
  }

  /** What τ takes from a feature's profit. */
  @inline
  changePriceOf(feature: i32): f64 {
    return this.box.axes[feature].isChanged ? 0 : this.changePrice;
  }

  /** The bound for new charges. They become the earnings, and are left 0 for the next. */
  boundCharges(rate: f64): f64 {
    for (let u = 0; u < this.box.unionCount; u++) this.passChargeToMembers(u);
    this.chooseMoves(rate, true);
    return this.sumProfits();
  }

  /** The bound for the same earnings, at another rate. */
  boundAtRate(rate: f64): f64 {
    this.chooseMoves(rate, false);
    return this.sumProfits();
  }

  /** Any of a union's members makes it, and so earns its charge. */
  @inline
  private passChargeToMembers(index: i32): void {
    const box = this.box;
    const unionMove = box.moveOfUnion(index);
    const charge = this.charges[unionMove];
    if (charge === 0) return;
    this.charges[unionMove] = 0;
    const axis = box.axisOf(unionMove);
    for (let r = axis.firstRay; r < axis.endRay; r++) {
      const move = box.rays[r].firstOpen;
      if (box.rays[r].hasOpenMove && box.unions[index].holds(box.cellOf[move])) this.charges[move] += charge;
    }
  }

  /** Finds each feature's most profitable move. New charges are summed into earnings in the same pass. */
  @inline
  private chooseMoves(rate: f64, hasNewCharges: bool): void {
    const box = this.box;
    const charges = this.charges;
    const earnings = this.earnings;
    const extraCosts = box.extraCosts;
    const profits = this.profits;
    const choices = this.choices;
    this.rate = rate;
    for (let f = 0; f < this.featureCount; f++) {
      profits[f] = 0;
      choices[f] = NO_MOVE;
    }
    for (let i = 0, count = box.openRayCount; i < count; i++) {
      const ray = box.openRays[i];
      const f = box.featureOf[ray.firstOpen];
      let best = profits[f];
      let choice = choices[f];
      let earned: f64 = 0;
      for (let move = ray.firstOpen, end = ray.endOpen; move < end; move++) {
        if (hasNewCharges) {
          earned += charges[move];
          charges[move] = 0;
          earnings[move] = earned;
        } else earned = earnings[move];
        const profit = earned - rate * extraCosts[move];
        choice = select(move, choice, profit > best);
        best = larger(profit, best);
      }
      profits[f] = best;
      choices[f] = choice;
    }
  }

  /** Sets τ, drops the moves that it makes unprofitable, and gives the bound. */
  private sumProfits(): f64 {
    const box = this.box;
    const profits = this.profits;
    const choices = this.choices;
    this.changePrice = box.changesLeft < this.featureCount ? this.findChangePrice() : 0;
    let bound = this.rate * box.slack + this.changePrice * box.changesLeft;
    let cost: f64 = 0;
    for (let f = 0; f < this.featureCount; f++) {
      if (choices[f] === NO_MOVE) continue;
      const profit = profits[f] - this.changePriceOf(f);
      profits[f] = larger(0, profit);
      bound += profits[f];
      if (profit < 0) choices[f] = NO_MOVE;
      else cost += box.extraCosts[choices[f]];
    }
    this.cost = cost;
    return bound;
  }

  /** A price at which no more of the unchanged features are worth changing than may be. */
  private findChangePrice(): f64 {
    const box = this.box;
    let count = 0;
    for (let f = 0; f < this.featureCount; f++) {
      this.newProfits[count] = this.profits[f];
      count += i32(this.profits[f] > 0) & i32(!box.axes[f].isChanged);
    }
    return count > box.changesLeft ? kthGreatest(this.newProfits, count, max(box.changesLeft, 1)) : 0;
  }
}

/** By selection, since k is small. It counts from 1, and overwrites the values. */
function kthGreatest(values: Vec<f64>, count: i32, k: i32): f64 {
  let found: f64 = 0;
  for (let taken = 0; taken < k; taken++) {
    let top = taken;
    for (let i = taken + 1; i < count; i++) if (values[i] > values[top]) top = i;
    found = values[top];
    values[top] = values[taken];
  }
  return found;
}
