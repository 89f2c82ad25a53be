// Follows the model's gradient: successive linear programs in a trust region, over the numbers of a row.
//
// Each step finds the cheapest nearby row that the gradient says will meet the target, and further steps make up
// for the model's curvature. Numbers keep to their cells, where the model is smooth.
import { Norm, Rule } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { Evaluator } from "../problem/evaluator";
import { Problem } from "../problem/problem";
import { Goal } from "../target/goal";
import { Candidates } from "./candidates";
import { Gradient } from "./gradient";

const MAX_STEPS = 40;
const CORRECTIONS = 6;
const PRICE_HALVINGS = 16;
const SHRINKING: f64 = 3;

@unmanaged
export class TrustRegion {
  private readonly slopes: Vec<f64>;
  /** Where each number may go in the step in hand; NaN if nowhere. */
  private readonly lows: Vec<f64>;
  private readonly highs: Vec<f64>;
  private readonly trial: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly evaluator: Evaluator,
    private readonly candidates: Candidates,
    private readonly gradient: Gradient,
  ) {
    const count = problem.featureCount;
    this.slopes = gradient.slopes;
    this.lows = vec<f64>(count);
    this.highs = vec<f64>(count);
    this.trial = vec<f64>(count);
  }

  /** Makes a plan cheaper, until the trust region is `precision` times its cost. */
  improve(row: Vec<f64>, goal: Goal, precision: f64, reserve: f64): void {
    const problem = this.problem;
    let cost = problem.moves.costOfRow(row);
    let trust: f64 = 0.5;
    for (let step = 0; step < MAX_STEPS && trust > precision && cost > 0 && problem.steps > reserve; step++) {
      this.trial.copy(row, problem.featureCount);
      if (!this.step(this.trial, goal, trust, cost, true)) return;
      const trialCost = this.land(this.trial, goal, cost) ? problem.moves.costOfRow(this.trial) : Infinity;
      if (trialCost < cost) row.copy(this.trial, problem.featureCount);
      if (!(trialCost < cost * (1 - precision * trust))) trust /= SHRINKING;
      cost = min(cost, trialCost);
    }
  }

  /** Takes a row that is near the target into it, by changes that each cost at most `cost`. Says whether it passes. */
  land(row: Vec<f64>, goal: Goal, cost: f64): bool {
    for (let correction = 0; !this.evaluator.passes(row); correction++)
      if (correction === CORRECTIONS || !this.step(row, goal, 1, cost, false)) return false;
    return true;
  }

  /** Moves the row to the cheapest that the gradient promises, and says whether that is another one. */
  private step(row: Vec<f64>, goal: Goal, trust: f64, cost: f64, mayRetreat: bool): bool {
    const need = this.gradient.takeAt(row, goal);
    this.confine(row, trust, cost, mayRetreat);
    // The price of gain is sought first among powers of 4, and then between two of them.
    let low: f64 = 0;
    let high: f64 = 0;
    if (this.gainAt(row, 0) < need) {
      if (this.gainAt(row, f64.MAX_VALUE) < need) low = high = f64.MAX_VALUE;
      else {
        for (high = 1; this.gainAt(row, high) < need && high < 1e100; ) high *= 4;
        for (low = high / 4; this.gainAt(row, low) >= need && low > 1e-100; low /= 4) high = low;
        for (let halving = 0; halving < PRICE_HALVINGS; halving++) {
          const middle = (low + high) / 2;
          if (this.gainAt(row, middle) < need) low = middle;
          else high = middle;
        }
      }
    }
    return this.moveBetween(row, low, high, need);
  }

  private confine(row: Vec<f64>, trust: f64, cost: f64, mayRetreat: bool): void {
    const problem = this.problem;
    const moves = problem.moves;
    const isCounted = problem.maxChanges < problem.featureCount;
    for (let f = 0; f < problem.featureCount; f++) {
      this.lows[f] = NaN;
      if (problem.moves.isCategory[f] || !(moves.lows[f] <= moves.highs[f])) continue;
      const isDear = isCounted || problem.plansChanging[f] !== 0 || moves.rule(f)[Rule.Flat] !== 0;
      if (isDear && !moves.isChange(f, row[f])) continue;
      const cell = problem.model.cells[f];
      const radius = trust * max(this.candidates.reach(f, -1, cost), this.candidates.reach(f, 1, cost));
      const mayStay = !moves.mustChange(f);
      const least = mayStay ? min(moves.lows[f], moves.instance[f]) : moves.lows[f];
      const most = mayStay ? max(moves.highs[f], moves.instance[f]) : moves.highs[f];
      this.lows[f] = min(row[f], max(max(least, moves.lattice.firsts[cell]), row[f] - radius));
      this.highs[f] = max(row[f], min(min(most, moves.lattice.lasts[cell]), row[f] + radius));
      if (!mayRetreat && this.slopes[f] >= 0) this.lows[f] = row[f];
      if (!mayRetreat && this.slopes[f] <= 0) this.highs[f] = row[f];
    }
    problem.steps -= 30 * problem.featureCount;
  }

  /** The value in a number's region with the least cost − price × gain. */
  @inline
  private valueAt(feature: i32, price: f64): f64 {
    const moves = this.problem.moves;
    const rule = moves.rule(feature);
    const slope = this.slopes[feature];
    const rate = rule[Rule.Flat] !== 0 ? 0 : rule[slope > 0 ? Rule.UpRate : Rule.DownRate];
    let change: f64 = price * abs(slope) > rate ? copysign(Infinity, slope) : 0;
    if (moves.norm === Norm.L2 && rate > 0) change = (price * slope) / (2 * rate * rate);
    return max(this.lows[feature], min(this.highs[feature], moves.instance[feature] + change));
  }

  private gainAt(row: Vec<f64>, price: f64): f64 {
    let gain: f64 = 0;
    for (let f = 0; f < this.problem.featureCount; f++)
      if (!isNaN(this.lows[f])) gain += this.slopes[f] * (this.valueAt(f, price) - row[f]);
    this.problem.steps -= 6 * this.problem.featureCount;
    return gain;
  }

  /** Goes from the values at the low price towards those at the high one, carrying each rounding to the next number. */
  private moveBetween(row: Vec<f64>, low: f64, high: f64, need: f64): bool {
    const problem = this.problem;
    let lacking = need - this.gainAt(row, low);
    let owed: f64 = 0;
    let isMoved = false;
    for (let f = 0; f < problem.featureCount; f++) {
      if (isNaN(this.lows[f])) continue;
      const slope = this.slopes[f];
      let value = this.valueAt(f, low);
      const extra = min(max(lacking, 0), slope * (this.valueAt(f, high) - value));
      lacking -= extra;
      if (extra > 0) value += extra / slope;
      if (value === row[f]) continue;
      const snapped = this.snap(f, value, owed * slope, row[f], need > 0 && extra > 0 ? slope : 0);
      owed += slope * (value - snapped);
      isMoved = isMoved || snapped !== row[f];
      row[f] = snapped;
    }
    problem.steps -= 40 * problem.featureCount;
    return isMoved;
  }

  /** An allowed value next to another: on the side of `push` if that is not 0, else leaning to that of `lean`. */
  private snap(feature: i32, value: f64, lean: f64, present: f64, push: f64): f64 {
    const moves = this.problem.moves;
    const instance = moves.instance[feature];
    if (value === instance) return instance;
    const below = moves.lattice.atMost(feature, value);
    const above = moves.lattice.atLeast(feature, value);
    const slope = this.slopes[feature];
    const aim = slope === 0 ? value : value + lean / (slope * slope);
    const isUp = push === 0 ? aim - below > above - aim : push > 0;
    const snapped = isUp ? above : below;
    if (!moves.mustChange(feature) && (snapped - instance) * (value - instance) <= 0) return instance;
    return moves.allows(feature, snapped) ? snapped : present;
  }
}
