// One goal of a linear model, as inequalities on the changes to the instance.
//
// Each inequality has a deficit: its need, less the gains of the changes. A range has one for each end, and a class
// one for each rival. The goal is met when no deficit is positive, or for a share when their log-sum-exp is not.
// The problem's cuts follow them, and each must hold by itself.
import { Link, MAX_CUTS } from "../../core/abi";
import { Vec, vec } from "../../core/memory";
import { addScaled } from "../../core/vectors";
import { Grid } from "../../model/grid";
import { LinearForm } from "../../model/linear-form";
import { classifies, invertLink, isBinary } from "../../model/link";
import { Problem } from "../problem/problem";
import { Goal, Shape } from "../target/goal";

/** Sums in doubles, ours and the model's, are off by far less than this share of their terms' size. */
export const SUM_ERROR: f64 = 1e-13;
const NO_SCORE = -1;

@unmanaged
export class Demands {
  readonly form: LinearForm;
  readonly grid: Grid;
  count: i32 = 0;
  isShare: bool = false;
  /** How many of the first inequalities make up the share. */
  private sharing: i32 = 0;
  readonly needs: Vec<f64>;
  /** The shortfall of a valid plan is at most 0, and a point whose shortfall is below −`blur` is valid. */
  blur: f64 = 0;
  /** The size of the needs, and of the terms that they are summed from. It is positive. */
  size: f64 = 0;
  /** Each feature's largest weight on any score or in any cut. */
  readonly weights: Vec<f64>;

  /** A row of cells for each inequality: a number's gain per unit in its first cell, and a category's in each. */
  private readonly table: Vec<f64>;
  private readonly scoreWeights: Vec<f64>;
  private readonly instanceScores: Vec<f64>;
  private instanceSize: f64 = 0;

  constructor(private readonly problem: Problem) {
    const model = problem.model;
    const grid = model.forest.grid;
    const form = new LinearForm(model);
    const weights = vec<f64>(grid.featureCount);
    for (let f = 0; f < grid.featureCount; f++) {
      for (let k = 0; k < model.scoreCount; k++) {
        weights[f] = max(weights[f], abs(form.slope(f, k)));
        if (form.isNumber(f)) continue;
        for (let cell = grid.starts[f]; cell < grid.starts[f + 1]; cell++)
          weights[f] = max(weights[f], abs(form.entry(f, cell, k)));
      }
    }
    this.form = form;
    this.grid = grid;
    this.scoreWeights = weights;
    this.weights = vec<f64>(grid.featureCount);
    this.needs = vec<f64>(model.scoreCount + 1 + MAX_CUTS);
    this.table = vec<f64>((model.scoreCount + 1 + MAX_CUTS) * grid.cellCount);
    this.instanceScores = vec<f64>(model.scoreCount);
  }

  /** The most inequalities that a goal can have. */
  @inline
  get capacity(): i32 {
    return this.problem.model.scoreCount + 1 + MAX_CUTS;
  }

  @inline
  gains(inequality: i32): Vec<f64> {
    return this.table.from(inequality * this.grid.cellCount);
  }

