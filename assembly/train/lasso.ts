// The lasso of a leaf whose rows come and go (Dunn 2018, §5.2): least squared error plus `penalty` times the sizes of
// the weights, by coordinate descent on covariances from the last solution (Friedman, Hastie and Tibshirani 2010).
//
// A regression is an array: its constant, its weights, and the lower triangle of the sum of z zᵀ over its rows, where
// z is 1, the outcome and the terms. Each line of the triangle is padded to an even length. A missing term counts as
// its mean, which is 0.
import { Vec, vec } from "../core/memory";
import { Table } from "./table";
import { addMultiple, shrink } from "./vectors";

const ONE = 0;
const OUTCOME = 1;
const FIRST_TERM = 2;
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
  private readonly z: Vec<f64>;
  private readonly covariances: Vec<f64>;
  /** Each term's covariance with the outcome, and with what the weights leave of it. */
  private readonly targets: Vec<f64>;
  private readonly residuals: Vec<f64>;

  constructor(private readonly table: Table) {
    const count = table.termCount;
    this.size = 1 + count + lineStart(FIRST_TERM + count);
    this.z = vec<f64>(FIRST_TERM + count + 1);
    this.covariances = vec<f64>(count * count + 1);
    this.targets = vec<f64>(count);
    this.residuals = vec<f64>(count + 1);
  }

  add(regression: Vec<f64>, row: i32, sign: f64): void {
    const z = this.z;
    const count = this.table.termCount;
    const terms = this.table.termsOf(row);
    z[ONE] = 1;
    z[OUTCOME] = this.table.outcomes[row];
    for (let t = 0; t < count; t++) z[FIRST_TERM + t] = isNaN(terms[t]) ? 0 : terms[t];
    for (let i = 0; i < FIRST_TERM + count; i++) {
      if (z[i] !== 0) addMultiple(this.line(regression, i), z, sign * z[i], i + 1);
    }
  }

  /** Fits a regression that has rows. Gives its penalised loss less that of their mean. */
  solve(regression: Vec<f64>): f64 {
    const count = this.table.termCount;
    const weights = regression.from(1);
    const residuals = this.residuals;
    const enough = this.precision * this.centre(regression);
    residuals.copy(this.targets, count);
    for (let t = 0; t < count; t++) {
      if (this.covariances[t * count + t] === 0) weights[t] = 0;
      if (weights[t] !== 0) addMultiple(residuals, this.covariances.from(t * count), -weights[t], count);
    }
    for (let sweep = 0; sweep < this.mostSweeps && this.descend(weights) > enough; ) sweep++;

    let loss: f64 = 0;
    let unexplained = this.line(regression, OUTCOME)[ONE];
    for (let t = 0; t < count; t++) {
      loss += this.penalty * abs(weights[t]) - weights[t] * (this.targets[t] + residuals[t]);
      unexplained -= weights[t] * this.line(regression, FIRST_TERM + t)[ONE];
    }
    regression[0] = unexplained / this.line(regression, ONE)[ONE];
    return loss;
  }

  /** NaN if the row lacks a term that has a weight. */
  predict(regression: Vec<f64>, row: i32): f64 {
    const terms = this.table.termsOf(row);
    let sum = regression[0];
    for (let t = 0; t < this.table.termCount; t++)
      if (regression[1 + t] !== 0) sum += regression[1 + t] * terms[t];
    return sum;
  }

  /** The sum of one regression's predictions for the rows of another. */
  predictTotal(regression: Vec<f64>, other: Vec<f64>): f64 {
    let sum = regression[0] * this.line(other, ONE)[ONE];
    for (let t = 0; t < this.table.termCount; t++)
      sum += regression[1 + t] * this.line(other, FIRST_TERM + t)[ONE];
    return sum;
  }

  /** Takes the means out of the sums, and gives the outcome's variation. */
  private centre(regression: Vec<f64>): f64 {
    const count = this.table.termCount;
    const rows = this.line(regression, ONE)[ONE];
    const outcome = this.line(regression, OUTCOME);
    const means = this.z;
    for (let t = 0; t < count; t++) {
      const line = this.line(regression, FIRST_TERM + t);
      means[t] = line[ONE] / rows;
      this.targets[t] = line[OUTCOME] - means[t] * outcome[ONE];
      for (let u = 0; u <= t; u++) {
        const covariance = line[FIRST_TERM + u] - means[u] * line[ONE];
        this.covariances[t * count + u] = covariance;
        this.covariances[u * count + t] = covariance;
      }
      if (this.covariances[t * count + t] < FLAT * (line[FIRST_TERM + t] + 1))
        this.covariances[t * count + t] = 0;
    }
    return max(0, outcome[OUTCOME] - (outcome[ONE] * outcome[ONE]) / rows);
  }

  /** Sets each weight in turn to its best, and gives the most that a step gained. */
  private descend(weights: Vec<f64>): f64 {
    const count = this.table.termCount;
    let most: f64 = 0;
    for (let t = 0; t < count; t++) {
      const variance = this.covariances[t * count + t];
      if (variance === 0) continue;
      const step =
        shrink(this.residuals[t] + variance * weights[t], this.penalty / 2) / variance - weights[t];
      if (step === 0) continue;
      weights[t] += step;
      addMultiple(this.residuals, this.covariances.from(t * count), -step, count);
      most = max(most, variance * step * step);
    }
    return most;
  }

  @inline
  private line(regression: Vec<f64>, index: i32): Vec<f64> {
    return regression.from(1 + this.table.termCount + lineStart(index));
  }
}

function lineStart(index: i32): i32 {
  return 2 * ((index + 1) >> 1) * ((index >> 1) + 1);
}
