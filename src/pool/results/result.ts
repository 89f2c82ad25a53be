import type { ResultPage } from "../../../functions/protocol/job.ts";
import type { AttemptId, PieceStore } from "./piece-store.ts";
import { frameOf, type Layout, PIECE_BYTES, runsOf } from "./pieces.ts";

type Rows = ResultPage["results"];

/** A job's result, however it is kept. */
export interface Result {
  /** What its job shows of it: itself if it is short, and otherwise its length. */
  brief(): { result: unknown } | { resultBytes: number };
  json(): AsyncIterable<string | Uint8Array>;
  /** Nothing, unless it is a batch's. */
  page(from: number): Promise<ResultPage | undefined>;
}

/** Short results are kept whole, and so are the long ones of release 0.1.0. */
export function wholeResult(result: unknown): Result {
  return {
    brief() {
      const resultBytes = Buffer.byteLength(JSON.stringify(result));
      return resultBytes > PIECE_BYTES ? { resultBytes } : { result };
    },
    async *json() {
      yield JSON.stringify(result);
    },
    async page(from) {
      const { results } = result as { results?: Rows };
      if (!results) return undefined;
      const [run = []] = runsOf(results.slice(from));
      return pageOf(results.slice(from, from + run.length), from, results.length);
    },
  };
}

export function resultInPieces(store: PieceStore, attempt: AttemptId, layout: Layout): Result {
  return {
    brief: () => ({ resultBytes: layout.bytes }),
    async *json() {
      const { open, between, close } = frameOf(layout);
      for (let place = 0; place < layout.pieces; place++) {
        yield place === 0 ? open : between;
        yield await store.text(attempt, place);
      }
      yield close;
    },
    async page(from) {
      if (layout.rows === 0) return undefined;
      if (from >= layout.rows) return { results: [] };
      const { firstRow, text } = await store.around(attempt, from);
      const run: Rows = JSON.parse(`[${text}]`);
      return pageOf(run.slice(from - firstRow), from, layout.rows);
    },
  };
}

function pageOf(results: Rows, from: number, rows: number): ResultPage {
  const next = from + results.length;
  return next < rows ? { results, next } : { results };
}

/** An object's JSON, with the result as its last field. A piece is read only when the stream's reader wants it. */
export function streamWith(head: object, result: Result): ReadableStream<Uint8Array> {
  const parts = (async function* () {
    yield `${JSON.stringify(head).slice(0, -1)},"result":`;
    for await (const part of result.json()) if (part.length > 0) yield part;
    yield "}";
  })();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await parts.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? Buffer.from(value) : value);
    },
  });
}
