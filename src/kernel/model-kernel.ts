import type { Kernel, SharedArray } from "./kernel.ts";
import { classCount, type FlatModel, regionWidth } from "./layout.ts";
import type { Ptr } from "./pointers.ts";
import { uploadModel } from "./upload-model.ts";

/** A model inside a kernel. Write a row, predict it, and read the scores and the outputs. */
export class ModelKernel {
  readonly kernel: Kernel;
  readonly model: FlatModel;
  readonly ptr: Ptr<"Model">;
  readonly row: SharedArray<"f64">;
  readonly scores: SharedArray<"f64">;
  /** Each class's probability, or the value. */
  readonly outputs: SharedArray<"f64">;
  #cells?: SharedArray<"i32">;

  constructor(kernel: Kernel, model: FlatModel) {
    const { call } = kernel;
    const { forest, start } = model;
    this.kernel = kernel;
    this.model = model;
    this.ptr = uploadModel(kernel, model);
    this.row = kernel.allocate("f64", forest.cutCounts.length);
    this.scores = kernel.share("f64", call.modelScores(this.ptr), start.length);
    this.outputs = kernel.share("f64", call.modelOutputs(this.ptr), classCount(model) || 1);
  }

  /** Predicts the row, and gives the most probable class. */
  predict(): number {
    return this.kernel.call.predict(this.ptr, this.row.ptr);
  }

  /** The row's cell in each feature, in an array that the next call reuses. */
  locate(): Int32Array {
    this.#cells ??= this.kernel.allocate("i32", this.row.view.length);
    this.kernel.call.locateRow(this.ptr, this.row.ptr, this.#cells.ptr);
    return this.#cells.view;
  }

  /** Predicts from a plain forest's sums, each a start and its leaves, that were added up elsewhere. */
  conclude(sums: Float64Array): void {
    this.scores.view.set(sums);
    this.kernel.call.concludePrediction(this.ptr);
  }

  /** The most probable class of the latest prediction, here or in a search. */
  topClass(): number {
    return this.kernel.call.topClass(this.ptr);
  }

  /** A function that gives the region around the row last predicted, in an array that its next call reuses. */
  regionFinder(): () => Int32Array {
    const { kernel } = this;
    const region = kernel.allocate("i32", regionWidth(this.model));
    const layoutPtr = this.model.hyperplanes ? undefined : kernel.call.createRegionLayout(this.ptr);
    return () => {
      if (layoutPtr === undefined) kernel.call.findLeaves(this.ptr, this.row.ptr, region.ptr);
      else kernel.call.encloseLatest(layoutPtr, this.ptr, region.ptr);
      return region.view;
    };
  }
}
