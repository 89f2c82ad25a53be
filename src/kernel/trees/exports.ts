import type { BaseExports } from "../exports/index.ts";
import type { F64Ptr, I32Ptr, Ptr } from "../exports/pointers.ts";

export type TablePtr = Ptr<"Table">;
export type TreePtr = Ptr<"Tree">;
export type NodePtr = Ptr<"Node">;
export type GrowerPtr = Ptr<"Grower">;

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
}
