// How far to move a program's multipliers along a direction.
//
// The dual's slope along the line falls piecewise linearly: each column brings it down over at most two stretches,
// those in which its best value is moving. They are crossed in order until no slope is left, which for a linear
// program is the dual simplex method's ratio test with bound flips.
import { Records, records } from "../../core/memory";
import { Column } from "./column";

@unmanaged
class Stretch {
  start: f64 = 0;
  end: f64 = 0;
  /** How fast the slope falls within it. */
  rate: f64 = 0;
}

@unmanaged
export class LineSearch {
  /** How many stretches the latest search looked at. */
  visits: i32 = 0;

  private readonly stretches: Records<Stretch>;
  private count: i32 = 0;

  constructor(columnCount: i32) {
    this.stretches = records<Stretch>(2 * columnCount);
  }

  open(): void {
    this.count = 0;
  }

  add(column: Column): void {
    if (column.turn === 0 || column.low === column.high) return;
    if (column.high > 0)
      this.addStretch(column, column.upSlope, column.upStiffness, max(column.low, 0), column.high);
    if (column.low < 0)
      this.addStretch(column, -column.downSlope, column.downStiffness, column.low, min(column.high, 0));
  }

  /** The step, up to `limit`, at which a slope is used up, or on a flat is no more than `noise`. It may be infinite. */
  stepFor(slope: f64, noise: f64, limit: f64): f64 {
    let step: f64 = 0;
    let left = slope;
    for (this.visits = this.count; step < limit; this.visits += this.count) {
      let rate: f64 = 0;
      let next = limit;
      for (let i = 0; i < this.count; i++) {
        const stretch = this.stretches[i];
        if (stretch.end <= step) continue;
        const hasBegun = stretch.start <= step;
        const event = hasBegun ? stretch.end : stretch.start;
        if (hasBegun) rate += stretch.rate;
        if (event < next) next = event;
      }
      if (rate > 0) {
        if (rate * (next - step) >= left) return step + left / rate;
        left -= rate * (next - step);
      } else if (!(left > noise)) break;
      step = next;
    }
    return step;
  }

  /** Between two values, a column's is (pull − slope) / stiffness. */
  @inline
  private addStretch(column: Column, slope: f64, stiffness: f64, from: f64, to: f64): void {
    const one = (column.pull - slope - stiffness * from) / column.turn;
    const other = (column.pull - slope - stiffness * to) / column.turn;
    const stretch = this.stretches[this.count];
    stretch.start = column.turn > 0 ? other : one;
    stretch.end = column.turn > 0 ? one : other;
    stretch.rate = (column.turn * column.turn) / stiffness;
    if (stretch.end > 0) this.count++;
  }
}
