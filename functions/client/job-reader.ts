import { ElsewiseError, type ErrorCode } from "../../src/core/errors.ts";
import type { Job, ResultPage } from "../protocol/job.ts";
import { type Connection, type Sending, segment } from "./connection.ts";
import { patiently, pause } from "./patience.ts";
import type { ReadOptions, WaitOptions } from "./types.ts";

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 2000;

/** Asks after jobs. Every error names its job, since a caller of `ask` has no other way back to it. */
export class JobReader {
  readonly #connection: Connection;
  readonly #mostBytes: number;

  /** A result of more than `mostBytes` is never fetched whole. */
  constructor(connection: Connection, mostBytes: number) {
    this.#connection = connection;
    this.#mostBytes = mostBytes;
  }

  get(id: string, options?: ReadOptions): Promise<Job> {
    return naming(id, async () => this.#complete(await this.#briefly("GET", id, options), options));
  }

  cancel(id: string): Promise<Job> {
    return naming(id, async () => this.#complete(await this.#briefly("DELETE", id)));
  }

  /** A key that has been used before gives its job, which may be done. */
  async submit(sending: Sending): Promise<Job> {
    const job = await this.#connection.json<Job>("POST", "v1/jobs", { ...sending, brief: true });
    return naming(job.id, () => this.#complete(job, { signal: sending.signal }));
  }

  wait(id: string, options: WaitOptions = {}): Promise<Job> {
    const { signal, onProgress } = options;
    const poll = async (): Promise<Job> => this.#complete(await this.#briefly("GET", id, options), options);
    return naming(id, async () => {
      for (let delay = FIRST_PAUSE_MS; ; delay = Math.min(1.5 * delay, LONGEST_PAUSE_MS)) {
        const job = await patiently(poll, signal);
        onProgress?.(job);
        if (job.state !== "queued" && job.state !== "running") return job;
        await pause(delay, signal);
      }
    });
  }

  /** The job once it is done, with its result. Any other end is an error. */
  async finish(accepted: Job, { signal, onProgress }: WaitOptions): Promise<Job> {
    onProgress?.(accepted);
    const job = await this.wait(accepted.id, { signal, onProgress });
    if (job.result !== undefined) return job;
    throw named(job.id, this.#whyNoResult(job));
  }

  page(id: string, from?: number): Promise<ResultPage> {
    const read = (): Promise<ResultPage> =>
      this.#connection.json("GET", `${pathOf(id)}/results`, { query: { from } });
    return naming(id, () => patiently(read));
  }

  #briefly(method: string, id: string, { signal }: ReadOptions = {}): Promise<Job> {
    return this.#connection.json(method, pathOf(id), { signal, brief: true });
  }

  async #complete(job: Job, { signal, brief }: ReadOptions = {}): Promise<Job> {
    const { id, result, resultBytes = Infinity } = job;
    if (brief || result !== undefined || resultBytes > this.#mostBytes) return job;
    return this.#connection.json("GET", pathOf(id), { signal });
  }

  #whyNoResult({ state, error, resultBytes }: Job): ElsewiseError {
    if (error) return new ElsewiseError(error.code as ErrorCode, error.field, error.detail);
    if (state === "cancelled") return new ElsewiseError("cancelled", "", "The job was cancelled.");
    if (resultBytes === undefined)
      return new ElsewiseError("forbidden", "authorization", "The result needs the admin token.");
    const message = `The result has ${resultBytes} bytes, and at most ${this.#mostBytes} are given at once. Read it with results(id), or stream GET /v1/jobs/{id}.`;
    return new ElsewiseError("limit-exceeded", "", message);
  }
}

function pathOf(id: string): string {
  return `v1/jobs/${segment(id)}`;
}

/** A signal's reason, and what a callback throws, are the caller's own objects, and pass as they are. */
async function naming<Result>(id: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof ElsewiseError ? named(id, error) : error;
  }
}

function named(job: string, { code, field, message }: ElsewiseError): ElsewiseError {
  const text = message.includes(job) ? message : `${message} This is job ${job}.`;
  return Object.assign(new ElsewiseError(code, field, text), { job });
}
