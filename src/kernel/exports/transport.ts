import type { F64Ptr, I32Ptr, Ptr } from "./pointers.ts";

export type ArenaPtr = Ptr<"Arena">;
export type ComparisonPtr = Ptr<"Comparison">;

/** What assembly/transport/exports.ts exports. */
export interface TransportExports {
  createArena(): ArenaPtr;
  resetArena(arena: ArenaPtr): void;
  takeFromArena(arena: ArenaPtr, bytes: number): number;
  createComparison(
    arena: ArenaPtr,
    source: F64Ptr,
    size: number,
    target: F64Ptr,
    targetSize: number,
    width: number,
  ): ComparisonPtr;
  measureComparison(comparison: ComparisonPtr, directions: F64Ptr, count: number, risk: number): number;
  beginComparison(comparison: ComparisonPtr, count: number, risk: number): void;
  addSlice(comparison: ComparisonPtr, values: F64Ptr, order: I32Ptr, targetValues: F64Ptr): number;
  comparisonRowScores(comparison: ComparisonPtr): F64Ptr;
  comparisonLimit(comparison: ComparisonPtr): number;
  comparisonTrim(comparison: ComparisonPtr): number;
}
