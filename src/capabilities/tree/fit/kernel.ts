import { Appraisal, Criterion } from "../../../../assembly/train/abi.ts";
import {
  type FlatTerms,
  type Grown,
  type Plane,
  type Question,
  type RankedTable,
  type Targets,
  TreeStore,
} from "../../../fit/tree-store.ts";
import type { TrainExports } from "../../../kernel/generated/train.ts";
import type { SharedArray } from "../../../kernel/kernel.ts";
import type { Ptr } from "../../../kernel/pointers.ts";

/** Far more than a search takes. It only makes sure of an end. */
const MOST_PASSES = 100;

/** What stays the same through all the searches of a fit. A thread can be sent it. */
export interface Problem {
  table: RankedTable;
  targets: Targets;
  terms: FlatTerms;
  loss: keyof typeof Criterion;
  hasPlanes: boolean;
  isLinear: boolean;
  /** No search goes deeper. */
  deepest: number;
  minLeaf: number;
  /** These two bear only on prescriptions. */
  prescriptionFactor: number;
  minTreated: number;
}

/** The rows to learn from, and what is charged on top of their loss. */
export interface Task {
  rows: Int32Array;
  /** For each split, and each further term of a hyperplane. */
  price: number;
  /** For each unit of a linear leaf's weights. */
  penalty: number;
}

/** A tree's splits. Its leaves are `null`. */
export type Shape = Grown<null, Question | Plane>;

/** A subtree as pruning sees it. The losses are those that its root would have as a leaf. */
export interface Appraised {
  terms: number;
  loss: number;
  heldOutLoss: number;
  children: Appraised[];
}

/** Searches for optimal trees. Losses have their prices in them, and compare only on the same rows. */
export class Searcher {
  readonly #store: TreeStore;
  readonly #call: TrainExports;
  readonly #searchPtr: Ptr<"Search">;
  readonly #solverPtr: Ptr<"ExactSolver">;
  readonly #appraisals: SharedArray<"f64">;
  readonly #formulas: SharedArray<"f64">;
  readonly #formulaSize: number;
  #rootPtr = 0 as Ptr<"Node">;
  #rowCount = 0;

  private constructor(store: TreeStore, problem: Problem) {
    const { kernel } = store;
    const mostLeaves = 2 ** problem.deepest;
    this.#store = store;
    this.#call = kernel.call;
    this.#searchPtr = kernel.call.createSearch(
      store.treePtr,
      mostLeaves,
      problem.hasPlanes,
      problem.isLinear,
    );
    const { loss, minLeaf, prescriptionFactor, minTreated } = problem;
    kernel.call.setLoss(this.#searchPtr, Criterion[loss], minLeaf, prescriptionFactor, minTreated);
    this.#solverPtr = kernel.call.createExactSolver(this.#searchPtr);
    this.#appraisals = kernel.allocate("f64", 2 * mostLeaves * Appraisal.Size);
    this.#formulaSize = 1 + problem.terms.features.length;
    this.#formulas = kernel.allocate("f64", problem.targets.groupCount * this.#formulaSize);
  }

  static async create(problem: Problem): Promise<Searcher> {
    return new Searcher(await TreeStore.create(problem.table, problem.targets, problem.terms), problem);
  }

  /** One restart of the local search. Gives its tree's loss. */
  search(task: Task, depth: number, seed: number, mostPasses = MOST_PASSES): number {
    this.#reset(task);
    return this.#call.searchTree(this.#searchPtr, seed, depth, mostPasses);
  }

  /**
   * Seeks the best tree of depth 2 with one feature at its root. The loss is infinite if none is under `ceiling`.
   * A step of the budget is one row on one feature.
   */
  solve(task: Task, feature: number, ceiling: number, budget: number): { loss: number; isCutShort: boolean } {
    this.#reset(task);
    const loss = this.#call.solveExactly(this.#solverPtr, feature, ceiling, budget);
    return { loss, isCutShort: this.#call.wasCutShort(this.#solverPtr) === 1 };
  }

  /** The last tree found. */
  shape(): Shape {
    return this.#store.read(this.#rootPtr, () => null);
  }

  /** Appraises the last tree found. Its own rows and those held out may not outnumber the table's. */
  appraise(heldOut: Int32Array): Appraised {
    this.#store.setSample(heldOut, this.#rowCount);
    this.#call.appraiseTree(this.#searchPtr, this.#rowCount + heldOut.length, this.#appraisals.ptr);
    let next = 0;
    const read = (): Appraised => {
      const fields = this.#appraisals.view.subarray(Appraisal.Size * next++);
      const terms = fields[Appraisal.Terms];
      const children = terms > 0 ? [read(), read()] : [];
      return { terms, loss: fields[Appraisal.Loss], heldOutLoss: fields[Appraisal.HeldOutLoss], children };
    };
    return read();
  }

  /** The lasso of one group among some rows: its constant, and then a weight for each term. */
  regress(rows: Int32Array, penalty: number, group: number): Float64Array {
    this.#reset({ rows, price: 0, penalty }, true);
    this.#call.regressLeaf(this.#searchPtr, this.#formulas.ptr);
    return this.#formulas.view.slice(group * this.#formulaSize, (group + 1) * this.#formulaSize);
  }

  #reset({ rows, price, penalty }: Task, isFinal = false): void {
    this.#store.setSample(rows);
    this.#rowCount = rows.length;
    this.#rootPtr = this.#call.resetTree(this.#searchPtr, rows.length, price, penalty, isFinal);
  }
}
