import { Lattice } from "./lattice";

/** An end that is more than this many times farther off than the values are large is approached in leaps. */
const LEAP: f64 = 1024;

/** Seeks the last good value of a feature's lattice on the way to an end, which it tries first. */
@unmanaged
export class Bisection {
  good: f64 = 0;
  /** The value to judge next, unless it `isDone`. */
  trial: f64 = 0;
  isDone: bool = false;

  private feature: i32 = 0;
  private bad: f64 = 0;
  private precision: f64 = 0;

  constructor(private readonly lattice: Lattice) {}

  /** It stops when a good and a bad value are neighbours, or no more than `precision` apart. */
  begin(feature: i32, good: f64, end: f64, precision: f64): void {
    this.feature = feature;
    this.good = good;
    this.trial = end;
    this.bad = end;
    this.precision = precision;
    this.isDone = good === end;
  }

  tell(isGood: bool): void {
    if (isGood) this.good = this.trial;
    else this.bad = this.trial;
    const good = this.good;
    const bad = this.bad;
    const leap = LEAP * (1 + abs(good));
    const middle = good + max(-leap, min(leap, bad / 2 - good / 2));
    this.trial = this.lattice.atMost(this.feature, middle);
    if (!this.isBetween(this.trial)) this.trial = this.lattice.atLeast(this.feature, middle);
    this.isDone = !this.isBetween(this.trial) || abs(bad - good) <= this.precision;
  }

  @inline
  private isBetween(value: f64): bool {
    return value > min(this.good, this.bad) && value < max(this.good, this.bad);
  }
}
