import type { Job as Claim, JobResult, PgBoss } from "pg-boss";
import { sha256 } from "../bundle/version.ts";
import { ElsewiseError } from "../core/errors.ts";
import { RELEASE } from "../core/release.ts";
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
    // Having found a job, look for the next at once.
    const id: string = await boss.work(QUEUE, options, ([claim]) =>
      this.#work(claim).finally(() => boss.notifyWorker(id)),
    );
  }

  stop(): void {
    this.#runner.stop();
  }

  /** What is thrown here sends the job back to the queue. A dead letter fails it for good. */
  async #work(claim: Claim<unknown>): Promise<JobResult<Output>[]> {
    const input = await this.#place.queue.begin(claim.id);
    const finish = this.#place.monitor.attempt(claim.id, input);
    try {
      const outcome = await this.#attempt(claim, input);
      finish(outcome.error ? "failed" : "done", { code: outcome.error?.code, device: outcome.device });
      const status = outcome.error ? "deadletter" : "completed";
      return [{ id: claim.id, status, output: { outcome: JSON.stringify(outcome) } }];
    } catch (error) {
      finish("interrupted", { cause: (error as Error).message });
      throw error;
    }
  }

  async #attempt({ id, signal }: Claim<unknown>, input: Input): Promise<Outcome> {
    const { settings, queue, store, monitor } = this.#place;
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), 1000 * settings.timeLimit);
    try {
      const ending = await this.#runner.run({
        input,
        readBundle: () => store.readBundle(input.version ?? ""),
        onProgress: (share) => queue.advance(id, share).catch((error) => monitor.trouble(error)),
        signal: AbortSignal.any([signal, limit.signal]),
      });
      return await this.#outcomeOf(ending ?? { type: "crashed", cause: "The pool is stopping." });
    } catch (error) {
      if (limit.signal.aborted)
        return overLimit(`time limit of ${settings.timeLimit} seconds`, "--time-limit");
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  async #outcomeOf(ending: Ending): Promise<Outcome> {
    const { settings, store } = this.#place;
    if (ending.type === "crashed") throw new Error(ending.cause);
    if (ending.type === "out-of-memory")
      return overLimit(`memory limit of ${settings.memoryLimit} MiB`, "--memory-limit");
    if (ending.type === "refused")
      return { error: { code: ending.code, field: ending.field, detail: ending.detail } };
    const { result, device, warnings } = ending;
    const facts = { engine: RELEASE, device, ...(warnings.length > 0 && { warnings }) };
    if (typeof result === "string") return { result: JSON.parse(result), ...facts };
    const bundle = await sha256(result);
    await store.putBundle(bundle, result);
    return { result: { bundle }, ...facts };
  }
}

function overLimit(limit: string, flag: string): Outcome {
  const detail = `The job passed the pool's ${limit}. Make it smaller, or start the pool with a higher ${flag}.`;
  return { error: { code: "limit-exceeded", field: "", detail } };
}
