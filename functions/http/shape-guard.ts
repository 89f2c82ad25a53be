// Follows the brackets of a JSON text as its bytes arrive, so that a body that is too deep, or a batch that is too
// long, is refused before the rest is read. It judges nothing else: JSON.parse finds what is malformed.

import { ElsewiseError } from "../../src/core/errors.ts";
import { BATCH_KEYS, type BatchKey } from "../../src/engine/batch.ts";
import type { Task } from "../../src/library/task.ts";
import { MAX_DEPTH } from "../limits.ts";

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = new TextEncoder().encode(
  '"\\,[]{}',
);
const LONGEST_KEY = Math.max(...BATCH_KEYS.map(({ length }) => length));

export class ShapeGuard {
  readonly #mostRows: number;
  readonly #keys: readonly BatchKey[];
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  /** The start of the latest string, while that may be the key of a list. */
  #latest = "";
  /** The batch's list, while the text is inside it. */
  #batch?: { key: BatchKey; depth: number; size: number };

  /** A list under one of `keys` is a batch. */
  constructor(mostRows: number, keys: readonly BatchKey[]) {
    this.#mostRows = mostRows;
    this.#keys = keys;
  }

  scan(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at++) {
      if (this.#inString) this.#scanString(chunk[at]);
      else this.#scanStructure(chunk[at]);
    }
  }

  #scanString(byte: number): void {
    if (byte === QUOTE && !this.#isEscaped) this.#inString = false;
    else if (!this.#batch && this.#latest.length <= LONGEST_KEY) this.#latest += String.fromCharCode(byte);
    this.#isEscaped = byte === BACKSLASH && !this.#isEscaped;
  }

  #scanStructure(byte: number): void {
    if (byte === QUOTE) {
      this.#inString = true;
      this.#latest = "";
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++this.#depth > MAX_DEPTH) throw tooDeep();
      const key = byte === OPEN_LIST && this.#latest !== "" && this.#keys.find((own) => own === this.#latest);
      if (key) this.#batch = { key, depth: this.#depth, size: 1 };
      this.#latest = "";
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (this.#depth-- === this.#batch?.depth) this.#batch = undefined;
    } else if (byte === COMMA) {
      this.#latest = "";
      if (this.#depth !== this.#batch?.depth) return;
      this.#batch.size++;
      checkBatch(this.#batch, this.#mostRows);
    }
  }
}

export function checkBatch(batch: Task["batch"], most: number): void {
  if (!batch || batch.size <= most) return;
  const message = `A batch on this route may have ${most} ${batch.key}, and this has more. Split it, or send it as a job.`;
  throw new ElsewiseError("batch-too-large", batch.key, message);
}

function tooDeep(): ElsewiseError {
  const message = `The body has lists and objects more than ${MAX_DEPTH} deep, which no request needs.`;
  return new ElsewiseError("limit-exceeded", "", message);
}
