// The local search for a model that is neither a forest nor linear.
import { Vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { IntervalBox } from "./interval-box";
import { LocalSolver } from "./solver";

export function createLocalSolver(problem: Problem): LocalSolver {
  return new LocalSolver(problem);
}

export function solveLocally(solver: LocalSolver): void {
  solver.solve(0);
}

export function createIntervalBox(problem: Problem): IntervalBox {
  return new IntervalBox(problem);
}

export function growIntervalBox(box: IntervalBox, row: Vec<f64>): void {
  box.grow(row);
}
