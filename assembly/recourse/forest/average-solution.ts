// An exponential moving average of the knapsack's solutions: for each move, the share of them that make it.
//
// One solution makes a move wholly or not at all, and flips with a small change in the charges. The average stands
// in for the relaxation's fractional solution, both in the subgradient and in branching. No proof rests on it.
import { Vec, vec } from "../../core/memory";
import { Box } from "./box";
import { Knapsack } from "./knapsack";
import { NO_MOVE } from "./rays";

const LEAST_UNIT: f64 = 1e-100;

@unmanaged
export class AverageSolution {
  /** The shares, in a unit that shrinks, so that they all decay without a pass over them. */
  private readonly shares: Vec<f64>;
  private unit: f64 = 1;

  constructor(
    private readonly box: Box,
    private readonly knapsack: Knapsack,
  ) {
    this.shares = vec<f64>(box.capacity);
  }

  clear(): void {
    this.shares.clear(this.box.capacity);
    this.unit = 1;
  }

  @inline
  shareOf(move: i32): f64 {
    return this.shares[move] * this.unit;
  }

  /** average ← (1 − weight) × average + weight × the knapsack's latest solution. */
  include(weight: f64): void {
    const box = this.box;
    const shares = this.shares;
    const choices = this.knapsack.choices;
    this.decay(1 - weight);
    const added = weight / this.unit;
    for (let f = 0; f < this.knapsack.featureCount; f++) {
      const choice = choices[f];
      if (choice === NO_MOVE) continue;
      for (let move = box.rays[box.rayOf[choice]].firstOpen; move <= choice; move++) shares[move] += added;
    }
    for (let u = 0; u < box.unionCount; u++) {
      const move = box.moveOfUnion(u);
      const choice = choices[box.featureOf[move]];
      if (choice !== NO_MOVE && box.unions[u].holds(box.cellOf[choice])) shares[move] += added;
    }
  }

  @inline
  private decay(factor: f64): void {
    this.unit *= factor;
    if (this.unit >= LEAST_UNIT) return;
    for (let move = 0; move < this.box.allMoveCount; move++) this.shares[move] = this.shareOf(move);
    this.unit = 1;
  }
}
