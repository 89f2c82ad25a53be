import type { Job as Claim, JobResult, PgBoss } from "pg-boss";
import { sha256 } from "../bundle/version.ts";
import { ElsewiseError } from "../core/errors.ts";
import { RELEASE } from "../core/release.ts";
import { DatabaseFull } from "./database.ts";
import type { Monitor } from "./monitor.ts";
import { type Input, type Outcome, type Output, QUEUE, type Queue } from "./queue.ts";
import type { Ending } from "./runner/messages.ts";
import { Runner } from "./runner/runner.ts";
import type { PoolSettings } from "./settings.ts";
import type { SqlStore } from "./sql-store.ts";

/** A new job wakes the workers by itself. Polling finds those that have come back for another attempt. */
const POLL_SECONDS = 2;
/** The heartbeat is also how a worker learns that its job was cancelled. */
const BEAT_SECONDS = 1;
const STOPPING = "The pool is stopping.";

/** Fails a job for good, since another attempt would end the same way. */
class OverLimit extends Error {
  get outcome(): Outcome {
    return { error: { code: "limit-exceeded", field: "", detail: this.message } };
  }
}

export interface Workplace {
  settings: PoolSettings;
  queue: Queue;
  store: SqlStore;
  monitor: Monitor;
}

/**
 * Takes jobs from the queue, one at a time. pg-boss accepts an outcome only from the attempt that still holds the job,
 * so however often a job is started, it ends once.
 */
export class Worker {
  readonly #place: Workplace;
  readonly #runner: Runner;
  #isStopped = false;
  #current?: AbortController;

  constructor(place: Workplace) {
    this.#place = place;
    this.#runner = new Runner(place.settings);
  }

  /** Fails now if no job could ever run, as when a GPU is demanded and there is none. */
  async prepare(): Promise<void> {
    const failure = await this.#runner.start();
    if (!failure) return;
    const { error } = await this.#outcomeOf(failure);
    throw new ElsewiseError("not-configured", "", error?.detail ?? "");
  }

  async join(boss: PgBoss): Promise<void> {
    const options = {
      perJobResults: true,
      pollingIntervalSeconds: POLL_SECONDS,
      notifyPollingIntervalSeconds: POLL_SECONDS,
      heartbeatRefreshSeconds: BEAT_SECONDS,
    } as const;
    const id: string = await boss.work(QUEUE, options, async ([claim]) => {
      try {
        return await this.#work(claim);
      } catch (error) {
        if (this.#isStopped) await this.#place.queue.refund(claim);
        throw error;
      } finally {
        // Having found a job, look for the next at once.
        boss.notifyWorker(id);
      }
    });
  }

  /** Hands back the job that it has, and any that is on its way to it, at no cost to their attempts. */
  stop(): void {
    this.#isStopped = true;
    this.#current?.abort(new Error(STOPPING));
    this.#runner.stop();
  }

  /** What is thrown here sends the job back to the queue. A dead letter fails it for good. */
  async #work(claim: Claim<unknown>): Promise<JobResult<Output>[]> {
    const input = await this.#place.queue.begin(claim);
    const finish = this.#place.monitor.attempt(claim.id, input);
    try {
      const outcome = await this.#attempt(claim, input);
      finish(outcome.error ? "failed" : "done", { code: outcome.error?.code, device: outcome.device });
      const status = outcome.error ? "deadletter" : "completed";
      return [{ id: claim.id, status, output: { outcome: JSON.stringify(outcome) } }];
    } catch (error) {
      const { cause, message } = error as Error;
      finish("interrupted", { cause: typeof cause === "string" ? cause : message });
      throw error;
    }
  }

  async #attempt(claim: Claim<unknown>, input: Input): Promise<Outcome> {
    if (this.#isStopped) throw new Error(STOPPING);
    const { settings, queue, store, monitor } = this.#place;
    const current = new AbortController();
    this.#current = current;
    const signal = AbortSignal.any([claim.signal, current.signal]);
    const timer = setTimeout(
      () => current.abort(overLimit(`time limit of ${settings.timeLimit} seconds`, "--time-limit")),
      1000 * settings.timeLimit,
    );
    let resultBytes = 0;
    try {
      const ending = await this.#runner.run({
        input,
        readBundle: () => store.readBundle(input.version ?? ""),
        async storePiece(piece) {
          resultBytes += piece.bytes;
          if (resultBytes > settings.resultLimit * 2 ** 20)
            throw overLimit(`limit of ${settings.resultLimit} MiB on a result`, "--result-limit");
          await queue.pieces.put(claim, piece, signal);
        },
        onProgress: (share) => queue.advance(claim.id, share).catch((error) => monitor.trouble(error)),
        signal,
      });
      return await this.#outcomeOf(ending ?? { type: "crashed", cause: STOPPING });
    } catch (error) {
      if (error instanceof OverLimit) return error.outcome;
      if (!(error instanceof DatabaseFull)) throw error;
      monitor.trouble(error);
      const advice = "Make the job smaller, or give the database more room.";
      return new OverLimit(`The pool's database has no room for the result. ${advice}`).outcome;
    } finally {
      clearTimeout(timer);
    }
  }

  async #outcomeOf(ending: Ending): Promise<Outcome> {
    const { settings, store } = this.#place;
    if (ending.type === "crashed") throw new Error(ending.cause);
    if (ending.type === "out-of-memory")
      return overLimit(`memory limit of ${settings.memoryLimit} MiB`, "--memory-limit").outcome;
    if (ending.type === "refused")
      return { error: { code: ending.code, field: ending.field, detail: ending.detail } };
    const { result, device, warnings } = ending;
    const facts = { engine: RELEASE, device, ...(warnings.length > 0 && { warnings }) };
    if (typeof result === "string") return { result: JSON.parse(result), ...facts };
    if (!(result instanceof Uint8Array)) return { layout: result, ...facts };
    const bundle = await sha256(result);
    await store.putBundle(bundle, result);
    return { result: { bundle }, ...facts };
  }
}

function overLimit(limit: string, flag: string): OverLimit {
  return new OverLimit(
    `The job passed the pool's ${limit}. Make it smaller, or start the pool with a higher ${flag}.`,
  );
}
