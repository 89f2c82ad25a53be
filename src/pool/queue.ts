// pg-boss keeps each job's state and its outcome. Its input and progress are in elsewise.jobs under the same id,
// since pg-boss copies a job's own data at every retry and reads it at every poll. For the same reason a long result
// is in elsewise.pieces, and the outcome has only its layout.
import { randomUUID } from "node:crypto";
import type { JobWithMetadata } from "pg-boss";
import * as z from "zod";
import type { Jobs, Submission } from "../../functions/jobs/jobs.ts";
import type { Located } from "../../functions/models/catalog.ts";
import type { Job, JobOperation, ResultPage } from "../../functions/protocol/job.ts";
import { sha256 } from "../bundle/version.ts";
import { ElsewiseError } from "../core/errors.ts";
import { checkOptions } from "../train/fit.ts";
import type { Database } from "./database.ts";
import { type AttemptId, PieceStore } from "./results/piece-store.ts";
import type { Layout } from "./results/pieces.ts";
import { type Result, resultInPieces, streamWith, wholeResult } from "./results/result.ts";
import type { SqlStore } from "./sql-store.ts";

export const QUEUE = "elsewise";
const RETRIES = 4;
const DAY = 86_400;
/** A worker that has been silent for this long is presumed dead, and its job goes back to the queue. */
const HEARTBEAT_SECONDS = 15;
/** An input is stored just before its job is queued, and must not be swept away in between. */
const ORPHAN_SECONDS = 5;

export const STATES = {
  created: "queued",
  retry: "queued",
  active: "running",
  completed: "done",
  failed: "failed",
  cancelled: "cancelled",
} as const;

export type Outcome = Pick<Job, "result" | "engine" | "device" | "warnings" | "error"> & { layout?: Layout };

/** An `Outcome` as JSON text. As jsonb it would lose the order of its keys, and could not hold every character. */
export interface Output {
  outcome?: string;
}

export interface Input {
  operation: JobOperation;
  version: string | null;
  /** JSON text. */
  request: string | null;
}

const refused = (error: string): z.ZodType => z.custom((value) => value === undefined, { error }).optional();

const FIT_FIELDS = {
  data: z.string(),
  onto: refused("is not for a job. Give the job a model or a bundle."),
  device: refused("is not for a job: the pool chooses it."),
};

export class Queue implements Jobs {
  readonly pieces: PieceStore;
  readonly #database: Database;
  readonly #store: SqlStore;
  readonly #keep: number;

  private constructor(database: Database, store: SqlStore, keep: number) {
    this.pieces = new PieceStore(database);
    this.#database = database;
    this.#store = store;
    this.#keep = keep;
  }

  static async open(database: Database, store: SqlStore, keep: number): Promise<Queue> {
    await database.use((boss) => boss.createQueue(QUEUE, { notify: true }));
    return new Queue(database, store, keep);
  }

  /** Both writes can be repeated, so a submission that was cut short is completed by sending it again. */
  async submit({ operation, request, bundle, restricted, idempotencyKey }: Submission): Promise<Job> {
    if (operation === "fit") checkOptions(request, FIT_FIELDS);
    if (bundle && (await this.#store.touch(bundle.version)) === undefined)
      await this.#store.putBundle(bundle.version, await bundle.read());
    const id = idempotencyKey === undefined ? randomUUID() : toUuid(await sha256(idempotencyKey));
    const text = JSON.stringify(request) ?? null;
    const digest = await sha256(`${operation} ${bundle?.version} ${text}`);
    const stored = await this.#database.query(
      `INSERT INTO elsewise.jobs AS j (id, operation, version, request, digest, restricted) VALUES ($1, $2, $3, $4, $5, $6)
       ON CONFLICT (id) DO UPDATE SET submitted = now() WHERE j.digest = $5 RETURNING id`,
      [id, operation, bundle?.version ?? null, text, digest, restricted],
    );
    if (stored.length === 0) {
      const message =
        "This key was used for another request, or for another version of the model. Use a new key.";
      throw new ElsewiseError("idempotency-conflict", "Idempotency-Key", message);
    }
    const isNew = await this.#database.use((boss) =>
      boss.send(QUEUE, null, {
        id,
        retryLimit: RETRIES,
        retryDelay: 1,
        heartbeatSeconds: HEARTBEAT_SECONDS,
        deleteAfterSeconds: this.#keep,
        // Workers keep the time limit themselves, and a job that is waiting must never be dropped.
        expireInSeconds: 14 * DAY,
        retentionSeconds: 3650 * DAY,
      }),
    );
    if (!isNew) return this.get(id);
    return { id, state: "queued", progress: 0, operation, version: bundle?.version, attempts: 0, restricted };
  }

  async get(id: string): Promise<Job> {
    const { job, result } = await this.#find(id);
    return { ...job, ...result?.brief() };
  }

