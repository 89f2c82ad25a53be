// A forest's thresholds cut each feature into cells, and the forest cannot tell two values of a cell apart.
//
// A feature with cuts t₀ < … < tₙ₋₁ has the cells (−∞, t₀], …, (tₙ₋₁, ∞), and then one for missing values. A
// category is cut at each of its levels. Cells are numbered across all the features, so one array covers them.
import { nextUp } from "../core/float";
import { Vec, vec } from "../core/memory";

@unmanaged
export class Grid {
  readonly featureCount: i32;
  readonly cellCount: i32;
  /** Each feature's first cell, and then `cellCount`. */
  readonly starts: Vec<i32>;
  /** The greatest value in each cell. */
  readonly tops: Vec<f64>;

  constructor(featureCount: i32, cutCounts: Vec<i32>, cuts: Vec<f64>) {
    const starts = vec<i32>(featureCount + 1);
    for (let f = 0; f < featureCount; f++) starts[f + 1] = starts[f] + cutCounts[f] + 2;
    const tops = vec<f64>(starts[featureCount]);
    for (let f = 0; f < featureCount; f++) {
      tops.from(starts[f]).copy(cuts.from(starts[f] - 2 * f), cutCounts[f]);
      tops[starts[f + 1] - 2] = Infinity;
    }
    this.featureCount = featureCount;
    this.cellCount = starts[featureCount];
    this.starts = starts;
    this.tops = tops;
  }

  @inline
  missingCell(feature: i32): i32 {
    return this.starts[feature + 1] - 1;
  }

  /** The least value in one of a feature's cells. */
  bottom(feature: i32, cell: i32): f64 {
    return cell === this.starts[feature] ? -Infinity : nextUp(this.tops[cell - 1]);
  }

  cellOf(feature: i32, value: f64): i32 {
    if (isNaN(value)) return this.missingCell(feature);
    const tops = this.tops;
    let cell = this.starts[feature];
    for (let left = this.missingCell(feature) - cell; left > 1; ) {
      const half = left >> 1;
      cell += select(half, 0, tops[cell + half - 1] < value);
      left -= half;
    }
    return cell;
  }

  locate(row: Vec<f64>, cells: Vec<i32>): void {
    for (let f = 0; f < this.featureCount; f++) cells[f] = this.cellOf(f, row[f]);
  }
}
