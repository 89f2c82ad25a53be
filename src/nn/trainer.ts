// Minimises a loss over batches, and keeps the weights that did best on rows that it did not learn from.
import { type Device, grad, jit, makeJaxpr, type numpy as np, tree } from "@jax-js/jax";
import type { Random, SeededRandom } from "../core/random.ts";
import type { Tensor } from "../tensor/program.ts";
import { beforeFirstPass, nextBatch, type Split } from "./batches.ts";
import {
  type Checkpoint,
  decodeSnapshot,
  digest,
  encodeSnapshot,
  type Identity,
  type Progress,
  type Snapshot,
  type Trained,
} from "./checkpoint.ts";
import { type AdamState, adamStep, averageStep, clipByGlobalNorm, rateAt, shareAt } from "./optimiser.ts";
import type { Parameter } from "./parameter.ts";
import { checkSchedule, type Schedule } from "./schedule.ts";
import { pickRows, tensor, toDevice, toHost } from "./tensors.ts";

/** The most rows that are validated at once, which bounds the device's memory. */
const CHUNK = 4096;

/** A mean over rows. `batch` has those rows of each tensor of the data. It consumes both lists. */
export type Loss = (weights: np.Array[], batch: np.Array[]) => np.Array;

/**
 * Tensors with an example at each place on their first axis, or what makes a batch of them. Only a batch to learn
 * from gets `random`, and without it the same rows must give the same batch.
 */
export type Data = Tensor[] | ((rows: readonly number[], random?: Random) => Tensor[]);

export interface Objective {
  data: Data;
  /** On the scale of a negative log-likelihood, since the priors are weighed against it. */
  loss: Loss;
  /** What held-out rows are judged by. Less is better. */
  score: Loss;
}

export interface TrainingSession {
  readonly device: Device;
  readonly random: SeededRandom;
  /** Hears of steps that were taken or spared. It stops the run by throwing. */
  advance(steps: number): Promise<void>;
}

/** What a run keeps on the device. There are no averages unless the schedule asks for them. */
type State = { adam: AdamState[]; averages: np.Array[] };

/** Compiles an objective once, for any number of runs. Dispose of it after the last. */
export class Trainer {
  readonly #objective: Objective;
  readonly #session: TrainingSession;
  readonly #step;
  readonly #score;
  readonly #average = jit(averageStep);

