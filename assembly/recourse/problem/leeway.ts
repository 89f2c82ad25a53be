import { Vec, vec } from "../../core/memory";
import { Grid } from "../../model/grid";

/** How far a plan's changed features can all vary while the target stays met. */
@unmanaged
export class Leeway {
  /** Written by the caller: 1 for each feature that is a category. */
  readonly isCategory: Vec<u8>;
  /** The least and the greatest value of each number. */
  readonly lows: Vec<f64>;
  readonly highs: Vec<f64>;
  /** 1 for each cell of a category that will do. */
  readonly cells: Vec<u8>;

  constructor(grid: Grid) {
    this.isCategory = vec<u8>(grid.featureCount);
    this.lows = vec<f64>(grid.featureCount);
    this.highs = vec<f64>(grid.featureCount);
    this.cells = vec<u8>(grid.cellCount);
  }
}
