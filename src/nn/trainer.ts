// Minimises a loss over batches, and keeps the weights that did best on rows that it did not learn from.
import { grad, jit, type numpy as np, tree } from "@jax-js/jax";
import type { Random } from "../core/random.ts";
import { batches, type Split } from "../fit/folds.ts";
import type { Session } from "../fit/session.ts";
import { type AdamState, adamStep, rateAt } from "./adam.ts";
import { type Matrix, matrix, pickRows, toDevice, toHost } from "./matrix.ts";
import type { Parameter } from "./network.ts";

/** How many times a whole run is validated, and after how many in a row that bring no gain it stops. */
const CHECKS = 12;
const PATIENCE = 5;
/** The most rows that are validated at once, which bounds the device's memory. */
const CHUNK = 4096;

/** A mean over rows. `batch` has those rows of each matrix of the data. It consumes both lists. */
export type Loss = (weights: np.Array[], batch: np.Array[]) => np.Array;

export interface Objective {
  /** Matrices with a row for each example, or what makes a batch of them. Only a batch to learn from gets `random`. */
  data: Matrix[] | ((rows: readonly number[], random?: Random) => Matrix[]);
  /** On the scale of a negative log-likelihood, since the priors are weighed against it. */
  loss: Loss;
  /** What held-out rows are judged by. Less is better. */
  score: Loss;
}

export interface Schedule {
  steps: number;
  batchSize: number;
  rate: number;
}

export interface Trained {
  weights: Matrix[];
  /** Infinite if the run diverged. */
  score: number;
}

/** Compiles an objective once, for any number of runs. Dispose of it after the last. */
export class Trainer {
  readonly #data: Objective["data"];
  readonly #session: Session;
  readonly #step;
  readonly #score;

  constructor({ data, loss, score }: Objective, session: Session) {
    this.#data = data;
    this.#session = session;
    this.#score = jit(score);
    this.#step = jit((states: AdamState[], decays: np.Array[], batch: np.Array[], rate: np.Array) => {
      const gradients = grad(loss)(weightsOf(states), batch);
      const next = states.map((state, i) =>
        adamStep(state, gradients[i].add(state[0].ref.mul(decays[i])), rate.ref),
      );
      rate.dispose();
      return next;
    });
  }

  async run(parameters: readonly Parameter[], split: Split, schedule: Schedule): Promise<Trained> {
    const { random } = this.#session;
    const { steps, batchSize, rate } = schedule;
    const source = batches(split.training, batchSize, random);
    // The loss is a mean, so each row bears its share of the prior.
    const decays = parameters.map(({ precision }) => this.#place(precision).div(split.training.length));
    let states = parameters.map(({ start }): AdamState => {
      const weights = start(random);
      const zeros = matrix(weights.rows, weights.columns);
      return [this.#place(weights), this.#place(zeros), this.#place(zeros)];
    });
    let best: Trained = { weights: [], score: Infinity };
    let step = 0;
    try {
      for (let check = 1, stale = 0; check <= CHECKS && stale < PATIENCE; check++) {
        const from = step;
        while (step < (steps * check) / CHECKS) {
          const rateNow = this.#place(matrix(1, 1, () => rateAt(step + 1, steps, rate)));
          states = this.#step(states, tree.ref(decays), this.#batch(source.next().value, random), rateNow);
          // A compiled step is run whole as soon as any of its results is wanted.
          await states[0][0].blockUntilReady();
          step++;
        }
        const score = await this.#validate(states, split.validation);
        stale = score < best.score ? 0 : stale + 1;
        if (stale === 0) best = { weights: await Promise.all(weightsOf(states).map(toHost)), score };
        await this.#session.advance(step - from);
      }
      await this.#session.advance(steps - step);
      return best;
    } finally {
      tree.dispose([states, decays]);
    }
  }

  dispose(): void {
    this.#step.dispose();
    this.#score.dispose();
  }

  async #validate(states: AdamState[], rows: readonly number[]): Promise<number> {
    let sum = 0;
    for (let at = 0; at < rows.length; at += CHUNK) {
      const chunk = rows.slice(at, at + CHUNK);
      const [mean] = await this.#score(weightsOf(states), this.#batch(chunk)).data();
      sum += mean * chunk.length;
    }
    return sum / rows.length;
  }

  #batch(rows: readonly number[], random?: Random): np.Array[] {
    const data = this.#data;
    const batch = Array.isArray(data) ? data.map((whole) => pickRows(whole, rows)) : data(rows, random);
    return batch.map((values) => this.#place(values));
  }

  #place(values: Matrix): np.Array {
    return toDevice(values, this.#session.device);
  }
}

function weightsOf(states: AdamState[]): np.Array[] {
  return states.map(([weights]) => weights.ref);
}
