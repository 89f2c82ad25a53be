import type { SetMethod } from "../../../assembly/attribution/abi.ts";
import { Arena } from "../../kernel/arena.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";

export interface SetQuery {
  search: SetMethod;
  /** Whether a set's features are the ones that are kept, or else the ones that are removed. */
  keeps: boolean;
  size: number;
  /** How many sets have that size, and how many may be scored. */
  total: number;
  budget: number;
  seed: number;
}

export interface FoundSet {
  /** In ascending order. */
  features: number[];
  /** The model's outputs for it, averaged over the fillers. */
  outputs: number[];
  /** How many different sets were scored. */
  scored: number;
}

/** The searches for a set of features, inside a kernel. */
export class SetSearchKernel {
  readonly #model: ModelKernel;
  readonly #arena: Arena;

  constructor(model: ModelKernel) {
    this.#model = model;
    this.#arena = new Arena(model.kernel);
  }

  /** Explains the model's row. A removed feature takes its values in `fillers`, which are rows laid end to end. */
  find(fillers: Float64Array, { search, keeps, size, total, budget, seed }: SetQuery): FoundSet {
    const [model, arena] = [this.#model, this.#arena];
    const { call } = model.kernel;
    arena.reset();
    const [best, outputs] = [arena.doubles(size), arena.doubles(model.outputs.view.length)];
    const searchPtr = call.createSetSearch(
      arena.ptr,
      model.ptr,
      model.row.ptr,
      arena.copyDoubles(fillers),
      fillers.length / model.row.view.length,
      size,
      keeps,
      total,
      budget,
      seed,
    );
    const scored = call.searchSets(searchPtr, search, best.ptr, outputs.ptr);
    return { features: best.toArray().sort((a, b) => a - b), outputs: outputs.toArray(), scored };
  }
}
