import { FRESH_MS } from "../limits.ts";
import type { ModelStore, Pointer } from "./store.ts";

const MOST_KEPT = 4096;

/** What the store said of each name a moment ago, so that most requests need not ask it. Absence is not remembered. */
export class RecentPointers {
  readonly #recent = new Map<string, { pointer: Pointer; asked: number }>();
  /** Counts the changes made here. An answer that was on its way during one may be older than it. */
  #changes = 0;

  async find(store: ModelStore, name: string, version?: string): Promise<Pointer | undefined> {
    const key = `${name}/${version ?? ""}`;
    const [recent, asked, changes] = [this.#recent.get(key), Date.now(), this.#changes];
    if (recent && asked - recent.asked < FRESH_MS) return recent.pointer;
    const pointer = await store.find(name, version);
    if (this.#recent.size >= MOST_KEPT) this.#recent.clear();
    if (pointer && changes === this.#changes) this.#recent.set(key, { pointer, asked });
    return pointer;
  }

  forget(name: string): void {
    this.#changes++;
    for (const key of this.#recent.keys()) if (key.startsWith(`${name}/`)) this.#recent.delete(key);
  }
}
