import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { ElsewiseError } from "../../core/errors.ts";
import { type Database, DatabaseFull } from "../database.ts";
import type { Piece } from "./pieces.ts";

/** Together about as long as a silent worker keeps its job. */
const PAUSES_MS = [500, 1000, 2000, 4000, 8000];
/** Few enough for one statement to delete well within its time limit. */
const SWEPT_AT_ONCE = 200;

/** One attempt at a job, as pg-boss counts them. Each has pieces of its own, so one that was given up spoils no other. */
export interface AttemptId {
  id: string;
  retryCount: number;
}

/**
 * The pieces of long results. They count only once their attempt has ended its job. They travel as base64, since
 * PGlite's own conversion of bytes takes six times as long, on the thread that serves HTTP.
 */
export class PieceStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Waits out a short outage, which would otherwise cost the job all its work so far. */
  async put(attempt: AttemptId, piece: Piece, signal: AbortSignal): Promise<void> {
    const content = Buffer.from(piece.content).toString("base64");
    const write = (): Promise<unknown> =>
      this.#database.query(
        "INSERT INTO elsewise.pieces VALUES ($1, $2, $3, $4, decode($5, 'base64')) ON CONFLICT DO NOTHING",
        [attempt.id, attempt.retryCount, piece.place, piece.firstRow, content],
      );
    for (let retry = 0; ; retry++) {
      try {
        await write();
        return;
      } catch (error) {
        if (error instanceof DatabaseFull || retry === PAUSES_MS.length) throw error;
        await sleep(PAUSES_MS[retry], undefined, { signal });
      }
    }
  }

  async text(attempt: AttemptId, place: number): Promise<Buffer> {
    return (await this.#last(attempt, "place = $3", place)).text;
  }

  /** The piece that has this row of a batch. */
  around(attempt: AttemptId, row: number): Promise<{ firstRow: number; text: Buffer }> {
    return this.#last(attempt, "first_row <= $3", row);
  }

  /** Deletes the pieces of jobs that have gone, and of attempts that did not end well. Says whether there were any. */
  async sweep(queue: string): Promise<boolean> {
    const { length } = await this.#database.query(
      `DELETE FROM elsewise.pieces WHERE (job, attempt, place) IN (
         SELECT job, attempt, place FROM elsewise.pieces p WHERE NOT EXISTS (
           SELECT FROM pgboss.job q WHERE q.name = $1 AND q.id = p.job AND q.retry_count = p.attempt
           AND q.state IN ('active', 'completed'))
         LIMIT ${SWEPT_AT_ONCE}) RETURNING place`,
      [queue],
    );
    if (length === SWEPT_AT_ONCE) await this.sweep(queue);
    return length > 0;
  }

  async #last(
    { id, retryCount }: AttemptId,
    condition: string,
    value: number,
  ): Promise<{ firstRow: number; text: Buffer }> {
    const [found] = await this.#database.query<{ firstRow: number; content: string }>(
      `SELECT first_row AS "firstRow", encode(content, 'base64') AS content FROM elsewise.pieces
       WHERE job = $1 AND attempt = $2 AND ${condition} ORDER BY place DESC LIMIT 1`,
      [id, retryCount, value],
    );
    if (!found) throw new ElsewiseError("unknown-job", "id", `The job ${id} has just expired.`);
    return { firstRow: found.firstRow, text: await promisify(gunzip)(Buffer.from(found.content, "base64")) };
  }
}
