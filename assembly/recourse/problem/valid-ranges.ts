import { Vec, vec } from "../../core/memory";
import { Grid } from "../../model/grid";

/** How far a plan's changed features can all vary while the target stays met. */
@unmanaged
export class ValidRanges {
  /** The least and the greatest value of each number. */
  readonly lows: Vec<f64>;
  readonly highs: Vec<f64>;
  /** 1 for each cell of a category that will do. */
  readonly cells: Vec<u8>;

  constructor(grid: Grid) {
    this.lows = vec<f64>(grid.featureCount);
    this.highs = vec<f64>(grid.featureCount);
    this.cells = vec<u8>(grid.cellCount);
  }
}
