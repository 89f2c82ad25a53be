import type { SharedArray } from "../../kernel/kernel.ts";
import { ComparisonKernel } from "../transport/kernel.ts";
import type { Cohort, PopulationKernel } from "./kernel.ts";

/** A distance, and its upper confidence limit if a confidence was given. */
interface Reading {
  distance: number;
  limit: number;
}

export interface Readings {
  input: Reading;
  output: Reading;
}

/** Measures a cohort afresh, along directions that no candidate is scored on. */
export class Gauge {
  readonly #kernel: PopulationKernel;
  readonly #cohort: Cohort;
  readonly #input: ComparisonKernel;
  readonly #output: ComparisonKernel;
  /** The chance that each of the two limits may fail. */
  readonly #risk: number;

  /** Make it while the cohort is unchanged. */
  constructor(
    kernel: PopulationKernel,
    cohort: Cohort,
    target: Float64Array,
    directions: Float64Array,
    confidence = 1,
  ) {
    const { arena, columnCount: width } = kernel;
    const sourceRows = cohort.outputs.view.length;
    this.#kernel = kernel;
    this.#cohort = cohort;
    this.#risk = (1 - confidence) / 2;
    this.#input = new ComparisonKernel(arena, { sourceRows, targetRows: sourceRows, width }, directions);
    this.#output = new ComparisonKernel(arena, { sourceRows, targetRows: target.length, width: 1 }, [1]);
    kernel.embed(this.#input.target);
    this.#output.target.view.set(target);
  }

  /** The rows as they were given, embedded. */
  get before(): SharedArray<"f64"> {
    return this.#input.target;
  }

  read(): Readings {
    this.#kernel.embed(this.#input.source);
    this.#output.source.view.set(this.#cohort.outputs.view);
    return this.#measure();
  }

  /** The readings if no row changed, and yet the outputs lay on the target's own quantiles. */
  readFloors(): Readings {
    const [ideal, target] = [this.#output.source.view, this.#output.target.view];
    ideal.set(ideal.map((_, i) => target[Math.floor(((i + 0.5) * target.length) / ideal.length)]));
    this.#input.source.view.set(this.before.view);
    return this.#measure();
  }

  #measure(): Readings {
    const [input, output] = [this.#input, this.#output].map((comparison) => ({
      distance: comparison.measure(this.#risk),
      limit: comparison.limit.value,
    }));
    return { input, output };
  }
}
