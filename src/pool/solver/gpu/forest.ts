// Scores a plain forest on many rows, a thread to a row. Rows come as cells, so every branch is the kernel's, and leaves
// are added in the kernel's order and precision, so every sum is.
import { Family, LEAF } from "../../../../assembly/core/abi.ts";
import { type FlatModel, familyOf } from "../../../kernel/layout.ts";
import { DIGITS, DOUBLES } from "./doubles.ts";
import type { Gpu } from "./gpu.ts";
import { defineShader } from "./shader.ts";
import { NODE_WORDS, packTrees, TREE_WORDS } from "./trees.ts";

/** A system resets a GPU that one dispatch holds for seconds, so a dispatch takes only so many rows and words of trees. */
const MOST_ROWS = 2 ** 16;
const MOST_WORDS = 2 ** 18;
/** No sum overflows a float if all its terms together stay under this. */
const LARGEST_TOTAL = 1e38;

const ADD_LEAVES = defineShader({
  sizes: ["features", "scores", "leafWidth", "digits"],
  reads: { trees: "i32", cells: "i32" },
  writes: { sums: "vec2u" },
  code: /* wgsl */ `${DOUBLES}
fn leafOf(tree: i32, row: i32) -> i32 {
  var node = tree + ${TREE_WORDS};
  while (trees[node] != ${LEAF}) {
    let cell = cells[row * call.features + trees[node]];
    let cut = trees[node + 1];
    let extra = trees[node + 2];
    var goesLeft = cell <= cut || cell == extra;
    if (extra < 0) {
      let bit = cell - cut;
      goesLeft = ((trees[node + ${NODE_WORDS} + (bit >> 5)] >> u32(bit & 31)) & 1) != 0;
    }
    node = select(tree + trees[node + 3], node + ${NODE_WORDS} + max(-extra, 0), goesLeft);
  }
  return node + 1;
}

fn work(row: i32) {
  for (var tree = 0; tree < i32(arrayLength(&trees)); tree += trees[tree]) {
    let values = leafOf(tree, row);
    let into = row * call.scores + trees[tree + 1];
    for (var k = 0; k < call.leafWidth; k++) {
      let value = bitcast<vec2u>(vec2i(trees[values + 2 * k], trees[values + 2 * k + 1]));
      sums[into + k] = add(sums[into + k], value, u32(call.digits));
    }
  }
}`,
});

/** Whether the shader can score a model. */
export function isScorable(model: FlatModel | undefined): model is FlatModel {
  if (!model || familyOf(model) !== Family.Forest || model.forest.treeRoots.length === 0) return false;
  if (model.rowOffset) return false;
  const { treeRoots, leafValues } = model.forest;
  const largest = (values: ArrayLike<number> & Iterable<number>): number => {
    let most = 0;
    for (const value of values) most = Math.max(most, Math.abs(value));
    return most;
  };
  return largest(model.start) + treeRoots.length * largest(leafValues) < LARGEST_TOTAL;
}

/** A forest on a device. */
export class ForestScorer {
  /** The most rows that the device takes at once. */
  readonly capacity: number;
  readonly #gpu: Gpu;
  readonly #sizes: Record<"features" | "scores" | "leafWidth" | "digits", number>;
  readonly #parts: GPUBuffer[];
  readonly #cells: GPUBuffer;
  readonly #sums: GPUBuffer;
  /** The sums of `capacity` rows before any tree. */
  readonly #starts: Float64Array;

  /** `rows` is about the most that will be scored at once. */
  constructor(gpu: Gpu, model: FlatModel, rows: number) {
    const { forest, start, precision } = model;
    const [features, scores] = [forest.cutCounts.length, start.length];
    const round = precision === "single" ? Math.fround : Number;
    this.capacity = gpu.fitting(Math.max(4 * features, 8 * scores), Math.min(rows, MOST_ROWS));
    this.#gpu = gpu;
    this.#sizes = { features, scores, leafWidth: forest.leafWidth, digits: DIGITS[precision] };
    this.#parts = packTrees(forest, round, gpu.fitting(4, MOST_WORDS)).map((part) => gpu.upload(part));
    this.#starts = new Float64Array(this.capacity * scores).map((_, at) => round(start[at % scores]));
    this.#cells = gpu.allocate(4 * this.capacity * features);
    this.#sums = gpu.allocate(this.#starts.byteLength);
  }

  /** Takes rows of cells, end to end. Gives the start and the leaves of each of their scores, added up. */
  async score(allCells: Int32Array): Promise<Float64Array> {
    const [gpu, cells, sums] = [this.#gpu, this.#cells, this.#sums];
    const { features, scores } = this.#sizes;
    const count = allCells.length / features;
    const allSums = new Float64Array(count * scores);
    for (let first = 0; first < count; first += this.capacity) {
      const rows = Math.min(this.capacity, count - first);
      gpu.upload(allCells.subarray(first * features, (first + rows) * features), cells);
      gpu.upload(this.#starts.subarray(0, rows * scores), sums);
      for (const trees of this.#parts) gpu.run(ADD_LEAVES, rows, { ...this.#sizes, trees, cells, sums });
      allSums.set(new Float64Array(await gpu.read(sums, 8 * rows * scores)), first * scores);
    }
    return allSums;
  }
}
