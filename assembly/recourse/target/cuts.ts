// Inequalities that the caller adds to a linear model's target: tangents to a convex demand on its plans.
//
// A cut has a weight for each cell, as a network's first layer has, and then a constant. A plan's sum is at least 0.
import { Family, MAX_CUTS } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Model } from "../../model/model";
import { Network } from "../../model/network";

@unmanaged
export class Cuts {
  /** Written by the caller. */
  count: i32 = 0;
  readonly table: Vec<f64>;
  /** The size of the terms of the latest sum. */
  size: f64 = 0;

  constructor(private readonly model: Model) {
    this.table = vec<f64>(model.family === Family.Linear ? MAX_CUTS * (model.forest.grid.cellCount + 1) : 0);
  }

  @inline
  weights(cut: i32): Vec<f64> {
    return this.table.from(cut * (this.model.forest.grid.cellCount + 1));
  }

  sumAt(cut: i32, row: Vec<f64>): f64 {
    const network = changetype<Network>(this.model.network);
    const grid = network.grid;
    const weights = this.weights(cut);
    let sum = weights[grid.cellCount];
    this.size = abs(sum);
    for (let f = 0; f < grid.featureCount; f++) {
      const cell = grid.cellOf(f, row[f]);
      const term = network.isSloped(f, cell) ? weights[cell] * row[f] : weights[cell];
      sum += term;
      this.size += abs(term);
    }
    return sum;
  }

  admit(row: Vec<f64>): bool {
    for (let cut = this.count - 1; cut >= 0; cut--) if (!(this.sumAt(cut, row) >= 0)) return false;
    return true;
  }
}
