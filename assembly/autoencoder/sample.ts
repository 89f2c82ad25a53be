// The rows of the table that an autoencoder keeps, and what their entries mean.
import { Vec } from "../core/memory";
import { Lattice } from "../recourse/problem/lattice";
import { Kind, NUMBER } from "./abi";
import { Encoder } from "./encoder";

@unmanaged
export class Sample {
  readonly featureCount: i32;

  constructor(
    readonly encoder: Encoder,
    readonly lattice: Lattice,
    /** How many categories each feature lists, or `NUMBER`. */
    readonly levels: Vec<i32>,
    readonly count: i32,
    private readonly entries: Vec<f64>,
  ) {
    this.featureCount = encoder.forest.grid.featureCount;
  }

  @inline
  row(index: i32): Vec<f64> {
    return this.entries.from(index * this.featureCount);
  }

  @inline
  isNumber(feature: i32): bool {
    return this.levels[feature] === NUMBER;
  }

  /** Whether an entry can be averaged with others. */
  isAmount(feature: i32, entry: f64): bool {
    return this.isNumber(feature) && this.kindOf(feature, entry) === Kind.Amount;
  }

  kindCount(feature: i32): i32 {
    return this.isNumber(feature) ? Kind.Count : this.levels[feature] + 2;
  }

  kindOf(feature: i32, entry: f64): i32 {
    const levels = this.levels[feature];
    if (levels !== NUMBER) return isNaN(entry) ? levels + 1 : entry < levels ? i32(entry) : levels;
    return isNaN(entry) ? Kind.Missing : this.lattice.isCode(feature, entry) ? Kind.Special : Kind.Amount;
  }
}
