// The most that the moves can earn in charges within the slack: a multiple-choice knapsack, one move a feature.
//
// For any rate λ ≥ 0, that is at most λ × slack plus each feature's best earnings less λ times their cost.
// A limit on the number of changes is priced in the same way, by a toll on each.
import { larger } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Box } from "./box";
import { NO_MOVE } from "./rays";

const LEAST_UNIT: f64 = 1e-100;

@unmanaged
export class Knapsack {
  /** Written by the caller: what all the trees charge to each move. */
  readonly charges: Vec<f64>;
  /** The charges of each move and of those before it on its ray. */
  readonly earnings: Vec<f64>;

  /** The latest solution: each feature's move and profit, their cost, and the price of changing a feature. */
  readonly choices: Vec<i32>;
  readonly profits: Vec<f64>;
  cost: f64 = 0;
  toll: f64 = 0;
  rate: f64 = 0;

  /** The moves' shares, in a unit that shrinks so that they all fade at once. */
  private readonly shares: Vec<f64>;
  private shareUnit: f64 = 1;
  private readonly ranked: Vec<f64>;

  constructor(
    private readonly box: Box,
    readonly featureCount: i32,
  ) {
    this.charges = vec<f64>(box.capacity);
    this.earnings = vec<f64>(box.capacity);
    this.shares = vec<f64>(box.capacity);
    this.choices = vec<i32>(featureCount);
    this.profits = vec<f64>(featureCount);
    this.ranked = vec<f64>(featureCount + 1);
  }

  forget(): void {
    this.shares.clear(this.box.capacity);
    this.shareUnit = 1;
  }

  /** How often, of late, a move has been among those bought. */
  @inline
  shareOf(move: i32): f64 {
    return this.shares[move] * this.shareUnit;
  }

  @inline
  profitOf(move: i32): f64 {
    return this.earnings[move] - this.rate * this.box.extras[move];
  }

  /** The bound at one rate, for new charges. They become the earnings, and are left 0 for the next. */
  collect(rate: f64): f64 {
    const box = this.box;
    const charges = this.charges;
    for (let u = 0; u < box.unionCount; u++) {
      const charge = charges[box.moveCount + u];
      if (charge === 0) continue;
      charges[box.moveCount + u] = 0;
      const axis = box.axes[box.featureOf[box.moveCount + u]];
      for (let r = axis.firstRay; r < axis.endRay; r++) {
        const move = box.rays[r].next;
        if (move < box.rays[r].limit && box.unions[u].holds(box.cellOf[move])) charges[move] += charge;
      }
    }
    return this.choose(rate, true);
  }

  /** The bound at another rate, for the same earnings. */
  solve(rate: f64): f64 {
    return this.choose(rate, false);
  }

  @inline
  private choose(rate: f64, collects: bool): f64 {
    const box = this.box;
    const charges = this.charges;
    const earnings = this.earnings;
    const extras = box.extras;
    const profits = this.profits;
    const choices = this.choices;
    for (let f = 0; f < this.featureCount; f++) {
      profits[f] = 0;
      choices[f] = NO_MOVE;
    }
    for (let i = 0, count = box.openRayCount; i < count; i++) {
      const ray = box.openRays[i];
      const f = box.featureOf[ray.next];
      let best = profits[f];
      let choice = choices[f];
      let total: f64 = 0;
      for (let move = ray.next, limit = ray.limit; move < limit; move++) {
        if (collects) {
          total += charges[move];
          charges[move] = 0;
          earnings[move] = total;
        } else total = earnings[move];
        const profit = total - rate * extras[move];
        choice = select(move, choice, profit > best);
        best = larger(profit, best);
      }
      profits[f] = best;
      choices[f] = choice;
    }
    this.rate = rate;
    this.toll = box.changesLeft < this.featureCount ? this.findToll() : 0;
    let bound = rate * box.slack + this.toll * box.changesLeft;
    let cost: f64 = 0;
    for (let f = 0; f < this.featureCount; f++) {
      if (choices[f] === NO_MOVE) continue;
      const profit = profits[f] - (box.axes[f].changed ? 0 : this.toll);
      profits[f] = larger(0, profit);
      bound += profits[f];
      if (profit < 0) choices[f] = NO_MOVE;
      else cost += extras[choices[f]];
    }
    this.cost = cost;
    return bound;
  }

  /** A price on changing a feature at which no more are worth changing than may be. */
  private findToll(): f64 {
    const box = this.box;
    let newcomers = 0;
    for (let f = 0; f < this.featureCount; f++) {
      this.ranked[newcomers] = this.profits[f];
      newcomers += i32(this.profits[f] > 0) & (box.axes[f].changed ^ 1);
    }
    return newcomers > box.changesLeft ? this.rank(newcomers, box.changesLeft) : 0;
  }

  /** Moves the shares a part of the way to the latest solution. */
  blend(part: f64): void {
    const box = this.box;
    const shares = this.shares;
    this.shareUnit *= 1 - part;
    if (this.shareUnit < LEAST_UNIT) {
      for (let move = 0; move < box.moveCount + box.unionCount; move++)
        shares[move] = shares[move] * this.shareUnit;
      this.shareUnit = 1;
    }
    const added = part / this.shareUnit;
    for (let f = 0; f < this.featureCount; f++) {
      const choice = this.choices[f];
      if (choice === NO_MOVE) continue;
      for (let move = box.rays[box.rayOf[choice]].next; move <= choice; move++) shares[move] += added;
    }
    for (let u = 0; u < box.unionCount; u++) {
      const choice = this.choices[box.featureOf[box.moveCount + u]];
      if (choice !== NO_MOVE && box.unions[u].holds(box.cellOf[choice])) shares[box.moveCount + u] += added;
    }
  }

  /** The `place`-th greatest of the first `count` ranked profits, from 1. */
  private rank(count: i32, place: i32): f64 {
    const ranked = this.ranked;
    let found: f64 = 0;
    for (let turn = 0; turn < max(place, 1); turn++) {
      let top = turn;
      for (let i = turn + 1; i < count; i++) if (ranked[i] > ranked[top]) top = i;
      found = ranked[top];
      ranked[top] = ranked[turn];
    }
    return found;
  }
}
