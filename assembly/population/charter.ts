// Whether the row in focus may become another: recourse's rules and links, and the caps on one row.
import { Vec } from "../core/memory";
import { Moves } from "../recourse/problem/moves";
import { Setting, Tether } from "./abi";
import { Embedding } from "./embedding";

/** Two steps of 0.1 ask for 0.2, and not for this share more. */
const SUM_ERROR: f64 = 1e-15;

@unmanaged
export class Charter {
  maxChanges: i32 = 0;
  maxCost: f64 = 0;
  /** A `Tether` for each link. */
  private tethers!: Vec<f64>;
  private linkCount: i32 = 0;

  constructor(
    private readonly moves: Moves,
    private readonly embedding: Embedding,
  ) {}

  read(settings: Vec<f64>): void {
    this.tethers = settings.from(Setting.Size);
    this.linkCount = i32(settings[Setting.Links]);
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
    for (let link = 0; link < this.linkCount; link++) {
      const tether = this.tethers.from(link * Tether.Size);
      if (row[i32(tether[Tether.Second])] < this.leastSecond(tether, row)) return Infinity;
    }
    return cost <= this.maxCost ? cost : Infinity;
  }

  /** Raises the second feature of each link that a row breaks. The other rules may not allow it. */
  mend(row: Vec<f64>): void {
    for (let link = 0; link < this.linkCount; link++) {
      const tether = this.tethers.from(link * Tether.Size);
      const second = i32(tether[Tether.Second]);
      const least = this.leastSecond(tether, row);
      if (row[second] < least) row[second] = this.moves.lattice.atLeast(second, least);
    }
  }

  /** The least value of a link's second feature that keeps the link. */
  private leastSecond(tether: Vec<f64>, row: Vec<f64>): f64 {
    const first = i32(tether[Tether.First]);
    const second = i32(tether[Tether.Second]);
    const home = this.moves.instance;
    if (!this.isAmount(first) || !this.isAmount(second)) return -Infinity;
    if (isNaN(tether[Tether.By]))
      return row[first] === home[first] && row[second] === home[second] ? -Infinity : row[first];
    if (row[first] <= home[first]) return -Infinity;
    const least = home[second] + tether[Tether.By] * (row[first] - home[first]);
    return least - SUM_ERROR * (abs(home[second]) + abs(least));
  }

  /** A missing value, a special code and an unlisted category are tied to nothing. */
  private isAmount(feature: i32): bool {
    const home = this.moves.instance[feature];
    return this.embedding.columnOf(feature, home) >= 0 && !this.moves.lattice.isCode(feature, home);
  }
}
