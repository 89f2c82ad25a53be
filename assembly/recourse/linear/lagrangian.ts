// The bound that every proof rests on. For any multipliers λ ≥ 0, no plan of the domain costs less than
//
//   the least, over the domain, of cost + Σ λ × deficit,
//
// since a plan's deficits are not positive. Each feature's part of that sum is minimised alone, and `maxChanges`
// keeps the changes that lower it most. Gains are rounded up, so that rounding can only lower the bound.
import { Norm, Rule } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { dot } from "../../core/vectors";
import { Moves } from "../problem/moves";
import { Problem } from "../problem/problem";
import { Choices } from "./choices";
import { Demands, SUM_ERROR } from "./demands";
import { Domain } from "./domain";

const STEPS_PER_SPAN: f64 = 16;
const STEPS_PER_LEVEL: f64 = 6;
const STEPS_PER_SNAP: f64 = 25;

@unmanaged
export class Lagrangian {
  /** The latest bound, and the point that gives it. */
  bound: f64 = 0;
  readonly point: Vec<f64>;
  /** The multipliers' sum of the gains. */
  readonly prices: Vec<f64>;
  /** What `maxChanges` charges for a change. */
  toll: f64 = 0;

  private readonly moves: Moves;
  /** The least that each feature's part comes to if it moves. */
  private readonly parts: Vec<f64>;
  /** What rounding may add to a price, for each unit of a feature's weight. */
  private error: f64 = 0;
  /** The features whose change lowers the bound, but need not be made. */
  private readonly optional: Vec<i32>;
  /** Two neighbouring values of each feature's lattice. Prices change slowly, so these are seldom sought afresh. */
  private readonly belows: Vec<f64>;
  private readonly aboves: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
  ) {
    const count = problem.featureCount;
    this.moves = problem.moves;
    this.point = vec<f64>(count);
    this.prices = vec<f64>(demands.grid.cellCount);
    this.parts = vec<f64>(count);
    this.optional = vec<i32>(count);
    this.belows = vec<f64>(count);
    this.aboves = vec<f64>(count);
  }

  /** The bound, which is infinite if the domain has no point with few enough changes. */
  evaluate(multipliers: Vec<f64>): f64 {
    const demands = this.demands;
    demands.combine(multipliers, this.prices);
    this.error = 0;
    for (let i = 0; i < demands.count; i++) this.error += SUM_ERROR * multipliers[i];
    let bound = dot(multipliers, demands.needs, demands.count) + demands.allowance(multipliers);
    let spare = this.problem.maxChanges;
    let optionalCount = 0;
    for (let f = 0; f < this.problem.featureCount; f++) {
      const choices = this.domain.choices[f];
      this.minimise(choices);
      if (!choices.mayStay) {
        bound += this.parts[f];
        spare--;
      } else if (this.parts[f] < 0) this.optional[optionalCount++] = f;
      else this.point[f] = this.moves.instance[f];
    }
    this.toll = 0;
    if (spare >= 0 && optionalCount > spare) optionalCount = this.keepBest(optionalCount, spare);
    for (let i = 0; i < optionalCount; i++) bound += this.parts[this.optional[i]];
    this.problem.steps -= 20 + 3 * this.problem.featureCount;
    this.bound = spare < 0 ? Infinity : bound;
    return this.bound;
  }

  /** How far the latest bound rises if a feature takes a value. */
  reducedCost(feature: i32, value: f64): f64 {
    const part = this.moves.isChange(feature, value) ? this.partAt(feature, value) + this.toll : 0;
    return part - this.leastPart(feature);
  }

  /** The value with the least reduced cost in one of a number's spans. */
  cheapestIn(feature: i32, low: f64, high: f64): f64 {
    const instance = this.moves.instance[feature];
    const sign: f64 = low > instance ? 1 : -1;
    const price = this.priceOf(feature, sign);
    const rate = this.domain.isFlat(feature)
      ? 0
      : this.domain.rateOf(feature, sign > 0 ? Rule.UpRate : Rule.DownRate);
    this.problem.steps -= STEPS_PER_SPAN;
    if (this.moves.norm !== Norm.L2 || rate === 0) return (price > rate ? sign : -sign) > 0 ? high : low;
    const vertex = instance + (sign * price) / (2 * rate);
    if (vertex <= low) return low;
    return vertex >= high ? high : this.nearest(feature, vertex);
  }

  /** The least that a feature's part comes to, toll included. */
  @inline
  leastPart(feature: i32): f64 {
    const moved = this.parts[feature] + this.toll;
    return this.domain.choices[feature].mayStay ? min(0, moved) : moved;
  }

  /** A changed feature's part of the sum. */
  @inline
  partAt(feature: i32, value: f64): f64 {
    const demands = this.demands;
    const first = demands.grid.starts[feature];
    const error = this.error * demands.weights[feature];
    if (!demands.form.isNumber(feature)) {
      const cell = first + i32(value);
      return this.moves.costs[cell] - this.prices[cell] - error;
    }
    const change = value - this.moves.instance[feature];
    return this.moves.costOf(feature, value) - this.prices[first] * change - error * abs(change);
  }

  /** What a number gains for each unit that it goes in a direction. */
  @inline
  priceOf(feature: i32, sign: f64): f64 {
    return sign * this.prices[this.demands.grid.starts[feature]] + this.error * this.demands.weights[feature];
  }

  @inline
  private minimise(choices: Choices): void {
    const f = choices.feature;
    this.parts[f] = Infinity;
    if (this.demands.form.isNumber(f)) {
      if (choices.mayFall) this.tryValue(f, this.cheapestIn(f, choices.fallLow, choices.fallHigh));
      if (choices.mayRise) this.tryValue(f, this.cheapestIn(f, choices.riseLow, choices.riseHigh));
    } else {
      for (let level = choices.fallHigh; level >= choices.fallLow && choices.mayFall; level--)
        this.tryLevel(f, level);
      for (let level = choices.riseLow; level <= choices.riseHigh && choices.mayRise; level++)
        this.tryLevel(f, level);
    }
  }

  @inline
  private tryLevel(feature: i32, level: f64): void {
    this.tryValue(feature, level);
    this.problem.steps -= STEPS_PER_LEVEL;
  }

  @inline
  private tryValue(feature: i32, value: f64): void {
    const part = this.partAt(feature, value);
    if (part >= this.parts[feature]) return;
    this.parts[feature] = part;
    this.point[feature] = value;
  }

  @inline
  private nearest(feature: i32, value: f64): f64 {
    if (this.domain.isStepless[feature]) return value;
    if (!(value > this.belows[feature] && value < this.aboves[feature])) {
      this.belows[feature] = this.moves.lattice.atMost(feature, value);
      this.aboves[feature] = this.moves.lattice.atLeast(feature, value);
      this.problem.steps -= STEPS_PER_SNAP;
    }
    const below = this.belows[feature];
    const above = this.aboves[feature];
    return value - below <= above - value ? below : above;
  }

  /** Undoes all but the best `spare` of the optional changes, and makes the best of those the toll. */
  private keepBest(count: i32, spare: i32): i32 {
    const optional = this.optional;
    for (let kept = 0; kept <= spare; kept++) {
      let best = kept;
      for (let i = kept + 1; i < count; i++)
        if (this.parts[optional[i]] < this.parts[optional[best]]) best = i;
      const feature = optional[best];
      optional[best] = optional[kept];
      optional[kept] = feature;
    }
    this.toll = -this.parts[optional[spare]];
    for (let i = spare; i < count; i++) this.point[optional[i]] = this.moves.instance[optional[i]];
    this.problem.steps -= 2 * f64(spare + 1) * count;
    return spare;
  }
}
