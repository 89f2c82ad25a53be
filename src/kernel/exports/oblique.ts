import type { F64Ptr, I32Ptr, ProblemPtr, Ptr } from "./pointers.ts";

/** What assembly/oblique/exports.ts exports. */
export interface ObliqueExports {
  createObliqueSolver(
    problem: ProblemPtr,
    scales: F64Ptr,
    liveCount: number,
    liveLeaves: I32Ptr,
  ): Ptr<"ObliqueSolver">;
  solveOblique(solver: Ptr<"ObliqueSolver">): void;
  searchPolytopes(solver: Ptr<"ObliqueSolver">): void;
  polytopesSolved(solver: Ptr<"ObliqueSolver">): number;
}
