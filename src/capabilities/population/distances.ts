import type { SharedArray } from "../../kernel/kernel.ts";
import { ComparisonKernel } from "../transport/kernel.ts";
import type { Population, PopulationKernel } from "./kernel.ts";

/** A distance, and its upper confidence limit if a level was given. */
interface Measurement {
  distance: number;
  limit: number;
}

export interface Measurements {
  input: Measurement;
  output: Measurement;
}

/** Measures a population afresh, along directions that no candidate is scored on. */
export class Distances {
  readonly #kernel: PopulationKernel;
  readonly #population: Population;
  readonly #input: ComparisonKernel;
  readonly #output: ComparisonKernel;
  /** The chance that each of the two limits may fail. */
  readonly #risk: number;

  /** Make it while the population is unchanged. */
  constructor(
    kernel: PopulationKernel,
    population: Population,
    target: Float64Array,
    directions: Float64Array,
    level = 1,
  ) {
    const { arena, columnCount: width } = kernel;
    const sourceRows = population.outputs.view.length;
    this.#kernel = kernel;
    this.#population = population;
    this.#risk = (1 - level) / 2;
    this.#input = new ComparisonKernel(arena, { sourceRows, targetRows: sourceRows, width }, directions);
    this.#output = new ComparisonKernel(arena, { sourceRows, targetRows: target.length, width: 1 }, [1]);
    kernel.writePoints(this.#input.target);
    this.#output.target.view.set(target);
  }

  /** The rows as they were given, as points. */
  get before(): SharedArray<"f64"> {
    return this.#input.target;
  }

  measure(): Measurements {
    this.#kernel.writePoints(this.#input.source);
    this.#output.source.view.set(this.#population.outputs.view);
    return this.#compare();
  }

  /** The measurements if no row changed, and yet the outputs lay on the target's own quantiles. */
  measureFloors(): Measurements {
    const [ideal, target] = [this.#output.source.view, this.#output.target.view];
    ideal.set(ideal.map((_, i) => target[Math.floor(((i + 0.5) * target.length) / ideal.length)]));
    this.#input.source.view.set(this.before.view);
    return this.#compare();
  }

  #compare(): Measurements {
    const [input, output] = [this.#input, this.#output].map((comparison) => ({
      distance: comparison.measure(this.#risk),
      limit: comparison.limit.value,
    }));
    return { input, output };
  }
}
