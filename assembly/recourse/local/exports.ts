// The local search for a model that is neither a forest nor linear.
import { Problem } from "../problem/problem";
import { LocalSolver } from "./solver";

export function createLocalSolver(problem: Problem): LocalSolver {
  return new LocalSolver(problem);
}

export function solveLocally(solver: LocalSolver): void {
  solver.solve(0);
}
