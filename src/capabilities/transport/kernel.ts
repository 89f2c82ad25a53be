import type { Arena } from "../../kernel/arena.ts";
import type { SharedArray } from "../../kernel/kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";

export interface Shape {
  sourceRows: number;
  targetRows: number;
  width: number;
}

/** Both samples' projections on one direction, least first, and the source's row at each rank. */
export interface Slice {
  source: Float32Array;
  order: Int32Array;
  target: Float32Array;
}

/** Two samples inside a kernel. Write their rows end to end, measure, and read the scores and the limit. */
export class ComparisonKernel {
  readonly source: SharedArray<"f64">;
  readonly target: SharedArray<"f64">;
  readonly rowScores: SharedArray<"f64">;
  readonly #arena: Arena;
  readonly #ptr: Ptr<"Comparison">;
  readonly #directions: SharedArray<"f64">;
  readonly #count: number;
  readonly #targetRows: number;

  /** `directions` are unit vectors, end to end. */
  constructor(arena: Arena, { sourceRows, targetRows, width }: Shape, directions: ArrayLike<number>) {
    const { kernel } = arena;
    const { call } = kernel;
    this.source = arena.doubles(sourceRows * width);
    this.target = arena.doubles(targetRows * width);
    this.#arena = arena;
    this.#directions = arena.doubles(directions.length);
    this.#directions.view.set(directions);
    this.#count = directions.length / width;
    this.#targetRows = targetRows;
    this.#ptr = call.createComparison(
      arena.ptr,
      this.source.ptr,
      sourceRows,
      this.target.ptr,
      targetRows,
      width,
    );
    this.rowScores = kernel.share("f64", call.comparisonRowScores(this.#ptr), sourceRows);
  }

  /** The distance. With a `risk`, it also finds the upper confidence limit that fails no more often than that. */
  measure(risk = 0): number {
    return this.#arena.kernel.call.measureComparison(this.#ptr, this.#directions.ptr, this.#count, risk);
  }

  /** Measures from slices that are made elsewhere. Call the function with each; it gives the distance so far. */
  measureSlices(risk = 0): (slice: Slice) => number {
    const arena = this.#arena;
    const sourceRows = this.rowScores.view.length;
    const [source, target] = [sourceRows, this.#targetRows].map((rows) => arena.doubles(rows));
    const order = arena.integers(sourceRows);
    arena.kernel.call.beginComparison(this.#ptr, this.#count, risk);
    return (slice) => {
      source.view.set(slice.source);
      order.view.set(slice.order);
      target.view.set(slice.target);
      return arena.kernel.call.addSlice(this.#ptr, source.ptr, order.ptr, target.ptr);
    };
  }

  /** The latest limit, which is infinite if the samples are too small, and the share of each tail that it omits. */
  get limit(): { value: number; trim: number } {
    const { call } = this.#arena.kernel;
    return { value: call.comparisonLimit(this.#ptr), trim: call.comparisonTrim(this.#ptr) };
  }
}
