// The exact search for a linear model.
import { Problem } from "../problem/problem";
import { LinearSolver } from "./solver";

export function createLinearSolver(problem: Problem, goalCapacity: i32): LinearSolver {
  return new LinearSolver(problem, goalCapacity);
}

export function solveLinear(solver: LinearSolver): void {
  solver.solve();
}
