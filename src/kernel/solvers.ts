import { Aim, Family } from "../../assembly/abi.ts";
import { type FlatRegions, familyOf } from "./layout.ts";
import { type LiveScan, liveScanOf } from "./live-scan.ts";
import type { RecourseKernel } from "./recourse-kernel.ts";

/** Searches for the cheapest plan of the problem as it is posed, and leaves what it finds there. */
export type Solver = () => void;

export interface Solvers {
  anywhere: Solver;
  /** Where the bundle has live regions. */
  live?: Solver;
  liveScan?: LiveScan;
  /** Grows a box of valid points around the model's row, within the posed problem's steps, as its `leeway`. */
  growBox(): void;
}

/** The searches that suit a problem's model. */
export function createSolvers(problem: RecourseKernel, regions?: FlatRegions): Solvers {
  const family = familyOf(problem.model.model);
  if (family === Family.Forest) return forestSolvers(problem, regions);
  return family === Family.Linear ? linearSolvers(problem) : localSolvers(problem);
}

function linearSolvers(problem: RecourseKernel): Solvers {
  const { call } = problem.model.kernel;
  const solverPtr = call.createLinearSolver(problem.ptr, problem.aims.view.length / Aim.Size);
  const boxPtr = call.createLinearBox(problem.ptr);
  return {
    anywhere: () => call.solveLinear(solverPtr),
    growBox: () => call.growLinearBox(boxPtr, problem.model.row.ptr),
  };
}

function localSolvers(problem: RecourseKernel): Solvers {
  const { call } = problem.model.kernel;
  const solverPtr = call.createLocalSolver(problem.ptr);
  const boxPtr = call.createIntervalBox(problem.ptr);
  return {
    anywhere: () => call.solveLocally(solverPtr),
    growBox: () => call.growIntervalBox(boxPtr, problem.model.row.ptr),
  };
}

function forestSolvers(problem: RecourseKernel, regions?: FlatRegions): Solvers {
  const { kernel } = problem.model;
  const { call } = kernel;
  const regionsPtr =
    regions &&
    call.createRegionSearch(
      problem.ptr,
      regions.count,
      kernel.copyIntegers(regions.words),
      kernel.copyIntegers(regions.classes),
      kernel.copyDoubles(regions.outputs),
    );
  const solverPtr = call.createForestSolver(problem.ptr, regionsPtr ?? 0);
  const boxPtr = call.createValidBox(problem.ptr);
  return {
    anywhere: () => call.solveForest(solverPtr),
    live: regionsPtr === undefined ? undefined : () => call.searchRegions(regionsPtr, problem.ptr),
    liveScan: regionsPtr === undefined ? undefined : liveScanOf(problem, regionsPtr),
    growBox: () => call.growValidBox(boxPtr, problem.model.row.ptr),
  };
}
