// The rows that trees learn from. A feature's values are ranked into levels, so that no search sorts them again. A
// row's cell is its level, or the number of levels where the value is missing.
import { Vec } from "../core/memory";

@unmanaged
export class Table {
  /** The most cells of any feature, and of any category. */
  mostCells: i32 = 0;
  mostSetCells: i32 = 0;
  /** The greatest weight of a row. */
  heaviest: f64 = 0;

  constructor(
    readonly rowCount: i32,
    readonly featureCount: i32,
    /** Feature after feature. */
    private readonly cells: Vec<i32>,
    /** 1 for a category with no order. */
    readonly unordered: Vec<i32>,
    /** Each feature's first level among `values`, and then their number. */
    private readonly starts: Vec<i32>,
    private readonly values: Vec<f64>,
    /** A row's class or treatment, or 0 in a regression. */
    readonly groupCount: i32,
    readonly groups: Vec<i32>,
    /** A row's value, or 1 where it has a class. */
    readonly outcomes: Vec<f64>,
    readonly weights: Vec<f64>,
    /** What hyperplanes and linear leaves weigh, row after row: scaled numbers, NaN if missing, and levels. */
    readonly termCount: i32,
    private readonly terms: Vec<f64>,
    /** The feature whose number each term is, or -1 for a level. */
    readonly termFeatures: Vec<i32>,
  ) {
    for (let f = 0; f < featureCount; f++) {
      const cellCount = starts[f + 1] - starts[f] + 1;
      this.mostCells = max(this.mostCells, cellCount);
      if (unordered[f]) this.mostSetCells = max(this.mostSetCells, cellCount);
    }
    for (let row = 0; row < rowCount; row++) this.heaviest = max(this.heaviest, weights[row]);
  }

  @inline
  cellsOf(feature: i32): Vec<i32> {
    return this.cells.from(feature * this.rowCount);
  }

  @inline
  missingCell(feature: i32): i32 {
    return this.starts[feature + 1] - this.starts[feature];
  }

  /** The words that hold a bit for each of a feature's cells. */
  @inline
  setWords(feature: i32): i32 {
    return (this.missingCell(feature) >> 5) + 1;
  }

  @inline
  get mostSetWords(): i32 {
    return (this.mostSetCells + 31) >> 5;
  }

  @inline
  termsOf(row: i32): Vec<f64> {
    return this.terms.from(row * this.termCount);
  }

  /** The value of each level, ascending. */
  @inline
  valuesOf(feature: i32): Vec<f64> {
    return this.values.from(this.starts[feature]);
  }
}
