import type { Norm } from "../../../assembly/abi.ts";
import type { Bit, F64Ptr, I32Ptr, ModelPtr, ProblemPtr, Ptr } from "./pointers.ts";

/** What assembly/recourse/exports.ts exports. */
export interface RecourseExports {
  createProblem(model: ModelPtr, rulers: F64Ptr, codes: F64Ptr, goalCapacity: number): ProblemPtr;
  problemHome(problem: ProblemPtr): F64Ptr;
  problemRules(problem: ProblemPtr): F64Ptr;
  problemBarred(problem: ProblemPtr): Ptr<"u8">;
  problemAims(problem: ProblemPtr): F64Ptr;
  problemBest(problem: ProblemPtr): F64Ptr;
  problemPlansChanging(problem: ProblemPtr): I32Ptr;
  problemCuts(problem: ProblemPtr): F64Ptr;
  setCutCount(problem: ProblemPtr, count: number): void;
  sumOfCut(problem: ProblemPtr, cut: number, row: F64Ptr): number;
  leewayIsCategory(problem: ProblemPtr): Ptr<"u8">;
  leewayLows(problem: ProblemPtr): F64Ptr;
  leewayHighs(problem: ProblemPtr): F64Ptr;
  leewayCells(problem: ProblemPtr): Ptr<"u8">;
  aim(problem: ProblemPtr, goalCount: number): Bit;
  pose(problem: ProblemPtr, norm: Norm, maxChanges: number, ceiling: number, steps: number): void;
  appraise(problem: ProblemPtr, row: F64Ptr): number;
  isMet(problem: ProblemPtr): number;
  price(problem: ProblemPtr, row: F64Ptr): number;
  allowedNear(problem: ProblemPtr, feature: number, value: number): number;
  stepsPerPrediction(problem: ProblemPtr): number;
  hasPlan(problem: ProblemPtr): Bit;
  isClosed(problem: ProblemPtr): Bit;
  lowerBound(problem: ProblemPtr): number;
  stepsLeft(problem: ProblemPtr): number;

  createRegionSearch(
    problem: ProblemPtr,
    count: number,
    words: I32Ptr,
    classes: I32Ptr,
    outputs: F64Ptr,
  ): Ptr<"RegionSearch">;
  searchRegions(search: Ptr<"RegionSearch">, problem: ProblemPtr): void;
  problemCosts(problem: ProblemPtr): F64Ptr;
  problemHomeCells(problem: ProblemPtr): I32Ptr;
  regionMayMeetTarget(search: Ptr<"RegionSearch">, region: number): Bit;
  settleRegion(search: Ptr<"RegionSearch">, problem: ProblemPtr, region: number): void;
  createForestSolver(problem: ProblemPtr, regions: Ptr<"RegionSearch"> | 0): Ptr<"ForestSolver">;
  solveForest(solver: Ptr<"ForestSolver">): void;
  isForestSolverCramped(solver: Ptr<"ForestSolver">): number;
  widenForestSolver(solver: Ptr<"ForestSolver">): void;
  createValidBox(problem: ProblemPtr): Ptr<"ValidBox">;
  growValidBox(box: Ptr<"ValidBox">, row: F64Ptr): void;
}
