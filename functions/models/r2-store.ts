// Layout 1 of the bucket, which every later release must read:
//   v1/bundles/NAME/VERSION   a bundle
//   v1/names/NAME             an empty object, whose custom metadata has the latest `version` and its `bytes`

import type { StoredVersion } from "../protocol/models.ts";
import { unavailable } from "../protocol/problem.ts";
import type { ModelStore, Pointer } from "./store.ts";

const NAMES = "v1/names/";
const BUNDLES = "v1/bundles/";
const MOST_DELETES = 1000;
/** R2 takes one write a second to a key, and refuses more with this code. */
const TOO_SOON = /\(10058\)/;
const WRITE_PAUSE_MS = 1100;
/** What Cloudflare says to try again: InternalError, ServiceUnavailable, ClientDisconnect, and a binding's lost link. */
const PASSING = /\((10001|10043|10054)\)|Network connection lost/;
const FIRST_PAUSE_MS = 100;
const RETRIES = 3;

interface Stored {
  key: string;
  size: number;
  uploaded: Date;
  customMetadata?: Record<string, string>;
}

/** What the store uses of an R2 bucket's binding. */
export interface Bucket {
  head(key: string): Promise<Stored | null>;
  get(key: string): Promise<{ arrayBuffer(): Promise<ArrayBuffer> } | null>;
  put(
    key: string,
    value: Uint8Array | string,
    options: { sha256?: string; customMetadata?: Record<string, string> },
  ): Promise<unknown>;
  delete(keys: string[]): Promise<void>;
  list(options: {
    prefix: string;
    cursor?: string;
    include: "customMetadata"[];
  }): Promise<{ objects: Stored[]; truncated: boolean; cursor?: string }>;
}

export class R2Store implements ModelStore {
  readonly #bucket: Bucket;

  constructor(bucket: Bucket) {
    this.#bucket = bucket;
  }

  async names(): Promise<{ name: string; version: string }[]> {
    return (await this.#list(NAMES)).flatMap(({ key, customMetadata }) =>
      customMetadata?.version ? [{ name: key.slice(NAMES.length), version: customMetadata.version }] : [],
    );
  }

  async versions(name: string): Promise<StoredVersion[]> {
    const prefix = keyOf(name, "");
    return (await this.#list(prefix)).map(({ key, size, uploaded }) => ({
      version: key.slice(prefix.length),
      bytes: size,
      stored: uploaded.toISOString(),
    }));
  }

  async find(name: string, version?: string): Promise<Pointer | undefined> {
    const found = await attempt(() => this.#bucket.head(version ? keyOf(name, version) : NAMES + name));
    if (version) return found ? { version, bytes: found.size } : undefined;
    const latest = found?.customMetadata;
    return latest?.version ? { version: latest.version, bytes: Number(latest.bytes) } : undefined;
  }

  read(name: string, version: string): Promise<Uint8Array | undefined> {
    return attempt(async () => {
      const found = await this.#bucket.get(keyOf(name, version));
      return found ? new Uint8Array(await found.arrayBuffer()) : undefined;
    });
  }

  async put(name: string, version: string, bundle: Uint8Array): Promise<void> {
    if (!(await this.find(name, version)))
      await attempt(() => this.#bucket.put(keyOf(name, version), bundle, { sha256: version }));
    const customMetadata = { version, bytes: String(bundle.length) };
    await attempt(() => this.#bucket.put(NAMES + name, "", { customMetadata }));
  }

  /** The name goes first, so that it never points to nothing. */
  async remove(name: string, version?: string): Promise<void> {
    if (!version) await attempt(() => this.#bucket.delete([NAMES + name]));
    const keys = version ? [keyOf(name, version)] : (await this.#list(keyOf(name, ""))).map(({ key }) => key);
    for (let at = 0; at < keys.length; at += MOST_DELETES)
      await attempt(() => this.#bucket.delete(keys.slice(at, at + MOST_DELETES)));
  }

  /** A page may be short without being the last. */
  async #list(prefix: string, cursor?: string): Promise<Stored[]> {
    const page = await attempt(() => this.#bucket.list({ prefix, cursor, include: ["customMetadata"] }));
    return page.truncated ? [...page.objects, ...(await this.#list(prefix, page.cursor))] : page.objects;
  }
}

function keyOf(name: string, version: string): string {
  return `${BUNDLES}${name}/${version}`;
}

/** Every action here can be repeated. The pauses double, and are jittered so that isolates do not return together. */
async function attempt<Result>(action: () => Promise<Result>, retry = 0): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const isTooSoon = TOO_SOON.test(String(error));
    if (retry === RETRIES || !(isTooSoon || PASSING.test(String(error))))
      throw unavailable("The model store did not answer. Try again.", error);
    const backoff = FIRST_PAUSE_MS * 2 ** retry * (0.5 + Math.random());
    await new Promise((resume) => setTimeout(resume, backoff + (isTooSoon ? WRITE_PAUSE_MS : 0)));
    return attempt(action, retry + 1);
  }
}
