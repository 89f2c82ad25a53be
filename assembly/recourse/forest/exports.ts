// The exact search for a forest with constant leaves.
import { Problem } from "../problem/problem";
import { RegionSearch } from "../region/nearest";
import { ForestSolver } from "./solver";

export function createForestSolver(problem: Problem, regions: RegionSearch | null): ForestSolver {
  return new ForestSolver(problem, regions);
}

export function solveForest(solver: ForestSolver): void {
  solver.solve();
}

export function forestSolverNeedsMemory(solver: ForestSolver): bool {
  return solver.search.branches.needsMoreMemory;
}

export function growForestSolver(solver: ForestSolver): void {
  solver.search.branches.grow();
}
