import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Session } from "../../../../fit/session.ts";
import type { Problem, Searcher } from "../kernel.ts";
import { type Result, runTrial, type Trial } from "../trials.ts";

/** Threads start once this much work is done or in sight. A first few trials say little, since V8 is warming up. */
const WORTH_THREADS_MS = 500;
const WARM_UP_MS = 60;
/** Progress is reported, and the signal heeded, about this often. */
const BATCH_MS = 30;
/** Each thread has two copies of the table. By default there are no more than this many bytes of them. */
const MOST_BYTES = 2e9;

/**
 * Runs trials on the calling thread, and then on others if the fit proves long. The clock decides only where a trial
 * runs, and so has no bearing on any result. Close it after the last.
 */
export class ThreadPool {
  readonly #problem: Problem;
  readonly #searcher: Searcher;
  readonly #session: Session;
  readonly #threadCount: number;
  #threads: Thread[] = [];
  #spentMs = 0;

  constructor(problem: Problem, searcher: Searcher, session: Session, threadCount = defaultThreads(problem)) {
    this.#problem = problem;
    this.#searcher = searcher;
    this.#session = session;
    this.#threadCount = threadCount;
  }

  /** Each trial is one step of the session. */
  async run(trials: readonly Trial[]): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    let trialMs = BATCH_MS;
    const runBatch = async (run: (batch: Trial[]) => Result[] | Promise<Result[]>): Promise<void> => {
      const share = Math.ceil((trials.length - next) / Math.max(1, 2 * this.#threads.length));
      const [first, start] = [next, performance.now()];
      next += Math.min(share, Math.ceil(BATCH_MS / trialMs));
      const done = await run(trials.slice(first, next));
      for (const [i, result] of done.entries()) results[first + i] = result;
      trialMs = (performance.now() - start) / done.length;
      this.#spentMs += trialMs * done.length;
      await this.#session.advance(done.length);
    };
    while (next < trials.length && this.#threads.length === 0) {
      await runBatch((batch) => batch.map((trial) => runTrial(this.#searcher, trial)));
      if (next < trials.length) this.#startThreadsFor(trialMs * (trials.length - next));
    }
    await Promise.all(
      this.#threads.map(async (thread) => {
        while (next < trials.length) await runBatch((batch) => thread.run(batch));
      }),
    );
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.stop()));
  }

  #startThreadsFor(aheadMs: number): void {
    if (this.#threadCount === 1 || this.#spentMs < WARM_UP_MS || this.#spentMs + aheadMs < WORTH_THREADS_MS)
      return;
    this.#threads = Array.from({ length: this.#threadCount }, () => new Thread(this.#problem));
  }
}

class Thread {
  readonly #worker: Worker;
  #waiting?: { resolve(results: Result[]): void; reject(error: Error): void };
  #failure?: Error;

  constructor(problem: Problem) {
    // The caller's own flags, such as --input-type, may not suit a file.
    const options = { workerData: problem, execArgv: [] };
    this.#worker = new Worker(createRequire(import.meta.url).resolve("#tree-thread"), options);
    this.#worker.on("message", (results: Result[]) => this.#waiting?.resolve(results));
    this.#worker.on("error", (error: Error) => this.#fail(error));
    this.#worker.on("exit", () => this.#fail(new Error("A thread of the search has stopped.")));
  }

  run(trials: Trial[]): Promise<Result[]> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(trials);
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
    });
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    this.#waiting?.reject(this.#failure);
  }
}

function defaultThreads({ table, terms }: Problem): number {
  const bytes = 2 * (table.cells.byteLength + table.values.byteLength + terms.values.byteLength);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(MOST_BYTES / bytes)));
}
