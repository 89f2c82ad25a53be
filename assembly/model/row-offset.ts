// A column that is added to a model's one score, as XGBoost's base_margin, LightGBM's init_score and CatBoost's
// baseline are. It moves where the sum of the leaves starts. No plan changes it, so to a search it is a constant.
import { Vec } from "../core/memory";

@unmanaged
export class RowOffset {
  constructor(
    private readonly feature: i32,
    /** Whether it is the column's logarithm that is added. */
    private readonly isExposure: bool,
    /** Where the sum starts for an offset of 0. */
    readonly bareStart: f64,
  ) {}

  @inline
  of(row: Vec<f64>): f64 {
    return this.isExposure ? Math.log(row[this.feature]) : row[this.feature];
  }
}