  async stream(id: string): Promise<ReadableStream<Uint8Array>> {
    const { job, result } = await this.#findDone(id);
    return streamWith({ ...job, ...result.brief(), result: undefined }, result);
  }

  async page(id: string, from: number): Promise<ResultPage> {
    const page = await (await this.#findDone(id)).result.page(from);
    if (page) return page;
    const message = "Only a batch's result has pages. GET /v1/jobs/{id} gives this one.";
    throw new ElsewiseError("invalid-request", "id", message);
  }

  async cancel(id: string): Promise<Job> {
    await this.#database.use((boss) => boss.cancel(QUEUE, id));
    return this.get(id);
  }

  locateBundle(version: string): Promise<Located> {
    return this.#store.locateBundle(version);
  }

  putBundle(version: string, bundle: Uint8Array): Promise<void> {
    return this.#store.putBundle(version, bundle);
  }

  /** A job's input, for an attempt that starts from nothing. */
  async begin({ id, retryCount }: AttemptId): Promise<Input> {
    const [input] = await this.#database.query<Input>(
      `WITH cleared AS (DELETE FROM elsewise.pieces WHERE job = $1 AND attempt <= $2)
       UPDATE elsewise.jobs SET progress = 0 WHERE id = $1 RETURNING operation, version, request`,
      [id, retryCount],
    );
    return input;
  }

  /**
   * Gives a job one more attempt, in place of this one. pg-boss tells attempts apart by their count, so the limit goes
   * up, and the count never goes down.
   */
  async refund({ id, retryCount }: AttemptId): Promise<void> {
    await this.#database.query(
      `UPDATE pgboss.job SET retry_limit = retry_limit + 1
       WHERE name = $1 AND id = $2 AND state = 'active' AND retry_count = $3`,
      [QUEUE, id, retryCount],
    );
  }

  async advance(id: string, progress: number): Promise<void> {
    await this.#database.query("UPDATE elsewise.jobs SET progress = $2 WHERE id = $1", [id, progress]);
  }

  /** Deletes the inputs and results of the jobs that pg-boss has deleted, and then the bundles that only they held. */
  async sweep(): Promise<void> {
    const hadPieces = await this.pieces.sweep(QUEUE);
    const inputs = await this.#database.query(
      `DELETE FROM elsewise.jobs j WHERE submitted < now() - make_interval(secs => $2)
       AND NOT EXISTS (SELECT FROM pgboss.job q WHERE q.name = $1 AND q.id = j.id) RETURNING id`,
      [QUEUE, ORPHAN_SECONDS],
    );
    await this.#store.sweep(this.#keep);
    if (hadPieces || inputs.length > 0) await this.#database.reclaim("elsewise.pieces", "elsewise.jobs");
  }

  async #findDone(id: string): Promise<{ job: Job; result: Result }> {
    const { job, result } = await this.#find(id);
    if (result) return { job, result };
    throw new ElsewiseError("invalid-request", "id", `The job has no result: its state is ${job.state}.`);
  }

  async #find(id: string): Promise<{ job: Job; result?: Result }> {
    const [[queued], [row]] = await Promise.all([
      this.#database.use((boss) => boss.findJobs(QUEUE, { id })),
      this.#database.query<Omit<Input, "request"> & Pick<Job, "progress" | "restricted">>(
        "SELECT operation, version, progress, restricted FROM elsewise.jobs WHERE id = $1",
        [id],
      ),
    ]);
    if (!queued || !row) {
      const message = `There is no job ${id}. One that has ended is kept for ${this.#keep} seconds.`;
      throw new ElsewiseError("unknown-job", "id", message);
    }
    const state = STATES[queued.state];
    const attempts = queued.startedOn ? queued.retryCount + 1 : 0;
    const progress = state === "done" ? 1 : state === "queued" ? 0 : row.progress;
    const { operation, version, restricted } = row;
    const { result, layout, ...facts } = outcomeOf(queued, attempts);
    const job = {
      id,
      state,
      progress,
      operation,
      version: version ?? undefined,
      attempts,
      restricted,
      ...facts,
    };
    if (layout) return { job, result: resultInPieces(this.pieces, queued, layout) };
    return { job, result: result === undefined ? undefined : wholeResult(result) };
  }
}

function outcomeOf({ state, output }: JobWithMetadata<unknown>, attempts: number): Outcome {
  if (state !== "completed" && state !== "failed") return {};
  // With no outcome, pg-boss has kept the last attempt's error. Only the database's errors have a code.
  const { outcome, code }: Output & { code?: string } = output ?? {};
  if (outcome) return JSON.parse(outcome);
  const cause = code
    ? "the pool's database failed to give its input or keep its result"
    : "its worker stopped";
  const detail = `The job was started ${attempts} times, and the last time ${cause}. The pool's log has the cause.`;
  return { error: { code: "internal-error", field: "", detail } };
}

/** A UUID of version 8, the kind whose bits are its maker's to choose (RFC 9562). */
function toUuid(hex: string): string {
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}
