import type { SharedArray } from "../../kernel/kernel.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";

/** TreeSHAP inside a kernel. Its sums are those of the leaves, before the model's start, scale and offset. */
export class TreeShapKernel {
  /** For each score, the trees' sum when no feature is known. */
  readonly means: number[];
  readonly #model: ModelKernel;
  readonly #ptr: Ptr<"TreeShap">;
  readonly #values: SharedArray<"f64">;

  /** `players` has an entry for each feature of the trees. Those with the same entry are known together. */
  constructor(model: ModelKernel, covers: Float64Array, players: readonly number[]) {
    const { kernel } = model;
    const means = kernel.allocate("f64", model.model.start.length);
    const [coversPtr, playersPtr] = [kernel.copyDoubles(covers), kernel.copyIntegers(players)];
    this.#ptr = kernel.call.createTreeShap(model.ptr, coversPtr, playersPtr, means.ptr);
    this.#model = model;
    this.#values = kernel.allocate("f64", players.length);
    this.means = means.toArray();
  }

  /** Each player's value for the row last predicted, in an array that the next call reuses. */
  explain(score: number): Float64Array {
    this.#model.kernel.call.explainTrees(this.#ptr, this.#model.ptr, score, this.#values.ptr);
    return this.#values.view;
  }
}

/** A linear model's terms inside a kernel. */
export class LinearTermsKernel {
  readonly #model: ModelKernel;
  readonly #ptr: Ptr<"LinearForm">;
  readonly #row: SharedArray<"f64">;
  readonly #terms: SharedArray<"f64">;

  constructor(model: ModelKernel) {
    const { kernel } = model;
    const width = model.row.view.length;
    this.#model = model;
    this.#ptr = kernel.call.createLinearForm(model.ptr);
    this.#row = kernel.allocate("f64", width);
    this.#terms = kernel.allocate("f64", width + 1);
  }

  /** What each feature adds to a score, on average over rows that lie end to end, and last the constant. */
  meanTerms(rows: Float64Array, score: number): number[] {
    const { kernel, ptr } = this.#model;
    const row = this.#row.view;
    const share = row.length / rows.length;
    this.#terms.view.fill(0);
    for (let at = 0; at < rows.length; at += row.length) {
      row.set(rows.subarray(at, at + row.length));
      kernel.call.addLinearTerms(this.#ptr, ptr, this.#row.ptr, score, share, this.#terms.ptr);
    }
    return this.#terms.toArray();
  }
}
