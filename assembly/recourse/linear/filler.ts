// The end game lists the values of every feature but one: the number that has most. Once the others are set, the
// demands leave it an interval, and its best value is the one nearest to the instance.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Demands, SUM_ERROR } from "./demands";
import { Domain } from "./domain";
import { Repair } from "./repair";
import { NO_FEATURE } from "./split";

/** A number with fewer values than this is as quickly listed. */
const LEAST_VALUES: f64 = 24;
/** The interval's first value can fail, at a tie or on a curved goal. So many are tried before giving up. */
const MAX_TRIES = 16;

@unmanaged
export class Filler {
  feature: i32 = NO_FEATURE;
  private price: f64 = 0;
  private readonly deficits: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
    private readonly repair: Repair,
  ) {
    this.deficits = vec<f64>(demands.capacity);
  }

  choose(prices: Vec<f64>): void {
    this.feature = NO_FEATURE;
    let most = LEAST_VALUES;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const choices = this.domain.choices[f];
      if (!choices.mayMove || this.domain.steps[f] === 0) continue;
      const price = prices[this.demands.grid.starts[f]];
      const low = choices.mayFall ? choices.fallLow : choices.riseLow;
      const high = choices.mayRise ? choices.riseHigh : choices.fallHigh;
      if (low === high || price === 0) continue;
      const values = (high - low) / this.domain.steps[f];
      if (values < most) continue;
      most = values;
      this.feature = f;
      this.price = price;
    }
  }

  /** Whether it could make a plan of a point that costs `rest` without it, judged by the multipliers' `deficit`. */
  @inline
  mayComplete(present: f64, rest: f64, deficit: f64): bool {
    const moves = this.problem.moves;
    const least = present + deficit / this.price;
    const isChange = (least - moves.instance[this.feature]) * this.price > 0;
    return rest + (isChange ? moves.costOf(this.feature, least) : 0) < this.repair.limit;
  }

  /** Offers the cheapest plan that differs from the point only in the filler. False if it had to give up. */
  complete(point: Vec<f64>, rest: f64, deficit: f64, deficits: Vec<f64>): bool {
    const demands = this.demands;
    const f = this.feature;
    const choices = this.domain.choices[f];
    const present = point[f];
    let low = -Infinity;
    let high = Infinity;
    for (let i = 0; i <= demands.count; i++) {
      const gain = i < demands.count ? demands.gains(i)[demands.grid.starts[f]] : this.price;
      const change = (i < demands.count ? deficits[i] : deficit) / gain;
      const error = SUM_ERROR * (abs(present) + abs(change));
      if (gain > 0) low = max(low, present + change - error);
      if (gain < 0) high = min(high, present + change + error);
    }
    this.problem.steps -= 20 + 8 * demands.count;
    const instance = this.problem.moves.instance[f];
    if (
      choices.mayStay &&
      low <= instance &&
      instance <= high &&
      this.tryValue(point, instance, rest, deficits)
    )
      return true;
    return (
      this.walk(point, max(low, choices.riseLow), min(high, choices.riseHigh), 1, rest, deficits) &&
      this.walk(point, min(high, choices.fallHigh), max(low, choices.fallLow), -1, rest, deficits)
    );
  }

  private walk(point: Vec<f64>, near: f64, far: f64, sign: f64, rest: f64, deficits: Vec<f64>): bool {
    const moves = this.problem.moves;
    const f = this.feature;
    if (!(sign * near <= sign * far) || rest + moves.costOf(f, near) >= this.repair.limit) return true;
    let value = sign > 0 ? moves.lattice.atLeast(f, near) : moves.lattice.atMost(f, near);
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      this.problem.steps -= 30;
      const cost = rest + moves.costOf(f, value);
      if (sign * value > sign * far || cost >= this.repair.limit) return true;
      if (this.tryValue(point, value, cost, deficits) || !this.problem.hasRoomFor(point, f)) return true;
      value = sign > 0 ? this.domain.above(f, value) : this.domain.below(f, value);
    }
    return false;
  }

  private tryValue(point: Vec<f64>, value: f64, cost: f64, deficits: Vec<f64>): bool {
    const demands = this.demands;
    const f = this.feature;
    const present = point[f];
    for (let i = 0; i < demands.count; i++)
      this.deficits[i] = deficits[i] - demands.gains(i)[demands.grid.starts[f]] * (value - present);
    point[f] = value;
    const isPlan = this.repair.consider(point, cost, this.deficits);
    point[f] = present;
    this.problem.steps -= 4 * this.problem.featureCount;
    return isPlan;
  }
}
