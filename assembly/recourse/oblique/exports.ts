// The searches for oblique trees.
import { Vec } from "../../core/memory";
import { Problem } from "../problem/problem";
import { ObliqueSolver } from "./solver";

export function createObliqueSolver(
  problem: Problem,
  scales: Vec<f64>,
  liveCount: i32,
  liveLeaves: Vec<i32>,
): ObliqueSolver {
  return new ObliqueSolver(problem, scales, liveCount, liveLeaves);
}

export function solveOblique(solver: ObliqueSolver): void {
  solver.solveAnywhere();
}

export function searchPolytopes(solver: ObliqueSolver): void {
  solver.solveLive();
}

/** How many live polytopes the latest search could not skip. */
export function polytopesSolved(solver: ObliqueSolver): i32 {
  return solver.live.solvedCount;
}
