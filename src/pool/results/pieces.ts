// A long result is JSON text in pieces, so that no statement, message or string has to hold it. A batch's piece is a run
// of whole rows with commas between them, and so also a page. Any other result is cut wherever a piece is full.
import { gzipSync } from "node:zlib";
import { ElsewiseError } from "../../core/errors.ts";

/** A result of up to this length stays whole, in its job's outcome. */
export const PIECE_BYTES = 2 ** 20;

export interface Piece {
  place: number;
  firstRow: number;
  /** Its length before it was compressed. */
  bytes: number;
  /** In gzip. */
  content: Uint8Array;
}

/** What a job's outcome says of a result that is in pieces. */
export interface Layout {
  pieces: number;
  /** Of the result's JSON. */
  bytes: number;
  /** Of a batch. Any other result has 0. */
  rows: number;
}

/** The text that makes a result's JSON of its pieces. */
export function frameOf({ rows }: Layout): Record<"open" | "between" | "close", string> {
  return rows > 0
    ? { open: '{"results":[', between: ",", close: "]}" }
    : { open: "", between: "", close: "" };
}

/** The rows' JSON, in runs that fill a piece. A row that is longer than a piece is a run by itself. */
export function* runsOf(rows: readonly unknown[]): Generator<string[]> {
  let run: string[] = [];
  let bytes = 0;
  for (const row of rows) {
    const text = jsonOf(row);
    const length = Buffer.byteLength(text) + 1;
    if (run.length > 0 && bytes + length > PIECE_BYTES) {
      yield run;
      [run, bytes] = [[], 0];
    }
    run.push(text);
    bytes += length;
  }
  if (run.length > 0) yield run;
}

function jsonOf(answer: unknown): string {
  try {
    return JSON.stringify(answer);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "One answer is too long to be written as JSON, at over 500 MB. Make the job smaller.";
    throw new ElsewiseError("limit-exceeded", "", message);
  }
}

/** Cuts one result into pieces as it is made. It sends none until the result has turned out to be long. */
export class Cutter {
  readonly #send: (piece: Piece) => Promise<void>;
  readonly #layout: Layout = { pieces: 0, bytes: 0, rows: 0 };
  readonly #held: (Omit<Piece, "content"> & { text: Buffer })[] = [];

  constructor(send: (piece: Piece) => Promise<void>) {
    this.#send = send;
  }

  /** The next rows of a batch. */
  async addRows(rows: readonly unknown[]): Promise<void> {
    for (const run of runsOf(rows)) await this.#add(Buffer.from(run.join(",")), run.length);
  }

  /** The whole of a result that is not a batch's. */
  async addWhole(result: unknown): Promise<void> {
    const text = Buffer.from(jsonOf(result));
    for (let at = 0; at < text.length; at += PIECE_BYTES)
      await this.#add(text.subarray(at, at + PIECE_BYTES), 0);
  }

  /** A short result's JSON, or a long one's layout. */
  end(): string | Layout {
    if (this.#bytes > PIECE_BYTES) return { ...this.#layout, bytes: this.#bytes };
    const { open, between, close } = frameOf(this.#layout);
    return open + this.#held.map(({ text }) => text).join(between) + close;
  }

  get #bytes(): number {
    const { open, between, close } = frameOf(this.#layout);
    return open.length + this.#layout.bytes + (this.#layout.pieces - 1) * between.length + close.length;
  }

  async #add(text: Buffer, rows: number): Promise<void> {
    const layout = this.#layout;
    this.#held.push({ place: layout.pieces++, firstRow: layout.rows, bytes: text.length, text });
    layout.bytes += text.length;
    layout.rows += rows;
    if (this.#bytes <= PIECE_BYTES) return;
    for (const { text: plain, ...piece } of this.#held.splice(0))
      await this.#send({ ...piece, content: gzipSync(plain, { level: 1 }) });
  }
}