  constructor(objective: Objective, session: TrainingSession) {
    this.#objective = objective;
    this.#session = session;
    this.#score = jit(objective.score);
    this.#step = jit(
      (adam: AdamState[], decays: np.Array[], batch: np.Array[], [rate, limit]: np.Array[]) => {
        const gradients = grad(objective.loss)(weightsOf(adam), batch).map((gradient, i) =>
          gradient.add(adam[i][0].ref.mul(decays[i])),
        );
        const clipped = limit ? clipByGlobalNorm(gradients, limit) : gradients;
        const next = adam.map((state, i) => adamStep(state, clipped[i], rate.ref));
        rate.dispose();
        return next;
      },
    );
  }

  /** With a checkpoint, it goes on from what that holds. If that is a finished run, it takes no step. */
  async run(
    parameters: readonly Parameter[],
    split: Split,
    given: Schedule,
    checkpoint?: Checkpoint,
  ): Promise<Trained> {
    const { random } = this.#session;
    const schedule = checkSchedule(given);
    const { steps, checks, patience } = schedule;
    let snapshot = this.#start(parameters, split, schedule);
    const identity = checkpoint && (await this.#identify(parameters, split, schedule, snapshot));
    const saved = await checkpoint?.read();
    if (identity && saved) snapshot = await decodeSnapshot(saved, identity);

    const { progress } = snapshot;
    random.restore(snapshot.random);
    const state = this.#stateOf(snapshot.tensors, parameters.length);
    // The loss is a mean, so each row bears its share of the prior.
    const decays = parameters.map(({ precision }) => this.#place(precision).div(split.training.length));
    try {
      let reported = 0;
      while (progress.checks < checks && progress.stale < patience) {
        const nextCheck = Math.ceil((steps * (progress.checks + 1)) / checks);
        const until = Math.min(nextCheck, progress.step + (checkpoint?.every ?? Infinity));
        while (progress.step < until) await this.#takeStep(state, progress, decays, schedule);
        if (progress.step === nextCheck) await this.#validate(state, progress, split.validation);
        if (identity) {
          const tensors = await Promise.all(tree.ref([...state.adam.flat(), ...state.averages]).map(toHost));
          await checkpoint.write(
            await encodeSnapshot({ progress, random: random.save(), tensors }, identity),
          );
        }
        await this.#session.advance(progress.step - reported);
        reported = progress.step;
      }
      await this.#session.advance(steps - reported);
      return progress.best;
    } finally {
      tree.dispose([state, decays]);
    }
  }

  dispose(): void {
    for (const compiled of [this.#step, this.#score, this.#average]) compiled.dispose();
  }

  #start(
    parameters: readonly Parameter[],
    { training, validation }: Split,
    { averaging }: Schedule,
  ): Snapshot {
    if (training.length === 0 || validation.length === 0)
      throw new RangeError("A run needs rows to learn from, and rows to judge by.");
    const { random } = this.#session;
    const weights = parameters.map(({ start }) => start(random));
    const adam = weights.flatMap((own) => [own, tensor(own.shape), tensor(own.shape)]);
    const best = { weights: [], score: Infinity };
    return {
      progress: { step: 0, checks: 0, stale: 0, best, pass: beforeFirstPass(training) },
      random: random.save(),
      tensors: averaging ? [...adam, ...weights] : adam,
    };
  }

  #stateOf(tensors: readonly Tensor[], count: number): State {
    const arrays = tensors.map((own) => this.#place(own));
    const adam = Array.from({ length: count }, () => arrays.splice(0, 3) as AdamState);
    return { adam, averages: arrays };
  }

  async #takeStep(state: State, progress: Progress, decays: np.Array[], schedule: Schedule): Promise<void> {
    const { steps, batchSize, rate, clipNorm, averaging } = schedule;
    const { random } = this.#session;
    const step = ++progress.step;
    const batch = this.#batch(nextBatch(progress.pass, batchSize, random), random);
    const scalars = [rateAt(step, steps, rate), ...(clipNorm ? [clipNorm] : [])].map((own) =>
      this.#scalar(own),
    );
    state.adam = this.#step(state.adam, tree.ref(decays), batch, scalars);
    if (averaging)
      state.averages = this.#average(
        state.averages,
        weightsOf(state.adam),
        this.#scalar(shareAt(step, averaging)),
      );
    // A compiled function is run whole as soon as any of its results is wanted.
    await (state.averages[0] ?? state.adam[0][0]).blockUntilReady();
  }

  async #validate({ adam, averages }: State, progress: Progress, rows: readonly number[]): Promise<void> {
    const judged = (): np.Array[] => (averages.length > 0 ? tree.ref(averages) : weightsOf(adam));
    let sum = 0;
    for (const chunk of chunksOf(rows)) {
      const batch = this.#batch(chunk);
      const [mean] = await this.#score(judged(), batch).data();
      sum += mean * chunk.length;
    }
    const score = sum / rows.length;
    progress.checks++;
    progress.stale = score < progress.best.score ? 0 : progress.stale + 1;
    if (progress.stale === 0) progress.best = { weights: await Promise.all(judged().map(toHost)), score };
  }

  /** A network is known by the operations that its loss and its score trace to, whatever code wrote them. */
  async #identify(
    parameters: readonly Parameter[],
    split: Split,
    schedule: Schedule,
    start: Snapshot,
  ): Promise<Identity> {
    const { data, loss, score } = this.#objective;
    const precisions = parameters.map(({ precision }) => precision);
    const args: Parameters<Loss> = [
      precisions.map((own) => this.#place(own)),
      this.#batch(split.validation.slice(0, 2)),
    ];
    const traces = [loss, score].map((traced) => makeJaxpr(traced)(...args).jaxpr);
    tree.dispose(args);
    const constants = await Promise.all(traces.flatMap(({ consts }) => consts as np.Array[]).map(toHost));

    function* inputs(): Generator<Tensor> {
      yield* [...start.tensors, ...precisions];
      for (const chunk of chunksOf([...split.training, ...split.validation])) yield* batchOf(data, chunk);
    }
    return {
      network: await digest(traces.map(String), constants),
      run: await digest([split, schedule, start.random, this.#session.device], inputs()),
    };
  }

  #batch(rows: readonly number[], random?: Random): np.Array[] {
    return batchOf(this.#objective.data, rows, random).map((own) => this.#place(own));
  }

  #scalar(value: number): np.Array {
    return this.#place(tensor([], () => value));
  }

  #place(values: Tensor): np.Array {
    return toDevice(values, this.#session.device);
  }
}

function batchOf(data: Data, rows: readonly number[], random?: Random): Tensor[] {
  return Array.isArray(data) ? data.map((whole) => pickRows(whole, rows)) : data(rows, random);
}

function* chunksOf(rows: readonly number[]): Generator<number[]> {
  for (let at = 0; at < rows.length; at += CHUNK) yield rows.slice(at, at + CHUNK);
}

function weightsOf(adam: AdamState[]): np.Array[] {
  return adam.map(([weights]) => weights.ref);
}
