// Turns points that nearly meet the demands into plans, by the cheapest change to one feature.
import { Vec, vec } from "../../core/memory";
import { OPTIMALITY_GAP, Problem } from "../problem/problem";
import { Demands } from "./demands";
import { Domain } from "./domain";

/** The rest of the gap is left for the rounding of the bounds' own sums. */
const GAP_USED: f64 = 0.98;
const NEWTON_STEPS = 8;
/** A curved goal is approached from outside, so aim this share of the way past it. */
const OVERSHOOT: f64 = 1e-3;

@unmanaged
export class Repair {
  /** Plans that cost this much are not sought for now, though they are kept if they are met. */
  ceiling: f64 = Infinity;

  private readonly deficits: Vec<f64>;
  private readonly moved: Vec<f64>;
  private readonly mix: Vec<f64>;
  private readonly prices: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
  ) {
    this.deficits = vec<f64>(demands.capacity);
    this.moved = vec<f64>(demands.capacity);
    this.mix = vec<f64>(demands.capacity);
    this.prices = vec<f64>(demands.grid.cellCount);
  }

  /** A bound that reaches this prunes. Without a plan, it is more than any point costs. */
  @inline
  get limit(): f64 {
    const dearest = this.domain.dearest;
    const cost = this.problem.bestCost;
    let enough = cost * (1 - GAP_USED * OPTIMALITY_GAP);
    if (this.domain.hasWholeCosts)
      enough = min(enough, (ceil(cost) - 1) * (1 + OPTIMALITY_GAP) + OPTIMALITY_GAP);
    return min(min(this.ceiling, enough), dearest > 0 ? 2 * dearest : 1);
  }

  /** Offers a point as it is, if it is cheap enough and meets the demands. */
  consider(point: Vec<f64>, cost: f64, deficits: Vec<f64>): bool {
    const problem = this.problem;
    if (cost >= problem.bestCost || !(this.demands.shortfall(deficits) <= 0)) return false;
    problem.steps -= 100 + f64(21 + problem.model.scoreCount + 4 * problem.cuts.count) * problem.featureCount;
    return problem.offer(point);
  }

  /** Offers a point, and its neighbours on the edge of the goal: farther out if it falls short, and else nearer the instance. */
  run(point: Vec<f64>): void {
    const problem = this.problem;
    const demands = this.demands;
    const moves = problem.moves;
    const cost = moves.costOfRow(point);
    demands.deficitsAt(point, this.deficits);
    this.consider(point, cost, this.deficits);
    const lacking = demands.tangent(this.deficits, this.mix) + demands.blur;
    demands.combine(this.mix, this.prices);
    let spare = problem.maxChanges;
    for (let f = 0; f < problem.featureCount; f++) spare -= i32(moves.isChange(f, point[f]));
    problem.steps -= 20 * problem.featureCount;
    for (let f = 0; f < problem.featureCount; f++) {
      const isChanged = moves.isChange(f, point[f]);
      if (!(moves.lows[f] <= moves.highs[f]) || spare < i32(!isChanged)) continue;
      const rest = cost - (isChanged ? moves.costOf(f, point[f]) : 0);
      if (rest >= problem.bestCost) continue;
      if (demands.form.isNumber(f)) this.slide(point, f, rest, lacking);
      else this.swap(point, f, rest, lacking);
    }
  }

  /** Newton's method along one number. The shortfall is convex, so no step goes farther than it must. */
  private slide(point: Vec<f64>, feature: i32, rest: f64, lacking: f64): void {
    const demands = this.demands;
    const moves = this.problem.moves;
    const instance = moves.instance[feature];
    const first = demands.grid.starts[feature];
    const sign = copysign<f64>(1, this.prices[first]);
    let slope = this.prices[first];
    let value = point[feature];
    for (let step = 0; step < NEWTON_STEPS && sign * slope > 0; step++) {
      value += lacking / slope;
      if (sign * value <= sign * instance && sign * point[feature] > sign * instance) value = instance;
      else {
        value = sign > 0 ? max(value, moves.lows[feature]) : min(value, moves.highs[feature]);
        value = sign > 0 ? moves.lattice.atLeast(feature, value) : moves.lattice.atMost(feature, value);
        if (!(value >= moves.lows[feature] && value <= moves.highs[feature])) return;
      }
      if (!this.tryValue(point, feature, value, rest)) return;
      lacking = demands.tangent(this.moved, this.mix) * (demands.isShare ? 1 + OVERSHOOT : 1) + demands.blur;
      if (lacking <= 0) return;
      slope = 0;
      for (let i = 0; i < demands.count; i++) slope += this.mix[i] * demands.gains(i)[first];
    }
  }

  private swap(point: Vec<f64>, feature: i32, rest: f64, lacking: f64): void {
    const grid = this.demands.grid;
    const moves = this.problem.moves;
    const least = this.demands.gainOf(this.prices, feature, point[feature]) + lacking - this.demands.blur;
    for (let cell = grid.starts[feature]; cell < grid.starts[feature + 1]; cell++)
      if (moves.costs[cell] < Infinity && this.prices[cell] >= least)
        this.tryValue(point, feature, moves.values[cell], rest);
    this.problem.steps -= 2 * (grid.starts[feature + 1] - grid.starts[feature]);
  }

  /** Considers the point with one value replaced, and says whether that was cheap enough, yet no plan. */
  private tryValue(point: Vec<f64>, feature: i32, value: f64, rest: f64): bool {
    const demands = this.demands;
    const moves = this.problem.moves;
    const cost = rest + (moves.isChange(feature, value) ? moves.costOf(feature, value) : 0);
    if (!(cost < this.problem.bestCost)) return false;
    const present = point[feature];
    for (let i = 0; i < demands.count; i++) {
      const gains = demands.gains(i);
      this.moved[i] =
        this.deficits[i] + demands.gainOf(gains, feature, present) - demands.gainOf(gains, feature, value);
    }
    this.problem.steps -= 30 + 10 * demands.count;
    point[feature] = value;
    const isPlan = this.consider(point, cost, this.moved);
    point[feature] = present;
    return !isPlan;
  }
}
