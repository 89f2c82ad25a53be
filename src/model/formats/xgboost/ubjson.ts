// Universal Binary JSON (ubjson.org), XGBoost's default format since 2.1. It holds the same document as the JSON.
import { viewOf } from "../../../core/view-of.ts";
import { damaged } from "./file.ts";

type Reader = [size: number, read: (view: DataView, at: number) => number];

/** By marker. Numbers are big-endian. XGBoost adds the unsigned `u`, `m` and `M` to the standard's. */
const NUMBERS = new Map<string, Reader>([
  ["i", [1, (view, at) => view.getInt8(at)]],
  ["U", [1, (view, at) => view.getUint8(at)]],
  ["I", [2, (view, at) => view.getInt16(at)]],
  ["u", [2, (view, at) => view.getUint16(at)]],
  ["l", [4, (view, at) => view.getInt32(at)]],
  ["m", [4, (view, at) => view.getUint32(at)]],
  ["L", [8, (view, at) => Number(view.getBigInt64(at))]],
  ["M", [8, (view, at) => Number(view.getBigUint64(at))]],
  ["d", [4, (view, at) => view.getFloat32(at)]],
  ["D", [8, (view, at) => view.getFloat64(at)]],
]);

/** A model nests about ten deep. */
const MAX_NESTING = 32;

/** Whether a file starts as an object whose first key has a binary length. `head` has a character for each byte. */
export function isUbjson(head: string): boolean {
  return head.startsWith("{L\0") || (/^\{[iU]/.test(head) && head[2] < " ");
}

export function parseUbjson(bytes: Uint8Array): unknown {
  return new Parser(bytes).value(0);
}

class Parser {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #decoder = new TextDecoder();
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }

  value(depth: number): unknown {
    if (depth > MAX_NESTING) throw damaged(`it nests more than ${MAX_NESTING} deep`);
    const marker = this.#marker();
    switch (marker) {
      case "{":
        return this.#object(depth + 1);
      case "[":
        return this.#array(depth + 1);
      case "S":
        return this.#text();
      case "Z":
        return null;
      case "T":
      case "F":
        return marker === "T";
      default:
        return this.#number(this.#readerOf(marker));
    }
  }

  #object(depth: number): object {
    const entries: [string, unknown][] = [];
    while (!this.#accept("}")) entries.push([this.#text(), this.value(depth)]);
    return Object.fromEntries(entries);
  }

  #array(depth: number): unknown[] {
    const type = this.#accept("$") ? this.#readerOf(this.#marker()) : undefined;
    const count = this.#accept("#") ? this.#length() : undefined;
    const items: unknown[] = [];
    while (count === undefined ? !this.#accept("]") : items.length < count) {
      items.push(type ? this.#number(type) : this.value(depth));
    }
    return items;
  }

  #text(): string {
    const start = this.#advance(this.#length());
    return this.#decoder.decode(this.#bytes.subarray(start, this.#at));
  }

  #length(): number {
    const length = this.#number(this.#readerOf(this.#marker()));
    if (Number.isInteger(length) && length >= 0) return length;
    throw damaged(`it has ${length} for a length, before byte ${this.#at}`);
  }

  #number([size, read]: Reader): number {
    return read(this.#view, this.#advance(size));
  }

  #readerOf(marker: string): Reader {
    const reader = NUMBERS.get(marker);
    if (reader) return reader;
    throw damaged(`byte ${this.#at - 1} is not a type that UBJSON allows there`);
  }

  #marker(): string {
    return String.fromCharCode(this.#bytes[this.#advance(1)]);
  }

  #accept(marker: string): boolean {
    const found = this.#bytes[this.#at] === marker.charCodeAt(0);
    if (found) this.#at++;
    return found;
  }

  /** Moves past some bytes, and gives where they start. */
  #advance(size: number): number {
    if (size > this.#bytes.length - this.#at) throw damaged("it is cut off");
    this.#at += size;
    return this.#at - size;
  }
}
