import { ElsewiseError } from "../../src/core/errors.ts";
import { FRESH_MS } from "../limits.ts";
import { unavailable } from "../protocol/problem.ts";
import type { ModelStore, Pointer } from "./store.ts";

const MOST_KEPT = 4096;
/** How long a request waits for the store, when a loaded bundle could answer it. */
const PATIENCE_MS = 3000;

interface Recent {
  pointer: Pointer;
  asked: number;
  /** Why the store did not confirm it, when it was last asked. */
  trouble?: string;
}

/**
 * What the store said of each name a moment ago, so that most requests need not ask it. Absence is not remembered.
 * While the store fails, its last word stands for the bundles that are loaded.
 */
export class RecentPointers {
  readonly #isLoaded: (version: string) => boolean;
  readonly #recent = new Map<string, Recent>();
  /** Counts the changes made here. An answer that was on its way during one may be older than it. */
  #changes = 0;

  constructor(isLoaded: (version: string) => boolean) {
    this.#isLoaded = isLoaded;
  }

  async find(store: ModelStore, name: string, version?: string): Promise<Recent | undefined> {
    const key = keyOf(name, version);
    const [recent, asked, changes] = [this.#recent.get(key), Date.now(), this.#changes];
    if (recent && asked - recent.asked < FRESH_MS) return recent;
    let found: Recent | undefined;
    try {
      const asking = store.find(name, version);
      const pointer = await (this.#standIn(name, version) ? impatiently(asking) : asking);
      found = pointer && { pointer, asked };
    } catch (error) {
      const pointer = this.#standIn(name, version);
      if (!(pointer && error instanceof ElsewiseError && error.code === "unavailable")) throw error;
      found = { pointer, asked, trouble: String(error.cause) };
    }
    if (!found) this.#drop(name, version);
    else if (changes === this.#changes) this.#keep(key, found);
    return found;
  }

  forget(name: string): void {
    this.#changes++;
    this.#drop(name);
  }

  /** A pin may also name the version that was the latest. */
  #standIn(name: string, version?: string): Pointer | undefined {
    const { pointer } = this.#recent.get(keyOf(name, version)) ?? this.#recent.get(keyOf(name)) ?? {};
    const fits = pointer && (version ?? pointer.version) === pointer.version;
    return fits && this.#isLoaded(pointer.version) ? pointer : undefined;
  }

  #keep(key: string, recent: Recent): void {
    if (this.#recent.size >= MOST_KEPT && !this.#recent.has(key)) this.#recent.clear();
    this.#recent.set(key, recent);
  }

  /** What has been deleted must not come back when the store next fails. */
  #drop(name: string, version?: string): void {
    for (const [key, { pointer }] of this.#recent)
      if (key.startsWith(keyOf(name)) && (version ?? pointer.version) === pointer.version)
        this.#recent.delete(key);
  }
}

function keyOf(name: string, version = ""): string {
  return `${name}/${version}`;
}

function impatiently<Answer>(asking: Promise<Answer>): Promise<Answer> {
  return new Promise((answered, failed) => {
    const giveUp = (): void =>
      failed(unavailable("The model store did not answer. Try again.", `No answer in ${PATIENCE_MS} ms`));
    const timer = setTimeout(giveUp, PATIENCE_MS);
    asking.then(answered, failed).finally(() => clearTimeout(timer));
  });
}
