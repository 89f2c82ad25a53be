import { MAX_DEPTH } from "../../../../assembly/core/abi.ts";
import { type Grown, type RankedTable, type Targets, TreeStore } from "../../../fit/tree-store.ts";
import type { Ptr } from "../../../kernel/pointers.ts";

export interface Growth {
  /** The rows to learn from. They may repeat, but may not outnumber the table's. */
  rows: ArrayLike<number>;
  /** A whole number of 32 bits. With the rows, it settles the tree. */
  seed: number;
  /** How many features each split draws. */
  tries: number;
  maxDepth?: number;
  minLeaf?: number;
  /** The most bytes that its splits on categories of many levels may take, at a bit for each level. */
  setBytes?: number;
}

/** Grows the trees of a random forest, by Gini impurity or by variance. */
export class Grower {
  readonly #store: TreeStore;
  readonly #ptr: Ptr<"Grower">;

  private constructor(store: TreeStore) {
    this.#store = store;
    this.#ptr = store.kernel.call.createGrower(store.treePtr);
  }

  static async create(table: RankedTable, targets: Targets): Promise<Grower> {
    return new Grower(await TreeStore.create(table, targets));
  }

  /** `leafOf` makes each leaf from its rows, as `TreeStore.read` says. */
  grow<Leaf>(growth: Growth, leafOf: (rows: Int32Array) => Leaf): Grown<Leaf> {
    const { rows, seed, tries, maxDepth = MAX_DEPTH, minLeaf = 1, setBytes = Infinity } = growth;
    const setWords = setBytes / Int32Array.BYTES_PER_ELEMENT;
    this.#store.setSample(rows);
    const rootPtr = this.#store.kernel.call.growTree(
      this.#ptr,
      rows.length,
      seed,
      maxDepth,
      minLeaf,
      tries,
      setWords,
    );
    // A table without terms has no hyperplanes.
    return this.#store.read(rootPtr, leafOf) as Grown<Leaf>;
  }
}
