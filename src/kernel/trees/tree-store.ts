import { LEAF } from "../../../assembly/abi.ts";
import { NodeField } from "../../../assembly/train/abi.ts";
import { Kernel, type SharedArray } from "../kernel.ts";
import { trainingModule } from "../module/train.ts";
import type { NodePtr, TablePtr, TrainExports, TreePtr } from "./exports.ts";

/** Features ranked into levels, as assembly/train/table.ts explains them. */
export interface RankedTable {
  rowCount: number;
  cells: Int32Array;
  unordered: Int32Array;
  starts: Int32Array;
  values: Float64Array;
}

/** What each row is to predict. A class is a group with the outcome 1, and a value is an outcome in group 0. */
export interface Targets {
  groupCount: number;
  groups: Int32Array;
  outcomes: Float64Array;
  /** Above 0. */
  weights: Float64Array;
}

/** A split on one feature. Both forms are a `SourceQuestion`. */
export type Question =
  | { kind: "threshold"; input: number; atMost: number; missingLeft: boolean }
  | { kind: "set"; input: number; codes: number[]; missingLeft: boolean };

export type Grown<Leaf> = Leaf | (Question & { left: Grown<Leaf>; right: Grown<Leaf> });

/** An instance of the training module with a table, and one tree that each learner builds anew. */
export class TreeStore {
  readonly kernel: Kernel<TrainExports>;
  readonly tablePtr: TablePtr;
  readonly treePtr: TreePtr;
  readonly #unordered: Int32Array;
  readonly #sample: SharedArray<"i32">;
  readonly #fields: SharedArray<"f64">;

  private constructor(kernel: Kernel<TrainExports>, table: RankedTable, targets: Targets) {
    const { rowCount, cells, unordered, starts, values } = table;
    this.kernel = kernel;
    this.tablePtr = kernel.call.createTable(
      rowCount,
      unordered.length,
      kernel.copyIntegers(cells),
      kernel.copyIntegers(unordered),
      kernel.copyIntegers(starts),
      kernel.copyDoubles(values),
      targets.groupCount,
      kernel.copyIntegers(targets.groups),
      kernel.copyDoubles(targets.outcomes),
      kernel.copyDoubles(targets.weights),
    );
    this.treePtr = kernel.call.createTree(this.tablePtr);
    this.#unordered = unordered;
    this.#sample = kernel.share("i32", kernel.call.sampleOf(this.treePtr), rowCount);
    const mostLevels = unordered.reduce((most, is, f) => Math.max(most, is * (starts[f + 1] - starts[f])), 0);
    this.#fields = kernel.allocate("f64", NodeField.Size + mostLevels);
  }

  static async create(table: RankedTable, targets: Targets): Promise<TreeStore> {
    return new TreeStore(await Kernel.of<TrainExports>(await trainingModule()), table, targets);
  }

  /** Sets the rows that the next tree learns from. They may repeat, but may not outnumber the table's. */
  setSample(rows: ArrayLike<number>): void {
    this.#sample.view.set(rows);
  }

  /** Copies a subtree out. `leafOf` meets the leaves from left to right, and must not keep the rows that it is shown. */
  read<Leaf>(nodePtr: NodePtr, leafOf: (rows: Int32Array) => Leaf): Grown<Leaf> {
    this.kernel.call.readNode(this.tablePtr, nodePtr, this.#fields.ptr);
    const fields = this.#fields.view;
    if (fields[NodeField.Feature] === LEAF) {
      return leafOf(this.#sample.view.subarray(fields[NodeField.Start], fields[NodeField.End]));
    }
    const question = this.#questionOf(fields);
    const [leftPtr, rightPtr] = [fields[NodeField.Left], fields[NodeField.Right]] as NodePtr[];
    return Object.assign(question, { left: this.read(leftPtr, leafOf), right: this.read(rightPtr, leafOf) });
  }

  #questionOf(fields: Float64Array): Question {
    const input = fields[NodeField.Feature] | 0;
    const missingLeft = fields[NodeField.MissingLeft] === 1;
    if (!this.#unordered[input])
      return { kind: "threshold", input, atMost: fields[NodeField.Threshold], missingLeft };
    const codes = Array.from(fields.subarray(NodeField.Size, NodeField.Size + fields[NodeField.Extras]));
    return { kind: "set", input, codes, missingLeft };
  }
}
