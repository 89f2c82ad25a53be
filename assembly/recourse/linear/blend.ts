// Reads the master's blend of points: the nearest point that a person could act on, and where to branch if that
// is not the blend itself.
import { Vec, vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { Demands } from "./demands";
import { Domain } from "./domain";
import { MAX_ROWS, PHANTOM } from "./master";
import { Pool } from "./pool";
import { AGREEMENT } from "./relaxation";
import { Split } from "./split";

/** A weight or a fraction of a step that is smaller than this is rounding. */
const NEGLIGIBLE: f64 = 1e-9;
/** As a share of the demands' size. */
const MOST_SURPLUS: f64 = 1e-6;

@unmanaged
export class Blend {
  readonly point: Vec<f64>;

  /** The blend's points that have any weight, heaviest first, with their weights as they are and with a surplus. */
  private count: i32 = 0;
  private readonly columns: Vec<i32>;
  private readonly weights: Vec<f64>;
  private readonly shifted: Vec<f64>;
  /** The weight of the points that change each feature. */
  private readonly moving: Vec<f64>;

  constructor(
    private readonly problem: Problem,
    private readonly demands: Demands,
    private readonly domain: Domain,
    private readonly pool: Pool,
    private readonly split: Split,
  ) {
    this.point = vec<f64>(problem.featureCount);
    this.columns = vec<i32>(MAX_ROWS + 1);
    this.weights = vec<f64>(MAX_ROWS + 1);
    this.shifted = vec<f64>(MAX_ROWS + 1);
    this.moving = vec<f64>(problem.featureCount);
  }

  /** Says whether the master has a blend at all. `prices` tell how much each feature matters. */
  read(prices: Vec<f64>): bool {
    const problem = this.problem;
    this.split.clear();
    this.gather();
    if (this.count === 0) return false;
    let changes = 0;
    let differsFrom = 0;
    for (let f = 0; f < problem.featureCount; f++) {
      this.moving[f] = 0;
      let isAgreed = true;
      this.point[f] = this.valueOf(0, f);
      for (let c = 0; c < this.count; c++) {
        if (problem.moves.isChange(f, this.valueOf(c, f))) this.moving[f] += this.weights[c];
        if (reinterpret<i64>(this.valueOf(c, f)) !== reinterpret<i64>(this.point[f])) isAgreed = false;
      }
      if (this.moving[f] > 0) changes++;
      else differsFrom |= problem.plansChanging[f];
      if (isAgreed) continue;
      if (this.demands.form.isNumber(f)) this.readNumber(f, prices);
      else this.readCategory(f, prices);
    }
    problem.steps -= f64(4 + 3 * this.count) * problem.featureCount;
    if (changes > problem.maxChanges) this.shedChanges(prices);
    if (differsFrom !== problem.earlierPlans) this.departFrom(problem.earlierPlans & ~differsFrom, prices);
    return true;
  }

  @inline
  private valueOf(member: i32, feature: i32): f64 {
    return this.pool.point(this.columns[member])[feature];
  }

  private gather(): void {
    const master = this.pool.master;
    // Clearing the rows by this much takes little of the gap, and makes up for what they lack of a curved goal.
    const affordable = (2 * AGREEMENT * master.value) / this.pool.marginalCost;
    const size = this.demands.size;
    const surplus =
      this.demands.blur + (affordable > 0 ? min(affordable, MOST_SURPLUS * size) : NEGLIGIBLE * size);
    let total: f64 = 0;
    let shiftedTotal: f64 = 0;
    this.count = 0;
    for (let r = 0; r <= master.rowCount; r++) {
      if (master.basis[r] <= PHANTOM || !(master.weights[r] > 0)) continue;
      let at = this.count++;
      for (; at > 0 && this.weights[at - 1] < master.weights[r]; at--) {
        this.columns[at] = this.columns[at - 1];
        this.weights[at] = this.weights[at - 1];
        this.shifted[at] = this.shifted[at - 1];
      }
      this.columns[at] = master.basis[r];
      this.weights[at] = master.weights[r];
      this.shifted[at] = master.weightAt(r, surplus);
      total += this.weights[at];
      shiftedTotal += this.shifted[at];
    }
    for (let c = 0; c < this.count; c++) {
      this.weights[c] /= total;
      this.shifted[c] /= shiftedTotal;
    }
  }

  private readNumber(feature: i32, prices: Vec<f64>): void {
    const moves = this.problem.moves;
    const instance = moves.instance[feature];
    const isStepless = this.domain.isStepless[feature] !== 0;
    const weights = isStepless ? this.shifted : this.weights;
    let mean = this.point[feature];
    for (let c = 1; c < this.count; c++)
      mean += weights[c] * (this.valueOf(c, feature) - this.point[feature]);
    const price =
      abs(prices[this.demands.grid.starts[feature]]) + f64.EPSILON * this.demands.weights[feature];
    const below = this.domain.atMost(feature, mean);
    const above = this.domain.atLeast(feature, mean);
    this.problem.steps -= 60;
    const nearer = mean - below <= above - mean ? below : above;
    const distance = abs(mean - nearer);
    const isBetween = isFinite(above - below) && distance > NEGLIGIBLE * (above - below);
    this.point[feature] = isBetween ? (mean > instance ? below : above) : nearer;
    if (this.domain.isFlat(feature) && this.isUndecided(feature)) {
      this.split.proposeToStay(feature, false, price * abs(mean - instance) + moves.costOf(feature, mean));
    } else if (isBetween) this.split.propose(feature, below, above, nearer === below, price * distance);
  }

  private readCategory(feature: i32, prices: Vec<f64>): void {
    const moves = this.problem.moves;
    const value = this.point[feature];
    let other = 1;
    while (reinterpret<i64>(this.valueOf(other, feature)) === reinterpret<i64>(value)) other++;
    const rival = this.valueOf(other, feature);
    const jump = abs(
      this.demands.gainOf(prices, feature, value) - this.demands.gainOf(prices, feature, rival),
    );
    const urgency = jump * this.weights[other];
    if (!moves.isChange(feature, value) || !moves.isChange(feature, rival)) {
      this.split.proposeToStay(feature, !moves.isChange(feature, value), urgency);
    } else {
      const below = Math.floor((value + rival) / 2);
      this.split.propose(feature, below, below + 1, value < rival, urgency);
    }
  }

  /** Whether some of the blend's points change a feature, and some do not. */
  private isUndecided(feature: i32): bool {
    if (this.moving[feature] === 0) return false;
    for (let c = 0; c < this.count; c++)
      if (!this.problem.moves.isChange(feature, this.valueOf(c, feature))) return true;
    return false;
  }

  /** With too many changes, the point keeps those of the heaviest, and whether to change comes before how far. */
  private shedChanges(prices: Vec<f64>): void {
    this.split.urgency = -1;
    for (let f = 0; f < this.problem.featureCount; f++) {
      if (!this.isUndecided(f)) continue;
      const gain = abs(this.demands.gainOf(prices, f, this.point[f]));
      this.split.proposeToStay(
        f,
        this.moving[f] < 0.5,
        gain + min(this.moving[f], 1 - this.moving[f]) * NEGLIGIBLE,
      );
      if (!this.problem.moves.isChange(f, this.valueOf(0, f))) this.point[f] = this.problem.moves.instance[f];
    }
  }

  /** The blend repeats these earlier plans, so one of their features must stay: first try the least useful. */
  private departFrom(plans: i32, prices: Vec<f64>): void {
    this.split.urgency = -1;
    for (let f = 0; f < this.problem.featureCount; f++) {
      if ((this.problem.plansChanging[f] & plans) === 0 || !this.domain.choices[f].mayStay) continue;
      this.split.proposeToStay(f, true, 1 / (1 + abs(this.demands.gainOf(prices, f, this.point[f]))));
    }
  }
}
