import { Aim, Family } from "../../../../assembly/core/abi.ts";
import { type FlatRegions, familyOf } from "../../../kernel/layout.ts";
import { LiveSearch } from "./live-search.ts";
import type { FlatLattice, RecourseKernel } from "./problem.ts";

/** Searches for the cheapest plan of the problem as it is posed, and leaves what it finds there. */
export type Solver = () => void;

export interface Solvers {
  anywhere: Solver;
  /** Where the bundle has live regions. */
  live?: Solver;
  liveSearch?: LiveSearch;
  /** Grows a box of valid points around the model's row, within the posed problem's steps, as its `validRanges`. */
  growBox(): void;
  /** A small forest's search starts with little memory. Growing it empties every view of the kernel's arrays. */
  memory?: { isTooSmall(): boolean; grow(): void };
  /** For oblique trees, how many live polytopes the latest search could not skip. */
  polytopesSolved?(): number;
}

/** The searches that suit a problem's model. */
export function createSolvers(problem: RecourseKernel, lattice: FlatLattice, regions?: FlatRegions): Solvers {
  const family = familyOf(problem.model.model);
  if (family === Family.Forest) return forestSolvers(problem, regions);
  if (family === Family.Oblique) return obliqueSolvers(problem, lattice, regions);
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

function obliqueSolvers(problem: RecourseKernel, lattice: FlatLattice, regions?: FlatRegions): Solvers {
  const { kernel } = problem.model;
  const { call } = kernel;
  const solverPtr = call.createObliqueSolver(
    problem.ptr,
    kernel.copyDoubles(lattice.scales),
    regions?.count ?? 0,
    kernel.copyIntegers(regions?.words ?? []),
  );
  const boxPtr = call.createIntervalBox(problem.ptr);
  return {
    anywhere: () => call.solveOblique(solverPtr),
    live: regions && (() => call.searchPolytopes(solverPtr)),
    growBox: () => call.growIntervalBox(boxPtr, problem.model.row.ptr),
    polytopesSolved: () => call.polytopesSolved(solverPtr),
  };
}

function forestSolvers(problem: RecourseKernel, regions?: FlatRegions): Solvers {
  const { call } = problem.model.kernel;
  const liveSearch = regions && new LiveSearch(problem, regions);
  const solverPtr = call.createForestSolver(problem.ptr, liveSearch?.ptr ?? 0);
  const boxPtr = call.createForestBox(problem.ptr);
  return {
    anywhere: () => call.solveForest(solverPtr),
    live: liveSearch && (() => liveSearch.run()),
    liveSearch,
    memory: {
      isTooSmall: () => call.forestSolverNeedsMemory(solverPtr) !== 0,
      grow: () => call.growForestSolver(solverPtr),
    },
    growBox: () => call.growForestBox(boxPtr, problem.model.row.ptr),
  };
}
