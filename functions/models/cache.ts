import type { Engine } from "../../src/engine/engine.ts";
import { openEngine } from "../../src/library/bundles.ts";
import type { Pointer } from "./store.ts";

const POLL_MS = 2;
/** A load that has taken this long is presumed to have been cancelled with its request. */
const ABANDONED_MS = 10_000;
/** While it loads, a bundle is held as it arrived, as it was checked, and in the kernel. */
const COPIES = 3;
/** What a loaded bundle's names, maps and objects take beside its arrays. */
const OVERHEAD_BYTES = 64_000;

interface Loaded {
  engine: Engine;
  bytes: number;
}

/** Loaded bundles by version, up to a number of bytes. The one that was used longest ago goes first. */
export class EngineCache {
  readonly #capacity: number;
  readonly #loaded = new Map<string, Loaded>();
  readonly #loading = new Map<string, { bytes: number; since: number }>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Kernels grow as they work, so this is measured anew each time. */
  get bytes(): number {
    let sum = 0;
    for (const loaded of this.#loaded.values()) sum += weigh(loaded);
    return sum;
  }

  has(version: string): boolean {
    return this.#loaded.has(version);
  }

  /**
   * Requests that find a load under way poll for its end. They cannot await its promise: a Worker drops a request's
   * pending work when its caller hangs up, and they would wait for ever.
   */
  async get({ version, bytes }: Pointer, read: () => Promise<Uint8Array | ArrayBuffer>): Promise<Engine> {
    while (!this.#loaded.has(version) && this.#mustWait(version, bytes))
      await new Promise((resume) => setTimeout(resume, POLL_MS));
    const loaded = this.#loaded.get(version) ?? (await this.#load(version, bytes, read));
    this.#loaded.delete(version);
    this.#loaded.set(version, loaded);
    return loaded.engine;
  }

  /** Drops bundles until there is room for `room` more bytes. Those in use stay alive until their requests end. */
  trim(room = 0): void {
    let excess = this.bytes + room - this.#capacity;
    for (const [version, loaded] of this.#loaded) {
      if (excess <= 0) return;
      excess -= weigh(loaded);
      this.#loaded.delete(version);
    }
  }

  /** Whether this bundle is being loaded, or others are that would together be too much. */
  #mustWait(version: string, bytes: number): boolean {
    let arriving = 0;
    for (const [other, load] of this.#loading) {
      if (Date.now() - load.since > ABANDONED_MS) this.#loading.delete(other);
      else arriving += load.bytes;
    }
    return this.#loading.has(version) || (arriving > 0 && COPIES * (arriving + bytes) > this.#capacity);
  }

  async #load(
    version: string,
    bytes: number,
    read: () => Promise<Uint8Array | ArrayBuffer>,
  ): Promise<Loaded> {
    this.#loading.set(version, { bytes, since: Date.now() });
    try {
      this.trim(COPIES * bytes);
      const loaded = { engine: await openEngine(await read()), bytes };
      this.#loaded.set(version, loaded);
      return loaded;
    } finally {
      this.#loading.delete(version);
    }
  }
}

function weigh({ engine, bytes }: Loaded): number {
  return bytes + engine.kernelBytes + OVERHEAD_BYTES;
}
