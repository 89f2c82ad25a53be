import type { Bundle } from "../bundle/bundle.ts";
import { modelPart } from "../bundle/model-part.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { ModelKernel } from "../kernel/model-kernel.ts";
import { codingOf } from "../model/coding.ts";
import { Predictor } from "../model/predictor.ts";
import { RowCodec } from "../table/row-codec.ts";
import type { Capability } from "./capability.ts";

/** A checked bundle with a kernel of its own. */
export class Engine {
  readonly bundle: Bundle;
  readonly kernel: Kernel;
  readonly capabilities: readonly Capability[];
  readonly codec: RowCodec;
  #predictor?: Predictor;

  constructor(bundle: Bundle, kernel: Kernel, capabilities: readonly Capability[]) {
    this.bundle = bundle;
    this.kernel = kernel;
    this.capabilities = capabilities;
    this.codec = new RowCodec(bundle.features, bundle.model && codingOf(bundle.model));
  }

  /** How large the kernel's memory has grown. It never shrinks. */
  get kernelBytes(): number {
    return this.kernel.call.memory.buffer.byteLength;
  }

  get predictor(): Predictor {
    const { bundle, kernel } = this;
    this.#predictor ??= new Predictor(new ModelKernel(kernel, modelPart.require(bundle)), bundle.classes);
    return this.#predictor;
  }
}

/** State that a capability keeps for each bundle. It is made when first asked for, and lives as long as its engine. */
export function perEngine<State>(create: (engine: Engine) => State): (engine: Engine) => State {
  const states = new WeakMap<Engine, State>();
  return (engine) => {
    if (!states.has(engine)) states.set(engine, create(engine));
    return states.get(engine) as State;
  };
}
