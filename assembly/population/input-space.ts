// Where the input distance is measured: a number is a column, in units of its scale, and a category is one column
// a level, times √½, so that changing it is a move of length 1. A missing or unlisted value is all zeros.
import { Vec } from "../core/memory";

const NO_COLUMN = -1;

@unmanaged
export class InputSpace {
  readonly columnCount: i32;

  constructor(
    readonly featureCount: i32,
    readonly isCategory: Vec<u8>,
    /** Each feature's first column, and then the number of columns. */
    readonly starts: Vec<i32>,
    readonly scales: Vec<f64>,
  ) {
    this.columnCount = starts[featureCount];
  }

  @inline
  levelCount(feature: i32): i32 {
    return this.starts[feature + 1] - this.starts[feature];
  }

  /** The one column in which a value is not 0, or −1. */
  @inline
  columnOf(feature: i32, value: f64): i32 {
    if (!this.isCategory[feature]) return isNaN(value) ? NO_COLUMN : this.starts[feature];
    return value < this.levelCount(feature) ? this.starts[feature] + i32(value) : NO_COLUMN;
  }

  /** What a value puts in its column. */
  @inline
  amountOf(feature: i32, value: f64): f64 {
    return this.isCategory[feature] ? Math.SQRT1_2 : value / this.scales[feature];
  }

  /** Writes a point for each of `count` rows. */
  writePoints(rows: Vec<f64>, count: i32, points: Vec<f64>): void {
    points.clear(count * this.columnCount);
    for (let i = 0; i < count; i++) {
      for (let f = 0; f < this.featureCount; f++) {
        const value = rows[i * this.featureCount + f];
        const column = this.columnOf(f, value);
        if (column !== NO_COLUMN) points[i * this.columnCount + column] = this.amountOf(f, value);
      }
    }
  }
}
