import type { SharedArray } from "../../kernel/kernel.ts";
import { cellStarts, type FlatModel } from "../../kernel/layout.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import type { RecourseKernel } from "../recourse/kernel/problem.ts";

/** A linear model's own columns, as assembly/recourse/robust/last-layer.ts explains them. A deeper network has none. */
export interface FlatColumns {
  columnFeatures: Int32Array;
  columnConstants: Float64Array;
  columnEntries: Float64Array;
}

/** The weights and biases of a model's last layer. */
export function lastLayerWeights({ network, start }: FlatModel, columnCount: number): number {
  return ((network?.widths.at(-2) ?? columnCount) + 1) * start.length;
}

/** The numbers that a symmetric matrix is kept in. */
export function triangular(order: number): number {
  return (order * (order + 1)) / 2;
}

/** A Hessian that starts at 0, and a function that adds the model's row to it and gives that row's loss, if it has a class. */
export function sumCurvature(
  model: ModelKernel,
  columns: FlatColumns,
): { hessian: SharedArray<"f64">; add(label: number): number } {
  const { kernel } = model;
  const layerPtr = uploadLastLayer(model, columns);
  const hessian = kernel.allocate(
    "f64",
    triangular(lastLayerWeights(model.model, columns.columnFeatures.length)),
  );
  return {
    hessian,
    add: (label) =>
      kernel.call.addCurvature(layerPtr, model.row.ptr, Number.isNaN(label) ? -1 : label, hessian.ptr),
  };
}

/** The worst that the models of an ellipsoid make of the model's row. */
export class RobustKernel {
  /** What a margin takes. */
  readonly steps: number;
  readonly #problem: RecourseKernel;
  readonly #ptr: Ptr<"WorstCase">;
  readonly #cut: SharedArray<"f64">;

  constructor(problem: RecourseKernel, columns: FlatColumns, hessian: Float64Array) {
    const { kernel, model, row } = problem.model;
    this.#problem = problem;
    this.#ptr = kernel.call.createWorstCase(
      uploadLastLayer(problem.model, columns),
      kernel.copyDoubles(hessian),
    );
    this.#cut = kernel.allocate("f64", cellStarts(model.forest)[row.view.length] + 1);
    this.steps = problem.stepsPerPrediction + kernel.call.worstCaseSteps(this.#ptr);
  }

  /** Sets the ellipsoid, and the class with its least probability, or NaN if it must be the most probable. */
  configure(epsilon: number, ridge: number, output: number, least: number): void {
    this.#problem.model.kernel.call.configureWorstCase(this.#ptr, epsilon, ridge, output, least);
  }

  margin(): number {
    const { kernel, row } = this.#problem.model;
    return kernel.call.worstMargin(this.#ptr, row.ptr);
  }

  tangent(): Float64Array {
    const { kernel, row } = this.#problem.model;
    kernel.call.worstTangent(this.#ptr, row.ptr, this.#cut.ptr);
    return this.#cut.view.slice();
  }

  /** Makes the problem's searches judge rows by their worst scores, or again by the model's. */
  useInSearches(isOn: boolean): void {
    this.#problem.model.kernel.call.useWorstCase(this.#problem.ptr, isOn ? this.#ptr : 0);
  }
}

function uploadLastLayer({ kernel, ptr }: ModelKernel, columns: FlatColumns): Ptr<"LastLayer"> {
  return kernel.call.createLastLayer(
    ptr,
    columns.columnFeatures.length,
    kernel.copyIntegers(columns.columnFeatures),
    kernel.copyDoubles(columns.columnConstants),
    kernel.copyDoubles(columns.columnEntries),
  );
}
