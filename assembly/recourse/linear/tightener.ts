// Reduced-cost fixing: a value that by itself would raise the Lagrangian bound to the limit is in no better plan.
// Spans are only ever cut a little less than they could be.
import { Norm, Rule } from "../../core/abi";
import { Problem } from "../problem/problem";
import { Choices } from "./choices";
import { Demands, SUM_ERROR } from "./demands";
import { Domain } from "./domain";
import { Lagrangian } from "./lagrangian";

const STEPS_PER_FEATURE: f64 = 80;

@unmanaged
export class Tightener {
  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
    private readonly lagrangian: Lagrangian,
  ) {}

  /** Drops from the domain the values that would raise the latest bound by more than `room`. */
  tighten(room: f64): void {
    const domain = this.domain;
    for (let f = 0; f < this.problem.featureCount; f++) {
      if (!domain.choices[f].isOpen) continue;
      const least = this.lagrangian.leastPart(f);
      const most = least + room + SUM_ERROR * (abs(least) + room);
      const choices = domain.edit(f);
      if (choices.mayFall) this.narrow(choices, Rule.DownRate, most - this.lagrangian.toll);
      if (choices.mayRise) this.narrow(choices, Rule.UpRate, most - this.lagrangian.toll);
      if (most < 0) choices.mayStay = false;
      domain.forgetIdleEdit();
      this.problem.steps -= STEPS_PER_FEATURE;
    }
  }

  /** Narrows a span to the values whose part is at most `most`. The part is convex along a number's span. */
  private narrow(choices: Choices, direction: Rule, most: f64): void {
    const f = choices.feature;
    const sign: f64 = direction === Rule.UpRate ? 1 : -1;
    let near = sign > 0 ? choices.riseLow : choices.fallHigh;
    let far = sign > 0 ? choices.riseHigh : choices.fallLow;
    if (this.demands.form.isNumber(f)) {
      if (this.lagrangian.partAt(f, near) > most) near = this.crossing(f, sign, most, near, -1);
      if (sign * near <= sign * far && this.lagrangian.partAt(f, far) > most)
        far = this.crossing(f, sign, most, far, 1);
    } else {
      while (sign * near <= sign * far && this.lagrangian.partAt(f, near) > most) near += sign;
      while (sign * near < sign * far && this.lagrangian.partAt(f, far) > most) far -= sign;
    }
    if (sign > 0) {
      choices.riseLow = near;
      choices.riseHigh = far;
    } else {
      choices.fallHigh = near;
      choices.fallLow = far;
    }
  }

  /** Where a span's near end (−1) or far end (1) must move to, for its part to be at most `most`. */
  private crossing(feature: i32, sign: f64, most: f64, present: f64, end: f64): f64 {
    const price = this.lagrangian.priceOf(feature, sign);
    const rate = this.domain.rateOf(feature, sign > 0 ? Rule.UpRate : Rule.DownRate);
    const isFlat = this.domain.isFlat(feature);
    const inwards = -end * sign;
    let length: f64;
    if (this.problem.moves.norm === Norm.L2 && !isFlat && rate > 0) {
      const discriminant = price * price * (1 + SUM_ERROR) + 4 * rate * most;
      if (discriminant < 0) return inwards * Infinity;
      length = (price + end * Math.sqrt(discriminant) + end * SUM_ERROR * abs(price)) / (2 * rate);
    } else {
      const slope = (isFlat ? 0 : rate) - price;
      if (end * slope <= 0) return inwards * Infinity;
      length = (most - (isFlat ? rate : 0)) / slope;
    }
    const instance = this.problem.moves.instance[feature];
    const value = instance + sign * length - inwards * SUM_ERROR * (abs(instance) + abs(length));
    if (!(inwards * value > inwards * present)) return present;
    return inwards > 0
      ? this.problem.moves.lattice.atLeast(feature, value)
      : this.problem.moves.lattice.atMost(feature, value);
  }
}
