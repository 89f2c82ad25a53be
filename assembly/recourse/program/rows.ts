import { Vec, vec } from "../../core/memory";

/** Sparse rows of a matrix. They are written in order, each by `add` and then `finish`. */
@unmanaged
export class Rows {
  /** Each row's first entry, and then the end of the last one written. */
  readonly starts: Vec<i32>;
  readonly columns: Vec<i32>;
  readonly weights: Vec<f64>;

  /** The row that is being written: a sum for every column, and the columns that it has touched. */
  private readonly sums: Vec<f64>;
  private readonly isTouched: Vec<u8>;
  private readonly touched: Vec<i32>;
  private touchedCount: i32 = 0;

  constructor(columnCount: i32, rowCount: i32, entryCount: i32) {
    this.starts = vec<i32>(rowCount + 1);
    this.columns = vec<i32>(entryCount);
    this.weights = vec<f64>(entryCount);
    this.sums = vec<f64>(columnCount);
    this.isTouched = vec<u8>(columnCount);
    this.touched = vec<i32>(columnCount);
  }

  @inline
  add(column: i32, weight: f64): void {
    if (!this.isTouched[column]) this.touched[this.touchedCount++] = column;
    this.isTouched[column] = 1;
    this.sums[column] += weight;
  }

  /** Stores what was added as a row whose largest weight is 1 or −1, and gives what it was divided by. */
  finish(row: i32): f64 {
    let largest: f64 = 0;
    for (let i = 0; i < this.touchedCount; i++) largest = max(largest, abs(this.sums[this.touched[i]]));
    let end = this.starts[row];
    for (let i = 0; i < this.touchedCount; i++) {
      const column = this.touched[i];
      if (this.sums[column] !== 0) {
        this.columns[end] = column;
        this.weights[end++] = this.sums[column] / largest;
      }
      this.sums[column] = 0;
      this.isTouched[column] = 0;
    }
    this.starts[row + 1] = end;
    this.touchedCount = 0;
    return largest > 0 ? largest : 1;
  }

  @inline
  lengthOf(row: i32): i32 {
    return this.starts[row + 1] - this.starts[row];
  }

  @inline
  dot(row: i32, values: Vec<f64>): f64 {
    const columns = this.columns;
    const weights = this.weights;
    let sum: f64 = 0;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at++)
      sum += weights[at] * values[columns[at]];
    return sum;
  }
}
