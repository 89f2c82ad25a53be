import { isArrayBuffer } from "../../src/bundle/container.ts";
import { sha256 } from "../../src/bundle/version.ts";
import { ElsewiseError, quote } from "../../src/core/errors.ts";

type Bytes = ArrayBuffer | Uint8Array;
export type NamedBundles = Readonly<Record<string, Bytes>>;

/** The bundles compiled into a Worker. Each is hashed on first use, so start-up pays for none. */
export class CompiledModels {
  readonly #bundles: Map<string, Bytes>;
  readonly #versions = new Map<string, string>();

  constructor(bundles: NamedBundles) {
    this.#bundles = new Map(Object.entries(bundles));
    for (const [name, bundle] of this.#bundles) {
      if (isArrayBuffer(bundle) || ArrayBuffer.isView(bundle)) continue;
      const message = `The model ${quote(name)} must be a bundle's bytes, but is ${quote(bundle)}. Import the .bin file that pack wrote.`;
      throw new ElsewiseError("invalid-bundle", `models.${name}`, message);
    }
  }

  get names(): string[] {
    return [...this.#bundles.keys()];
  }

  async find(name: string): Promise<{ version: string; bundle: Bytes } | undefined> {
    const bundle = this.#bundles.get(name);
    if (!bundle) return undefined;
    const version = this.#versions.get(name) ?? (await sha256(bundle));
    this.#versions.set(name, version);
    return { version, bundle };
  }
}
