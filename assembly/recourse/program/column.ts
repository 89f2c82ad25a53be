// One variable of a program: a change z between two bounds, which costs slope × |z| + curve × z² on each side of 0.
//
// Given a price for z, its best value has a closed form. Where it has no curve that value would jump, so the column
// is also tied to a centre by a weak spring, which adds spring / 2 × (z − centre)².
import { larger, smaller } from "../../core/float";

@unmanaged
export class Column {
  low: f64 = 0;
  high: f64 = 0;
  upSlope: f64 = 0;
  downSlope: f64 = 0;
  upCurve: f64 = 0;
  downCurve: f64 = 0;

  spring: f64 = 0;
  centre: f64 = 0;
  /** What the multipliers charge for a unit of it, and that sum's size had no terms cancelled. */
  price: f64 = 0;
  priceSize: f64 = 0;
  /** How fast its best value falls as its price rises: 0 at a bound or at the kink. */
  sensitivity: f64 = 0;
  /** How fast its price changes along the multipliers' direction. */
  turn: f64 = 0;

  @inline
  get pull(): f64 {
    return this.spring * this.centre - this.price;
  }

  @inline
  get upStiffness(): f64 {
    return 2 * this.upCurve + this.spring;
  }

  @inline
  get downStiffness(): f64 {
    return 2 * this.downCurve + this.spring;
  }

  @inline
  clamp(value: f64): f64 {
    return smaller(larger(value, this.low), this.high);
  }

  @inline
  costAt(value: f64): f64 {
    return (
      value * (value > 0 ? this.upSlope + this.upCurve * value : this.downCurve * value - this.downSlope)
    );
  }

  /** Its best value at its price, with the spring. Sets its sensitivity. */
  @inline
  respond(): f64 {
    const pull = this.pull;
    this.sensitivity = 0;
    if (pull <= this.upSlope && pull >= -this.downSlope) return this.clamp(0);
    const sensitivity = 1 / (pull > 0 ? this.upStiffness : this.downStiffness);
    const value = (pull > 0 ? pull - this.upSlope : pull + this.downSlope) * sensitivity;
    if (value > this.low && value < this.high) this.sensitivity = sensitivity;
    return this.clamp(value);
  }

  /** No more than the least of cost + price × z, without the spring, for any price within `doubt` of its own. */
  @inline
  leastTotal(doubt: f64): f64 {
    const up = this.upSlope + this.price - doubt;
    const down = this.downSlope - this.price - doubt;
    // A quotient by a curve of 0 is infinite, which the bounds then stop.
    const rise = this.clamp(up < 0 ? -up / (2 * this.upCurve) : 0);
    const fall = this.clamp(down < 0 ? down / (2 * this.downCurve) : 0);
    const one = this.costAt(rise) + this.price * rise - doubt * abs(rise);
    const other = this.costAt(fall) + this.price * fall - doubt * abs(fall);
    return smaller(one, other);
  }

  /** The same of price × z alone. */
  @inline
  leastCharge(doubt: f64): f64 {
    const one = this.price * this.low - doubt * abs(this.low);
    const other = this.price * this.high - doubt * abs(this.high);
    return smaller(one, other);
  }
}
