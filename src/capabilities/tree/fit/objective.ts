// The objective of a fit (Dunn 2018, eqs. 2.26 and 5.10): a tree's loss as a share of a single leaf's, plus
// `complexity` for each split, plus `lasso` times the sizes of its leaves' weights.
import type { Problem, Task } from "./kernel.ts";

export interface Settings {
  maxDepth: number;
  complexity: number;
  lasso: number;
}

/** Even at complexity 0, a split must gain this share of the rows' weight, so that none is made for nothing. */
const LEAST_PRICE = 1e-9;

/** Some rows, and the loss of a single leaf that holds them. */
export class Sample {
  readonly rows: Int32Array;
  readonly baseline: number;
  readonly #weight: number;

  constructor({ targets, loss }: Problem, rows: ArrayLike<number>) {
    this.rows = Int32Array.from(rows);
    const weights = new Float64Array(targets.groupCount);
    for (const row of this.rows) weights[targets.groups[row]] += targets.weights[row];
    this.#weight = weights.reduce((sum, weight) => sum + weight, 0);
    // Outcomes have the variance 1. A sample of one class has no errors to take a share of.
    this.baseline = (loss === "Errors" && this.#weight - Math.max(...weights)) || this.#weight;
  }

  taskAt({ complexity, lasso }: Settings): Task {
    const price = Math.max(complexity * this.baseline, LEAST_PRICE * this.#weight);
    return { rows: this.rows, price, penalty: lasso * this.baseline };
  }
}
