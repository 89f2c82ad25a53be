import type { Kernel, SharedArray } from "../../kernel/kernel.ts";
import type { FlatForest } from "../../kernel/layout.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import { uploadForest } from "../../kernel/upload-model.ts";

/** A forest inside a kernel. Write a row, and then encode it or route it. */
export class EncoderKernel {
  readonly kernel: Kernel;
  readonly ptr: Ptr<"Encoder">;
  readonly row: SharedArray<"f64">;
  readonly code: SharedArray<"f64">;
  readonly #leaves: SharedArray<"i32">;

  constructor(kernel: Kernel, forest: FlatForest) {
    this.kernel = kernel;
    this.ptr = kernel.call.createEncoder(uploadForest(kernel, forest));
    this.row = kernel.allocate("f64", forest.cutCounts.length);
    this.code = kernel.allocate("f64", forest.leafWidth);
    this.#leaves = kernel.allocate("i32", forest.treeRoots.length);
  }

  /** Writes the sum of the row's leaves into `code`. */
  encode(): void {
    this.kernel.call.encodeRow(this.ptr, this.row.ptr, this.code.ptr);
  }

  /** The node at which each tree leaves the row, in an array that the next call reuses. */
  route(): Int32Array {
    this.kernel.call.routeRow(this.ptr, this.row.ptr, this.#leaves.ptr);
    return this.#leaves.view;
  }
}
