// Text files as people save them: with or without a byte-order mark, in UTF-8, UTF-16 or Windows-1252.
import { ElsewiseError, type ErrorCode } from "../core/errors.ts";
import { findJsonFault } from "./json-fault.ts";

/** A file's text or bytes. */
export type Source = string | Uint8Array | ArrayBuffer;

/** Bytes that may be fetched a piece at a time, as from a file that is too large to hold. */
export interface Bytes {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

export interface Chunks extends Iterable<string> {
  /** Set where the encoding is in doubt. It goes on from the file's name, and says how the file was read. */
  doubt?: string;
}

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** Small enough that a piece, and the cells cut from it, die young. */
const CHUNK_SIZE = 1 << 16;

/** What Windows-1252 puts at 0x80 to 0x9f. Some releases of Node decode that range as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A file's text, without its byte-order mark. */
export function decodeText(source: Source): string {
  return Array.from(textChunks(source)).join("");
}

/**
 * A file's text in pieces, so that a large one is never held whole. It can be iterated more than once.
 * A file of far more than `mostRows` lines is about to be refused, so it is not read through to find its encoding.
 */
export function textChunks(source: Source | Bytes, mostRows = Infinity): Chunks {
  if (typeof source === "string") return { [Symbol.iterator]: () => sliceText(source) };
  const bytes = "subarray" in source ? source : new Uint8Array(source);
  const marked = markedEncoding(bytes.subarray(0, 1024));
  const { encoding, doubt } = marked ? { encoding: marked } : guessEncoding(bytes, 2 * mostRows);
  return { [Symbol.iterator]: () => decodeBytes(bytes, encoding), doubt };
}

/** Parses a JSON file. `field` is what the error of a malformed one calls it, such as "features". */
export function parseJson(source: Source, code: ErrorCode, field: string): unknown {
  const text = decodeText(source);
  try {
    return JSON.parse(text);
  } catch {
    throw new ElsewiseError(code, field, `The ${field} file is not valid JSON: ${findJsonFault(text)}`);
  }
}

function* sliceText(text: string): Generator<string> {
  for (let at = text.startsWith("\ufeff") ? 1 : 0; at < text.length; at += CHUNK_SIZE) {
    yield text.slice(at, at + CHUNK_SIZE);
  }
}

function* decodeBytes(bytes: Bytes, encoding: Encoding): Generator<string> {
  const decoder = new TextDecoder(encoding);
  const legacy = encoding === "windows-1252";
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) {
    const end = at + CHUNK_SIZE;
    const text = decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length });
    yield legacy ? text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]) : text;
  }
}

function markedEncoding(head: Uint8Array): Encoding | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return "utf-8";
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";

  // With no mark, UTF-16 shows in the zero half of each digit and separator.
  const [even, odd] = [0, 1].map((side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(even - odd) > head.length / 8) return odd > even ? "utf-16le" : "utf-16be";
  return undefined;
}

/** Text in a code page seldom decodes as UTF-8, so more good letters than faults mean UTF-8 with damage. */
function guessEncoding(bytes: Bytes, mostLines: number): { encoding: Encoding; doubt?: string } {
  let [letters, faults, lines] = [0, 0, 0];
  for (const text of decodeBytes(bytes, "utf-8")) {
    const beyondAscii = text.replace(/[^\x80-\uffff]+/g, "");
    const valid = beyondAscii.replaceAll("\ufffd", "").length;
    letters += valid;
    faults += beyondAscii.length - valid;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
    if (lines > mostLines) break;
  }
  if (faults === 0) return { encoding: "utf-8" };
  if (letters > faults)
    return { encoding: "utf-8", doubt: "has a few bytes that are not UTF-8, each read as \ufffd" };
  return { encoding: "windows-1252", doubt: "is not in UTF-8, and was read as Windows-1252" };
}
