import type { TrainExports } from "../../../kernel/generated/train.ts";
import { Kernel, type SharedArray } from "../../../kernel/kernel.ts";
import { trainingModule } from "../../../kernel/module/train.ts";

/** How many vectors are multiplied at once. More would push a tree's pass over the rows out of the cache. */
const WIDTH = 8;

/** A forest's kernel over some rows, as a thing that multiplies vectors. */
export class Diffusion {
  readonly #weights: Float64Array;
  readonly #vectors: SharedArray<"f64">;
  readonly #sums: SharedArray<"f64">;
  readonly #products: SharedArray<"f64">;
  readonly #diffuse: () => void;

  private constructor(kernel: Kernel<TrainExports>, leaves: readonly Int32Array[], leafCount: number) {
    const rowCount = leaves[0].length;
    const sizes = new Float64Array(leafCount);
    const all = kernel.allocate("i32", leaves.length * rowCount);
    for (const [tree, own] of leaves.entries()) {
      all.view.set(own, tree * rowCount);
      for (const leaf of own) sizes[leaf]++;
    }
    this.#weights = sizes.map((size) => size && 1 / (size * leaves.length));
    this.#vectors = kernel.allocate("f64", rowCount * WIDTH);
    this.#sums = kernel.allocate("f64", leafCount * WIDTH);
    this.#products = kernel.allocate("f64", rowCount * WIDTH);
    const weightsPtr = kernel.copyDoubles(this.#weights);
    const arrays = [all.ptr, weightsPtr, this.#vectors.ptr, this.#sums.ptr, this.#products.ptr] as const;
    this.#diffuse = () => kernel.call.diffuse(rowCount, leaves.length, leafCount, WIDTH, ...arrays);
  }

  /** For each tree, `leaves` has each row's leaf. Leaves are numbered across the forest. */
  static async create(leaves: readonly Int32Array[], leafCount: number): Promise<Diffusion> {
    return new Diffusion(await Kernel.of<TrainExports>(await trainingModule()), leaves, leafCount);
  }

  multiply(vectors: readonly Float64Array[]): Float64Array[] {
    return this.#run(vectors, this.#products);
  }

  /** For each vector, what each leaf adds to the product at any row that reaches it. */
  byLeaf(vectors: readonly Float64Array[]): Float64Array[] {
    return this.#run(vectors, this.#sums).map((sums) => sums.map((sum, leaf) => sum * this.#weights[leaf]));
  }

  #run(vectors: readonly Float64Array[], output: SharedArray<"f64">): Float64Array[] {
    const [from, to] = [this.#vectors.view, output.view];
    const results = vectors.map(() => new Float64Array(to.length / WIDTH));
    for (let first = 0; first < vectors.length; first += WIDTH) {
      for (const [k, vector] of vectors.slice(first, first + WIDTH).entries()) {
        for (let row = 0; row < vector.length; row++) from[row * WIDTH + k] = vector[row];
      }
      this.#diffuse();
      for (const [k, result] of results.slice(first, first + WIDTH).entries()) {
        for (let at = 0; at < result.length; at++) result[at] = to[at * WIDTH + k];
      }
    }
    return results;
  }
}
