import { Engine } from "../src/engine.ts";
import { ElsewiseError, quote, suggest } from "../src/errors.ts";
import { HttpError } from "./problem.ts";

type Bytes = ArrayBuffer | Uint8Array;

/** The bundles compiled into a Worker. Each is loaded once, on first use, so start-up pays for none. */
export class CompiledModels {
  readonly #bundles: Map<string, Bytes>;
  readonly #loaded = new Map<string, Promise<Engine>>();

  constructor(bundles: Readonly<Record<string, Bytes>>) {
    this.#bundles = new Map(Object.entries(bundles));
    for (const [name, bundle] of this.#bundles) {
      if (bundle instanceof ArrayBuffer || bundle instanceof Uint8Array) continue;
      const message = `The model ${quote(name)} must be a bundle's bytes, but is ${quote(bundle)}. Import the .bin file that pack wrote.`;
      throw new ElsewiseError("invalid-bundle", `models.${name}`, message);
    }
  }

  get names(): string[] {
    return [...this.#bundles.keys()];
  }

  async get(name: string): Promise<Engine> {
    const explainer = this.#loaded.get(name) ?? Engine.open(this.#bundle(name));
    this.#loaded.set(name, explainer);
    return explainer;
  }

  #bundle(name: string): Bytes {
    const bundle = this.#bundles.get(name);
    if (bundle) return bundle;
    const advice = this.#bundles.size > 0 ? suggest(name, this.names) : "This service has none.";
    throw new HttpError("unknown-model", "name", `${quote(name)} is not a model. ${advice}`);
  }
}
