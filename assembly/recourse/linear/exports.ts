// The exact search for a linear model.
import { Vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { LinearSolver } from "./solver";
import { LinearBox } from "./valid-box";

export function createLinearSolver(problem: Problem, goalCapacity: i32): LinearSolver {
  return new LinearSolver(problem, goalCapacity);
}

export function solveLinear(solver: LinearSolver): void {
  solver.solve();
}

export function createLinearBox(problem: Problem): LinearBox {
  return new LinearBox(problem);
}

export function growLinearBox(box: LinearBox, row: Vec<f64>): void {
  box.grow(row);
}
