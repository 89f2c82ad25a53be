// The values that a person can act on: multiples of each feature's step that are not special codes.
import { Ruler } from "../../core/abi";
import { nextUp } from "../../core/float";
import { Vec, vec } from "../../core/memory";
import { Grid } from "../../model/grid";

@unmanaged
export class Lattice {
  /** The least usable value from each cell's bottom up. It lies beyond the cell if the cell has none. */
  readonly firsts: Vec<f64>;
  /** The greatest usable value from each cell's top down. */
  readonly lasts: Vec<f64>;

  constructor(
    grid: Grid,
    private readonly rulers: Vec<f64>,
    private readonly codes: Vec<f64>,
  ) {
    this.firsts = vec<f64>(grid.cellCount);
    this.lasts = vec<f64>(grid.cellCount);
    for (let f = 0; f < grid.featureCount; f++) {
      for (let cell = grid.starts[f]; cell < grid.missingCell(f); cell++) {
        this.firsts[cell] = this.atLeast(f, grid.bottom(f, cell));
        this.lasts[cell] = this.atMost(f, grid.tops[cell]);
      }
      this.firsts[grid.missingCell(f)] = Infinity;
    }
  }

  @inline
  atLeast(feature: i32, value: f64): f64 {
    return this.snap(feature, value, 1);
  }

  @inline
  atMost(feature: i32, value: f64): f64 {
    return this.snap(feature, value, -1);
  }

  @inline
  hasStep(feature: i32): bool {
    return this.rulers[feature * Ruler.Size + Ruler.Step] !== 0;
  }

  isCode(feature: i32, value: f64): bool {
    const ruler = this.rulers.from(feature * Ruler.Size);
    for (let i = i32(ruler[Ruler.FirstCode]); i < i32(ruler[Ruler.EndCode]); i++) {
      if (this.codes[i] === value) return true;
    }
    return false;
  }

  /** Whether an instance's value is no amount to change from: a code, or the greatest double, which stands for infinity. */
  @inline
  isStuck(feature: i32, value: f64): bool {
    return abs(value) === f64.MAX_VALUE || this.isCode(feature, value);
  }

  /** The first usable value from `value` on, going up for sign 1 and down for −1. */
  private snap(feature: i32, value: f64, sign: f64): f64 {
    const ruler = this.rulers.from(feature * Ruler.Size);
    let found = ceilToStep(sign * value, ruler);
    while (this.isCode(feature, sign * found)) found = ceilToStep(nextUp(found), ruler);
    return sign * found + 0; // never −0
  }
}

function ceilToStep(value: f64, ruler: Vec<f64>): f64 {
  const step = ruler[Ruler.Step];
  const divisor = ruler[Ruler.Divisor];
  if (step === 0) return value;
  // The quotient is off by less than one half, so the nearest multiple or the next is the answer.
  const steps = nearest((value * divisor) / step);
  if (!isFinite(steps)) return value;
  const near = (steps * step) / divisor;
  return near >= value ? near : max(value, ((steps + 1) * step) / divisor);
}