  /** States a goal that must be cleared by a margin on every score, or with 0 just as the model judges it. */
  read(goal: Goal, margin: f64): void {
    this.scoreInstance();
    this.count = 0;
    this.size = this.instanceSize;
    this.isShare = goal.shape === Shape.Share;
    const isInterval = goal.shape === Shape.Interval;
    const room = (goal.ceiling - goal.floor) / 2;
    const blur = max(this.blurOf(goal, goal.floor, 1), this.blurOf(goal, goal.ceiling, -1));
    const wanted = blur + (isInterval ? margin : 2 * margin);
    // A range too narrow for the margin is left to the model to judge.
    const inset = margin > 0 && !goal.loose && wanted < room ? wanted : 0;
    if (goal.floor > -Infinity) {
      if (isInterval) this.add(goal.score, NO_SCORE, goal.floor + inset);
      else
        for (let k = 0; k < goal.scoreCount; k++)
          if (k !== goal.score) this.add(goal.score, k, goal.floor + inset);
    }
    if (goal.ceiling < Infinity) this.add(NO_SCORE, goal.score, inset - goal.ceiling);
    this.sharing = this.isShare ? this.count : 0;
    this.weights.copy(this.scoreWeights, this.grid.featureCount);
    for (let cut = 0; cut < this.problem.cuts.count; cut++) this.addCut(cut);
    const error = SUM_ERROR * this.size;
    for (let i = 0; i < this.count; i++) this.needs[i] -= error;
    this.blur = min((inset > 0 ? 0 : blur) + 4 * error, room + error);
    this.problem.steps -= 2 * (this.count + goal.scoreCount) * this.grid.cellCount;
  }

  /** What a feature's going to a value brings, by a row of gains or of prices. */
  @inline
  gainOf(row: Vec<f64>, feature: i32, value: f64): f64 {
    const first = this.grid.starts[feature];
    const moves = this.problem.moves;
    if (!moves.isChange(feature, value)) return 0;
    return this.form.isNumber(feature)
      ? row[first] * (value - moves.instance[feature])
      : row[first + i32(value)];
  }

  deficitsAt(point: Vec<f64>, deficits: Vec<f64>): void {
    deficits.copy(this.needs, this.count);
    for (let f = 0; f < this.grid.featureCount; f++) {
      if (!this.problem.moves.isChange(f, point[f])) continue;
      for (let i = 0; i < this.count; i++) deficits[i] -= this.gainOf(this.gains(i), f, point[f]);
      this.problem.steps -= 3 * this.count;
    }
    this.problem.steps -= 2 * this.grid.featureCount;
  }

  /** How far a point with these deficits lies outside the goal; negative inside it. */
  shortfall(deficits: Vec<f64>): f64 {
    let worst = -Infinity;
    for (let i = 0; i < this.sharing; i++) worst = max(worst, deficits[i]);
    if (this.sharing > 1) {
      let total: f64 = 0;
      for (let i = 0; i < this.sharing; i++) total += Math.exp(deficits[i] - worst);
      this.problem.steps -= 12 * this.sharing;
      worst += Math.log(total);
    }
    for (let i = this.sharing; i < this.count; i++) worst = max(worst, deficits[i]);
    return worst;
  }

  /** The shortfall, and its derivative by each deficit. These add up to 1. */
  tangent(deficits: Vec<f64>, mix: Vec<f64>): f64 {
    const shortfall = this.shortfall(deficits);
    let isTaken = false;
    for (let i = this.sharing; i < this.count; i++) {
      mix[i] = f64(!isTaken && deficits[i] === shortfall);
      if (mix[i] > 0) isTaken = true;
    }
    for (let i = 0; i < this.sharing; i++) mix[i] = isTaken ? 0 : Math.exp(deficits[i] - shortfall);
    return shortfall;
  }

  /**
   * What may be added to Σ multiplier × deficit, and leave it at most 0 in the goal. For a share that is the
   * multipliers' entropy, by the conjugate of log-sum-exp.
   */
  allowance(multipliers: Vec<f64>): f64 {
    if (!this.isShare) return 0;
    let total: f64 = 0;
    for (let i = 0; i < this.sharing; i++) total += multipliers[i];
    let entropy: f64 = 0;
    for (let i = 0; i < this.sharing; i++) {
      const share = multipliers[i] / total;
      if (share > 0) entropy -= multipliers[i] * Math.log(share);
    }
    this.problem.steps -= 12 * this.sharing;
    return entropy;
  }

  /** Adds up the rows of gains, each times its multiplier. */
  combine(multipliers: Vec<f64>, prices: Vec<f64>): void {
    prices.clear(this.grid.cellCount);
    for (let i = 0; i < this.count; i++) {
      if (multipliers[i] === 0) continue;
      addScaled(prices, this.gains(i), multipliers[i], this.grid.cellCount);
      this.problem.steps -= 10 + this.grid.cellCount / 2;
    }
  }

