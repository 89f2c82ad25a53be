// Whether the row in focus may become another: recourse's rules and links, and the caps on one row.
import { Vec } from "../core/memory";
import { Links } from "../recourse/problem/links/links";
import { Rounding } from "../recourse/problem/links/rounding";
import { Moves } from "../recourse/problem/moves";
import { Setting } from "./abi";

@unmanaged
export class RowRules {
  maxChanges: i32 = 0;
  maxCost: f64 = 0;

  constructor(
    private readonly moves: Moves,
    private readonly links: Links,
  ) {}

  read(settings: Vec<f64>): void {
    this.maxChanges = i32(settings[Setting.MaxChanges]);
    this.maxCost = settings[Setting.MaxCost];
  }

  /** The cost of a row whose values are on the lattice, or infinity if it breaks a rule. */
  price(row: Vec<f64>): f64 {
    const moves = this.moves;
    let changes = 0;
    let cost: f64 = 0;
    for (let f = 0; f < moves.grid.featureCount; f++) {
      if (!moves.isChange(f, row[f])) continue;
      if (++changes > this.maxChanges || !moves.allows(f, row[f])) return Infinity;
      cost += moves.costOf(f, row[f]);
    }
    return cost <= this.maxCost && this.links.firstBroken(row, Rounding.Down) === null ? cost : Infinity;
  }

  /** Makes a row keep its links, if it can. The other rules may not allow the result. */
  mend(row: Vec<f64>): void {
    this.links.mend(row, Rounding.Down);
  }
}
