// A file with no name, for what is too long to hold in memory. However the command ends, nothing is left of it.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Shelf } from "../table/packed-list.ts";
import type { Bytes } from "../table/text.ts";
import { explainFailure } from "./failure.ts";

/** A table of up to this many bytes stays in memory. */
const HELD_BYTES = 16 * 2 ** 20;
const PIECE_BYTES = 2 ** 20;

export class Scratch implements Bytes {
  readonly #folder: string;
  #descriptor?: number;
  length = 0;

  constructor(folder = tmpdir()) {
    this.#folder = folder;
  }

  append(bytes: Uint8Array): void {
    try {
      this.#descriptor ??= openNameless(this.#folder);
      writeFileSync(this.#descriptor, bytes);
      this.length += bytes.length;
    } catch (error) {
      throw explainFailure("", `Cannot write a temporary file in "${this.#folder}"`, error);
    }
  }

  subarray(start: number, end: number): Uint8Array {
    return this.#descriptor === undefined
      ? new Uint8Array()
      : readPiece(this.#descriptor, start, Math.min(end, this.length));
  }

  /** Gives all that it holds, and then lets go of it. Each piece overwrites the last. */
  *drain(): Generator<Uint8Array> {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) return;
    const piece = new Uint8Array(PIECE_BYTES);
    for (let at = 0; at < this.length; at += PIECE_BYTES)
      yield piece.subarray(0, readSync(descriptor, piece, 0, PIECE_BYTES, at));
    closeSync(descriptor);
    [this.#descriptor, this.length] = [undefined, 0];
  }
}

/** Takes a table's blocks once it has outgrown memory. */
export function createShelf(heldBytes = HELD_BYTES): Shelf {
  const scratch = new Scratch();
  let held = 0;
  return (bytes) => {
    held += bytes.length;
    if (held <= heldBytes) return undefined;
    const start = scratch.length;
    scratch.append(bytes);
    return fetcher(scratch, start, scratch.length);
  };
}

/** A function of its own, since a closure would keep the block alive. */
function fetcher(scratch: Scratch, start: number, end: number): () => Uint8Array {
  return () => scratch.subarray(start, end);
}

/** All of a stream, which stays in memory if it is short. */
export async function spool(stream: AsyncIterable<Uint8Array>): Promise<Bytes> {
  const [scratch, held] = [new Scratch(), [] as Uint8Array[]];
  let length = 0;
  for await (const piece of stream) {
    held.push(piece);
    length += piece.length;
    if (length > HELD_BYTES) for (const own of held.splice(0)) scratch.append(own);
  }
  return length > HELD_BYTES ? scratch : Buffer.concat(held);
}

export function readPiece(descriptor: number, start: number, end: number): Uint8Array {
  const piece = new Uint8Array(Math.max(0, end - start));
  return piece.subarray(0, readSync(descriptor, piece, 0, piece.length, start));
}

function openNameless(folder: string): number {
  const path = join(folder, `.elsewise-${randomUUID()}.tmp`);
  const descriptor = openSync(path, "ax+", 0o600);
  unlinkSync(path);
  return descriptor;
}
