import { type Bundle, decodeBundle } from "../bundle/bundle.ts";
import { Attributor } from "../capabilities/attribution/attributor.ts";
import { Autoencoder } from "../capabilities/autoencoder/autoencoder.ts";
import { judgesPlans } from "../capabilities/autoencoder/part.ts";
import { Counterfactuals } from "../capabilities/outcome/counterfactuals.ts";
import { PopulationPlanner } from "../capabilities/population/planner.ts";
import { Planner } from "../capabilities/recourse/planner.ts";
import { createSearchContext, type SearchContext } from "../capabilities/recourse/search-context.ts";
import { Certifier } from "../capabilities/robust/certifier.ts";
import { Refits } from "../capabilities/uncertainty/refits.ts";
import { Kernel } from "../kernel/kernel.ts";
import { ModelKernel } from "../kernel/model-kernel.ts";
import { codingOf } from "../model/coding.ts";
import { Predictor } from "../model/predictor.ts";
import { RowCodec } from "../table/row-codec.ts";

/** A checked bundle with a kernel of its own. Each capability is set up when an operation first needs it. */
export class Engine {
  readonly bundle: Bundle;
  readonly codec: RowCodec;
  /** Whether an autoencoder takes the same rows as the model, and so can say how typical a plan is. */
  readonly judgesPlans: boolean;
  readonly #kernel: Kernel;
  #predictor?: Predictor;
  #context?: SearchContext;
  #planner?: Planner;
  #certifier?: Certifier;
  #attributor?: Attributor;
  #populationPlanner?: PopulationPlanner;
  #counterfactuals?: Counterfactuals;
  #refits?: Refits;
  #autoencoder?: Autoencoder;

  static async open(bytes: Uint8Array | ArrayBuffer): Promise<Engine> {
    return new Engine(...(await Promise.all([decodeBundle(bytes), Kernel.create()])));
  }

  constructor(bundle: Bundle, kernel: Kernel) {
    this.bundle = bundle;
    this.codec = new RowCodec(bundle.features, bundle.model && codingOf(bundle.model));
    this.judgesPlans = judgesPlans(bundle);
    this.#kernel = kernel;
  }

  /** How large the kernel's memory has grown. It never shrinks. */
  get kernelBytes(): number {
    return this.#kernel.call.memory.buffer.byteLength;
  }

  get predictor(): Predictor {
    const { model, classes } = this.bundle;
    if (!model) throw new Error("An operation that needs a model was run on a bundle without one.");
    this.#predictor ??= new Predictor(new ModelKernel(this.#kernel, model), classes);
    return this.#predictor;
  }

  get context(): SearchContext {
    this.#context ??= createSearchContext(this.bundle, this.codec, this.predictor);
    return this.#context;
  }

  get planner(): Planner {
    this.#planner ??= new Planner(this.context);
    return this.#planner;
  }

  get certifier(): Certifier {
    this.#certifier ??= new Certifier(this.context);
    return this.#certifier;
  }

  get attributor(): Attributor {
    this.#attributor ??= new Attributor(this.bundle, this.codec, this.predictor);
    return this.#attributor;
  }

  get populationPlanner(): PopulationPlanner {
    this.#populationPlanner ??= new PopulationPlanner(this.context);
    return this.#populationPlanner;
  }

  get refits(): Refits {
    const { posterior, features } = this.bundle;
    if (!posterior) throw new Error("An operation that needs refits was run on a bundle without them.");
    this.#refits ??= new Refits(posterior, features, this.predictor);
    return this.#refits;
  }

  get autoencoder(): Autoencoder {
    const { autoencoder } = this.bundle;
    if (!autoencoder)
      throw new Error("An operation that needs an autoencoder was run on a bundle without one.");
    this.#autoencoder ??= new Autoencoder(autoencoder, this.#kernel);
    return this.#autoencoder;
  }

  get counterfactuals(): Counterfactuals {
    const { outcome } = this.bundle;
    if (!outcome) throw new Error("An operation that needs a quantile fit was run on a bundle without one.");
    this.#counterfactuals ??= new Counterfactuals(outcome, this.#kernel);
    return this.#counterfactuals;
  }
}
