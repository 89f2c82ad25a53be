// The lasso of a leaf whose rows come and go (Dunn 2018, §5.2): least squared error plus `penalty` times the sizes of
// the weights, by coordinate descent on covariances from the last solution (Friedman, Hastie and Tibshirani 2010).
//
// A missing term counts as its mean, which is 0.
import { Vec, vec } from "../core/memory";
import { addScaled } from "../core/vectors";
import { FIRST_TERM, Moments, ONE, OUTCOME, Regression } from "./regression";
import { softThreshold } from "./soft-threshold";
import { Table } from "./table";

/** A term is constant in a leaf if its variance there is under this share of its mean square. */
const FLAT: f64 = 1e-10;

@unmanaged
export class Lasso {
  penalty: f64 = 0;
  /** Descent ends when no step gains this share of the outcome's variation, or after `mostSweeps`. */
  precision: f64 = 0;
  mostSweeps: i32 = 0;
  /** The doubles of one regression. */
  readonly size: i32;
  /** A row's 1, outcome and terms. */
  private readonly z: Vec<f64>;
  private readonly means: Vec<f64>;
  private readonly covariances: Vec<f64>;
  /** Each term's covariance with the outcome, and with what the weights leave of it. */
  private readonly targets: Vec<f64>;
  private readonly residuals: Vec<f64>;

  constructor(private readonly table: Table) {
    const count = table.termCount;
    this.size = Regression.size(count);
    this.z = vec<f64>(FIRST_TERM + count);
    this.means = vec<f64>(count);
    this.covariances = vec<f64>(count * count);
    this.targets = vec<f64>(count);
    this.residuals = vec<f64>(count);
  }

  add(regression: Regression, row: i32, sign: f64): void {
    const z = this.z;
    const count = this.table.termCount;
    const terms = this.table.termsOf(row);
    z[ONE] = 1;
    z[OUTCOME] = this.table.outcomes[row];
    for (let t = 0; t < count; t++) z[FIRST_TERM + t] = isNaN(terms[t]) ? 0 : terms[t];
    regression.moments(count).add(z, FIRST_TERM + count, sign);
  }

  /** Fits a regression that has rows. Gives its penalised loss less that of their mean. */
  solve(regression: Regression): f64 {
    const moments = regression.moments(this.table.termCount);
    const weights = regression.weights;
    const enough = this.precision * this.centre(moments);
    this.startFrom(weights);
    for (let sweep = 0; sweep < this.mostSweeps && this.descend(weights) > enough; ) sweep++;
    regression.constant = this.constantFor(weights, moments);
    return this.lossOf(weights);
  }

  /** NaN if the row lacks a term that has a weight. */
  predict(regression: Regression, row: i32): f64 {
    const terms = this.table.termsOf(row);
    const weights = regression.weights;
    let sum = regression.constant;
    for (let t = 0; t < this.table.termCount; t++) if (weights[t] !== 0) sum += weights[t] * terms[t];
    return sum;
  }

  /** The sum of one regression's predictions for the rows of another. */
  predictTotal(regression: Regression, other: Regression): f64 {
    const moments = other.moments(this.table.termCount);
    let sum = regression.constant * moments.sum(ONE);
    for (let t = 0; t < this.table.termCount; t++) sum += regression.weights[t] * moments.sum(FIRST_TERM + t);
    return sum;
  }

  /** Takes the means out of the moments, for the covariances C and the targets c. Gives the outcome's variation. */
  private centre(moments: Moments): f64 {
    const count = this.table.termCount;
    const rows = moments.sum(ONE);
    const outcome = moments.sum(OUTCOME);
    const means = this.means;
    for (let t = 0; t < count; t++) {
      const products = moments.line(FIRST_TERM + t);
      const covariances = this.covariancesOf(t);
      means[t] = products[ONE] / rows;
      this.targets[t] = products[OUTCOME] - means[t] * outcome;
      for (let u = 0; u <= t; u++) {
        const covariance = products[FIRST_TERM + u] - means[u] * products[ONE];
        covariances[u] = covariance;
        this.covariancesOf(u)[t] = covariance;
      }
      if (covariances[t] < FLAT * (products[FIRST_TERM + t] + 1)) covariances[t] = 0;
    }
    return max(0, moments.line(OUTCOME)[OUTCOME] - (outcome * outcome) / rows);
  }

  /** Drops the weights w of constant terms, and sets the residuals r = c − C w, which descent then keeps true. */
  private startFrom(weights: Vec<f64>): void {
    const count = this.table.termCount;
    this.residuals.copy(this.targets, count);
    for (let t = 0; t < count; t++) {
      if (this.covariancesOf(t)[t] === 0) weights[t] = 0;
      if (weights[t] !== 0) addScaled(this.residuals, this.covariancesOf(t), -weights[t], count);
    }
  }

  /** Sets each weight in turn to its best, and gives the most that a step gained. */
  private descend(weights: Vec<f64>): f64 {
    const count = this.table.termCount;
    let most: f64 = 0;
    for (let t = 0; t < count; t++) {
      const variance = this.covariancesOf(t)[t];
      if (variance === 0) continue;
      const best = softThreshold(this.residuals[t] + variance * weights[t], this.penalty / 2) / variance;
      const step = best - weights[t];
      if (step === 0) continue;
      weights[t] += step;
      addScaled(this.residuals, this.covariancesOf(t), -step, count);
      most = max(most, variance * step * step);
    }
    return most;
  }

  /** The mean of what the weights leave of the outcome. */
  private constantFor(weights: Vec<f64>, moments: Moments): f64 {
    let unexplained = moments.sum(OUTCOME);
    for (let t = 0; t < this.table.termCount; t++) unexplained -= weights[t] * moments.sum(FIRST_TERM + t);
    return unexplained / moments.sum(ONE);
  }

  /** penalty × ‖w‖₁ + wᵀ C w − 2 w · c, in which the last two are −w · (c + r). */
  private lossOf(weights: Vec<f64>): f64 {
    let loss: f64 = 0;
    for (let t = 0; t < this.table.termCount; t++)
      loss += this.penalty * abs(weights[t]) - weights[t] * (this.targets[t] + this.residuals[t]);
    return loss;
  }

  @inline
  private covariancesOf(term: i32): Vec<f64> {
    return this.covariances.from(term * this.table.termCount);
  }
}