  private scoreInstance(): void {
    const instance = this.problem.moves.instance;
    this.instanceSize = f64.EPSILON;
    for (let k = 0; k < this.problem.model.scoreCount; k++) {
      let score = this.form.constant(k);
      let size = abs(score);
      for (let f = 0; f < this.grid.featureCount; f++) {
        const isSloped = this.form.isNumber(f) && !isNaN(instance[f]);
        const term = isSloped
          ? this.form.slope(f, k) * instance[f]
          : this.form.entry(f, this.grid.cellOf(f, instance[f]), k);
        score += term;
        size += abs(term);
      }
      this.instanceScores[k] = score;
      this.instanceSize = max(this.instanceSize, size);
    }
  }

  /** How far inside one of a goal's ends, the lower for side 1, the link's roundings can no longer matter. */
  private blurOf(goal: Goal, end: f64, side: f64): f64 {
    if (!isFinite(end)) return 0;
    const model = this.problem.model;
    const link = model.link;
    let output = side > 0 ? goal.low : goal.high;
    if (isBinary(link, model.scoreCount)) output = goal.wantsTop ? 0.5 : side > 0 ? goal.low : 1 - goal.low;
    const edge = isNaN(output) ? 0 : invertLink(link, model.steepness, output);
    const mirrored = 2 * abs(edge - end);
    if (link !== Link.Sigmoid && (!classifies(link) || link === Link.Shares || link === Link.BinaryShare))
      return isFinite(mirrored) ? mirrored : 0;
    // From here on a probability rounds to 1.
    const certain = -Math.log(model.epsilon / 4) / (link === Link.Softmax ? 1 : model.steepness);
    return min(mirrored, abs(certain - side * end));
  }

  /** Adds the inequality: score `raised` − score `lowered` ≥ `least`. */
  private add(raised: i32, lowered: i32, least: f64): void {
    const gains = this.gains(this.count);
    gains.clear(this.grid.cellCount);
    let need = least;
    if (raised !== NO_SCORE) need -= this.addScore(gains, raised, 1);
    if (lowered !== NO_SCORE) need -= this.addScore(gains, lowered, -1);
    this.needs[this.count++] = need;
    if (isFinite(need)) this.size = max(this.size, abs(need));
  }

  private addCut(cut: i32): void {
    const grid = this.grid;
    const cuts = this.problem.cuts;
    const instance = this.problem.moves.instance;
    const weights = cuts.weights(cut);
    const gains = this.gains(this.count);
    gains.clear(grid.cellCount);
    for (let f = 0; f < grid.featureCount; f++) {
      const present = this.form.isNumber(f) ? 0 : weights[grid.cellOf(f, instance[f])];
      for (let cell = grid.starts[f]; cell < grid.missingCell(f); cell++) {
        gains[cell] = weights[cell] - present;
        this.weights[f] = max(this.weights[f], max(abs(weights[cell]), abs(present)));
      }
    }
    this.needs[this.count++] = -cuts.sumAt(cut, instance);
    this.size = max(this.size, cuts.size);
  }

  private addScore(gains: Vec<f64>, score: i32, sign: f64): f64 {
    const grid = this.grid;
    for (let f = 0; f < grid.featureCount; f++) {
      if (this.form.isNumber(f)) {
        gains[grid.starts[f]] += sign * this.form.slope(f, score);
        continue;
      }
      const present = this.form.entry(f, grid.cellOf(f, this.problem.moves.instance[f]), score);
      for (let cell = grid.starts[f]; cell < grid.missingCell(f); cell++)
        gains[cell] += sign * (this.form.entry(f, cell, score) - present);
    }
    return sign * this.instanceScores[score];
  }
}
