import * as z from "zod";
import { sha256 } from "../../src/bundle/version.ts";
import { ElsewiseError, quote, suggest } from "../../src/core/errors.ts";
import { validate } from "../../src/core/validate.ts";
import type { Engine } from "../../src/engine/engine.ts";
import { decodeBundle } from "../../src/library/bundles.ts";
import { type Caller, demand } from "../caller.ts";
import type { Listing, StoredVersion } from "../protocol/models.ts";
import { EngineCache } from "./cache.ts";
import { CompiledModels, type NamedBundles } from "./compiled.ts";
import { RecentPointers } from "./pointers.ts";
import { type ModelStore, nameSchema, type Pointer } from "./store.ts";

/** A bundle that has been found, but perhaps not read. */
export interface Located extends Pointer {
  read(): Promise<Uint8Array>;
  /** Why the store could not confirm that the name still points here. */
  trouble?: string;
}

/** What an app keeps from one request to the next. */
export class Shelves {
  readonly compiled: CompiledModels;
  readonly cache: EngineCache;
  readonly pointers = new RecentPointers((version) => this.cache.has(version));

  constructor(compiled: NamedBundles, cacheBytes: number) {
    this.compiled = new CompiledModels(compiled);
    this.cache = new EngineCache(cacheBytes);
  }
}

/** The models as one caller sees them: those compiled in, and for the bearer of a token those in the store. */
export class Catalog {
  readonly #shelves: Shelves;
  readonly #store?: ModelStore;
  readonly #caller: Caller;

  constructor(shelves: Shelves, store: ModelStore | undefined, caller: Caller) {
    this.#shelves = shelves;
    this.#store = store;
    this.#caller = caller;
  }

  async list(): Promise<Listing[]> {
    const { names } = this.#shelves.compiled;
    const compiled = names.map(async (name): Promise<Listing> => {
      const { version } = await this.locate(name);
      return { name, version, source: "compiled" };
    });
    const stored = (this.#caller !== "guest" && (await this.#store?.names())) || [];
    const visible = stored.filter(({ name }) => !names.includes(name));
    return [
      ...(await Promise.all(compiled)),
      ...visible.map((one): Listing => ({ ...one, source: "stored" })),
    ];
  }

  async locate(name: string, version?: string): Promise<Located> {
    const located = await this.find(name, version);
    if (located) return located;
    if (version && (await this.find(name))) {
      const message = `${quote(name)} has no version ${version}. Leave the version out for its latest.`;
      throw new ElsewiseError("unknown-version", "version", message);
    }
    const names = (await this.list()).map((listing) => listing.name);
    const advice = names.length > 0 ? suggest(name, names) : "This service has none.";
    throw new ElsewiseError("unknown-model", "name", `${quote(name)} is not a model. ${advice}`);
  }

  async find(name: string, version?: string): Promise<Located | undefined> {
    const compiled = await this.#shelves.compiled.find(name);
    if (compiled) {
      const read = async (): Promise<Uint8Array> => new Uint8Array(compiled.bundle);
      const fits = (version ?? compiled.version) === compiled.version;
      return fits ? { version: compiled.version, bytes: compiled.bundle.byteLength, read } : undefined;
    }
    const store = this.#store;
    if (!store || !nameSchema.safeParse(name).success) return undefined;
    const { pointer, trouble } = (await this.#shelves.pointers.find(store, name, version)) ?? {};
    if (!pointer) return undefined;
    demand(this.#caller, "api", "A stored model");
    const read = async (): Promise<Uint8Array> => {
      const bundle = await store.read(name, pointer.version);
      if (bundle) return bundle;
      this.#shelves.pointers.forget(name);
      throw new ElsewiseError("unknown-model", "name", `${quote(name)} has just been deleted.`);
    };
    return { ...pointer, read, trouble };
  }

  load(located: Located): Promise<Engine> {
    return this.#shelves.cache.get(located, located.read);
  }

  /** The latest first, and then from new to old. A compiled model has only the one, which was never stored. */
  async versions(name: string): Promise<(Pointer & Partial<StoredVersion>)[]> {
    const { version: latest, bytes } = await this.locate(name);
    if (!this.#store || this.#isCompiled(name)) return [{ version: latest, bytes }];
    const rank = ({ version }: Pointer): number => Number(version !== latest);
    return (await this.#store.versions(name)).sort(
      (a, b) => rank(a) - rank(b) || b.stored.localeCompare(a.stored),
    );
  }

  /** Checks a bundle in full, and only then lets the name point to it. */
  async put(name: string, read: () => Promise<Uint8Array>): Promise<Pointer & { previous?: string }> {
    validate(z.object({ name: nameSchema }), { name }, "invalid-request", "the name");
    const store = this.#writableStore(name);
    const bundle = await read();
    await decodeBundle(bundle);
    const [version, previous] = await Promise.all([sha256(bundle), store.find(name)]);
    if (version !== previous?.version) await store.put(name, version, bundle);
    this.#shelves.pointers.forget(name);
    return { version, bytes: bundle.length, previous: previous?.version };
  }

  async remove(name: string, version?: string): Promise<void> {
    this.#shelves.pointers.forget(name);
    // A deletion that was cut short leaves versions without a name, and trying again must finish it.
    const left =
      !version && nameSchema.safeParse(name).success && (await this.#store?.versions(name))?.length;
    if (!left) await this.locate(name, version);
    const store = this.#writableStore(name);
    if (version && version === (await store.find(name))?.version) {
      const message = `That is the latest version of ${quote(name)}. Push another first, or delete the whole model.`;
      throw new ElsewiseError("invalid-request", "version", message);
    }
    await store.remove(name, version);
    this.#shelves.pointers.forget(name);
  }

  #isCompiled(name: string): boolean {
    return this.#shelves.compiled.names.includes(name);
  }

  #writableStore(name: string): ModelStore {
    if (this.#isCompiled(name)) {
      const message = `${quote(name)} is compiled into the Worker, and only a deployment can change it. Use another name.`;
      throw new ElsewiseError("invalid-request", "name", message);
    }
    if (this.#store) return this.#store;
    const message = "This service has no model store. Bind an R2 bucket to it as ELSEWISE_MODELS.";
    throw new ElsewiseError("not-configured", "", message);
  }
}
