import { LEAF } from "../../assembly/core/abi.ts";
import { NodeField, PLANE } from "../../assembly/train/abi.ts";
import type { TrainExports } from "../kernel/generated/train.ts";
import { Kernel, type SharedArray } from "../kernel/kernel.ts";
import { trainingModule } from "../kernel/module/train.ts";
import type { Ptr } from "../kernel/pointers.ts";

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

/** What hyperplanes and linear leaves weigh, as assembly/train/table.ts explains it. */
export interface FlatTerms {
  values: Float64Array;
  features: Int32Array;
}

const NO_TERMS: FlatTerms = { values: new Float64Array(), features: new Int32Array() };

/** A split on one feature. Both forms are a `SourceQuestion`. */
export type Question =
  | { kind: "threshold"; input: number; atMost: number; missingLeft: boolean }
  | { kind: "set"; input: number; codes: number[]; missingLeft: boolean };

/** A split on the weighted sum of some terms. */
export interface Plane {
  kind: "hyperplane";
  terms: { term: number; weight: number }[];
  atMost: number;
  missingLeft: boolean;
}

export type Grown<Leaf, Split = Question> =
  Leaf | (Split & { left: Grown<Leaf, Split>; right: Grown<Leaf, Split> });

/** An instance of the training module with a table, and one tree that each learner builds anew. */
export class TreeStore {
  readonly kernel: Kernel<TrainExports>;
  readonly tablePtr: Ptr<"Table">;
  readonly treePtr: Ptr<"Tree">;
  readonly #unordered: Int32Array;
  readonly #sample: SharedArray<"i32">;
  readonly #fields: SharedArray<"f64">;

  private constructor(kernel: Kernel<TrainExports>, table: RankedTable, targets: Targets, terms: FlatTerms) {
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
      terms.features.length,
      kernel.copyDoubles(terms.values),
      kernel.copyIntegers(terms.features),
    );
    this.treePtr = kernel.call.createTree(this.tablePtr);
    this.#unordered = unordered;
    this.#sample = kernel.share("i32", kernel.call.sampleOf(this.treePtr), rowCount);
    const mostLevels = unordered.reduce((most, is, f) => Math.max(most, is * (starts[f + 1] - starts[f])), 0);
    this.#fields = kernel.allocate("f64", NodeField.Size + mostLevels + 2 * terms.features.length);
  }

  static async create(table: RankedTable, targets: Targets, terms = NO_TERMS): Promise<TreeStore> {
    return new TreeStore(await Kernel.of<TrainExports>(await trainingModule()), table, targets, terms);
  }

  /** Sets the rows that the next tree learns from. They may repeat, but may not outnumber the table's. */
  setSample(rows: ArrayLike<number>, from = 0): void {
    this.#sample.view.set(rows, from);
  }

  /** Copies a subtree out. `leafOf` meets the leaves from left to right, and must not keep the rows that it is shown. */
  read<Leaf>(nodePtr: Ptr<"Node">, leafOf: (rows: Int32Array) => Leaf): Grown<Leaf, Question | Plane> {
    this.kernel.call.readNode(this.tablePtr, nodePtr, this.#fields.ptr);
    const fields = this.#fields.view;
    if (fields[NodeField.Feature] === LEAF) {
      return leafOf(this.#sample.view.subarray(fields[NodeField.Start], fields[NodeField.End]));
    }
    const question = this.#questionOf(fields);
    const [leftPtr, rightPtr] = [fields[NodeField.Left], fields[NodeField.Right]] as Ptr<"Node">[];
    return Object.assign(question, { left: this.read(leftPtr, leafOf), right: this.read(rightPtr, leafOf) });
  }

  #questionOf(fields: Float64Array): Question | Plane {
    const [input, atMost] = [fields[NodeField.Feature] | 0, fields[NodeField.Threshold]];
    const missingLeft = fields[NodeField.MissingLeft] === 1;
    if (input !== PLANE && !this.#unordered[input]) return { kind: "threshold", input, atMost, missingLeft };
    const extras = Array.from(fields.subarray(NodeField.Size, NodeField.Size + fields[NodeField.Extras]));
    if (input !== PLANE) return { kind: "set", input, codes: extras, missingLeft };
    const terms = extras.flatMap((term, at) => (at % 2 === 0 ? [{ term, weight: extras[at + 1] }] : []));
    return { kind: "hyperplane", terms, atMost, missingLeft };
  }
}
