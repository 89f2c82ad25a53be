// Weighted sums of a row's features, as linear leaves and hyperplanes hold them. A term reads a number as it is,
// and a category through a table with a value for each of its cells.
import { NO_LEVELS } from "../core/abi";
import { Vec } from "../core/memory";
import { Grid } from "./grid";

@unmanaged
export class Terms {
  constructor(
    private readonly grid: Grid,
    /** Each sum's first term, and then the number of terms. */
    readonly starts: Vec<i32>,
    readonly features: Vec<i32>,
    /** For a category, where the value of each of its cells starts in `levels`. */
    private readonly firstLevels: Vec<i32>,
    readonly weights: Vec<f64>,
    private readonly levels: Vec<f64>,
  ) {}

  /** Adds one sum's terms to `value`, in order. It is NaN if one of them reads a missing value. */
  @inline
  addTo(value: f64, sum: i32, row: Vec<f64>, cells: Vec<i32>): f64 {
    for (let term = this.starts[sum], end = this.starts[sum + 1]; term < end; term++) {
      value += this.weights[term] * this.read(term, row, cells);
    }
    return value;
  }

  /** One sum's size had no terms cancelled. Its rounding errors are in proportion to this. */
  sizeOf(sum: i32, row: Vec<f64>, cells: Vec<i32>): f64 {
    let size: f64 = 0;
    for (let term = this.starts[sum]; term < this.starts[sum + 1]; term++) {
      size += abs(this.weights[term] * this.read(term, row, cells));
    }
    return size;
  }

  readsMissing(sum: i32, row: Vec<f64>, cells: Vec<i32>): bool {
    for (let term = this.starts[sum]; term < this.starts[sum + 1]; term++) {
      if (isNaN(this.read(term, row, cells))) return true;
    }
    return false;
  }

  @inline
  readsNumber(term: i32): bool {
    return this.firstLevels[term] === NO_LEVELS;
  }

  @inline
  read(term: i32, row: Vec<f64>, cells: Vec<i32>): f64 {
    const feature = this.features[term];
    return this.readsNumber(term) ? row[feature] : this.level(term, cells[feature]);
  }

  @inline
  level(term: i32, cell: i32): f64 {
    return this.levels[this.firstLevels[term] + cell - this.grid.starts[this.features[term]]];
  }
}
