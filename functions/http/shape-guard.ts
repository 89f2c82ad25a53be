// Follows the brackets of a JSON text as its bytes arrive, so that a body that is too deep, or a batch that is too
// long, is refused before the rest is read. It judges nothing else: JSON.parse finds what is malformed.
import { ElsewiseError } from "../../src/core/errors.ts";
import { MAX_DEPTH } from "../limits.ts";

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = new TextEncoder().encode(
  '"\\,[]{}',
);
const BATCH_KEY = new TextEncoder().encode("instances");

export class ShapeGuard {
  readonly #mostInstances: number;
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  /** How much of `BATCH_KEY` the latest string has spelt, or -1 once it differs. */
  #matched = -1;
  /** The depth inside the batch's list, or 0 outside it. */
  #batchDepth = 0;
  #instances = 0;

  constructor(mostInstances: number) {
    this.#mostInstances = mostInstances;
  }

  scan(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at++) {
      if (this.#inString) this.#scanString(chunk[at]);
      else this.#scanStructure(chunk[at]);
    }
  }

  #scanString(byte: number): void {
    if (byte === QUOTE && !this.#isEscaped) this.#inString = false;
    else if (this.#matched >= 0) this.#matched = byte === BATCH_KEY[this.#matched] ? this.#matched + 1 : -1;
    this.#isEscaped = byte === BACKSLASH && !this.#isEscaped;
  }

  #scanStructure(byte: number): void {
    if (byte === QUOTE) {
      this.#inString = true;
      this.#matched = 0;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++this.#depth > MAX_DEPTH) throw tooDeep();
      if (byte === OPEN_LIST && this.#batchDepth === 0 && this.#matched === BATCH_KEY.length)
        [this.#batchDepth, this.#instances] = [this.#depth, 1];
      this.#matched = -1;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (this.#depth-- === this.#batchDepth) this.#batchDepth = 0;
    } else if (byte === COMMA) {
      this.#matched = -1;
      if (this.#batchDepth > 0 && this.#depth === this.#batchDepth)
        checkBatch(++this.#instances, this.#mostInstances);
    }
  }
}

export function checkBatch(instances: number, most: number): void {
  if (instances <= most) return;
  const message = `A batch on this route may have ${most} instances, and this has more. Split it, or send it as a job.`;
  throw new ElsewiseError("batch-too-large", "instances", message);
}

function tooDeep(): ElsewiseError {
  const message = `The body has lists and objects more than ${MAX_DEPTH} deep, which no request needs.`;
  return new ElsewiseError("limit-exceeded", "", message);
}
