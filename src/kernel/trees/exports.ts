import type { Criterion } from "../../../assembly/train/abi.ts";
import type { BaseExports } from "../exports/index.ts";
import type { Bit, F64Ptr, I32Ptr, Ptr } from "../exports/pointers.ts";

export type TablePtr = Ptr<"Table">;
export type TreePtr = Ptr<"Tree">;
export type NodePtr = Ptr<"Node">;
export type GrowerPtr = Ptr<"Grower">;
export type SearchPtr = Ptr<"Search">;
export type ExactSolverPtr = Ptr<"ExactSolver">;

/** What assembly/train/index.ts exports. */
export interface TrainExports extends BaseExports {
  createTable(
    rowCount: number,
    featureCount: number,
    cells: I32Ptr,
    unordered: I32Ptr,
    starts: I32Ptr,
    values: F64Ptr,
    groupCount: number,
    groups: I32Ptr,
    outcomes: F64Ptr,
    weights: F64Ptr,
    termCount: number,
    terms: F64Ptr,
    termFeatures: I32Ptr,
  ): TablePtr;
  createTree(table: TablePtr): TreePtr;
  sampleOf(tree: TreePtr): I32Ptr;
  createGrower(tree: TreePtr): GrowerPtr;
  growTree(
    grower: GrowerPtr,
    count: number,
    seed: number,
    depth: number,
    minLeaf: number,
    tries: number,
  ): NodePtr;
  readNode(table: TablePtr, node: NodePtr, fields: F64Ptr): void;

  createSearch(tree: TreePtr, mostLeaves: number, hasPlanes: boolean, isLinear: boolean): SearchPtr;
  setLoss(search: SearchPtr, criterion: Criterion, minLeaf: number, factor: number, minTreated: number): void;
  plantTree(search: SearchPtr, count: number, price: number, penalty: number, isFinal: boolean): NodePtr;
  searchTree(search: SearchPtr, seed: number, depth: number): number;
  appraiseTree(search: SearchPtr, end: number, appraisals: F64Ptr): number;
  regressLeaf(search: SearchPtr, formulas: F64Ptr): void;
  createExactSolver(search: SearchPtr): ExactSolverPtr;
  solveExactly(solver: ExactSolverPtr, feature: number, ceiling: number, budget: number): number;
  wasCutShort(solver: ExactSolverPtr): Bit;
}
