// Posing a recourse problem, and reading what a search has found.

import { Norm } from "../../core/abi";
import { Vec } from "../../core/memory";
import { Model } from "../../model/model";
import { stepsToPredict } from "../../model/steps";
import { WorstCase } from "../robust/worst-case";
import { Lattice } from "./lattice";
import { Problem } from "./problem";

export function createProblem(model: Model, rulers: Vec<f64>, codes: Vec<f64>, goalCapacity: i32): Problem {
  return new Problem(model, new Lattice(model.forest.grid, rulers, codes), goalCapacity);
}

export function problemInstance(problem: Problem): Vec<f64> {
  return problem.moves.instance;
}

export function problemRules(problem: Problem): Vec<f64> {
  return problem.moves.rules;
}

export function problemBarred(problem: Problem): Vec<u8> {
  return problem.moves.barred;
}

export function problemAims(problem: Problem): Vec<f64> {
  return problem.aims;
}

export function problemBest(problem: Problem): Vec<f64> {
  return problem.best;
}

export function problemPlansChanging(problem: Problem): Vec<i32> {
  return problem.plansChanging;
}

export function problemCuts(problem: Problem): Vec<f64> {
  return problem.cuts.table;
}

export function setCutCount(problem: Problem, count: i32): void {
  problem.cuts.count = count;
}

export function sumOfCut(problem: Problem, cut: i32, row: Vec<f64>): f64 {
  return problem.cuts.sumAt(cut, row);
}

export function problemIsCategory(problem: Problem): Vec<u8> {
  return problem.moves.isCategory;
}

export function validLows(problem: Problem): Vec<f64> {
  return problem.validRanges.lows;
}

export function validHighs(problem: Problem): Vec<f64> {
  return problem.validRanges.highs;
}

export function validCells(problem: Problem): Vec<u8> {
  return problem.validRanges.cells;
}

/** Says whether the instance meets the target as it is, and leaves its prediction in the model. */
export function aim(problem: Problem, goalCount: i32): bool {
  problem.aim(goalCount);
  problem.model.predict(problem.moves.instance);
  return problem.isMet();
}

export function isMet(problem: Problem): bool {
  return problem.isMet();
}

export function pose(problem: Problem, norm: Norm, maxChanges: i32, ceiling: f64, steps: f64): void {
  problem.pose(norm, maxChanges, ceiling, steps);
}

/** The cost of a row as a plan, with its prediction left in the model; or infinity if it is not valid. */
export function appraise(problem: Problem, row: Vec<f64>): f64 {
  if (!problem.accepts(row)) return Infinity;
  if (problem.worstCase !== null) problem.model.predict(row);
  return problem.moves.costOfRow(row);
}

/** The cost of going to exactly this row, whatever the model says of it; or infinity if the rules forbid that. */
export function price(problem: Problem, row: Vec<f64>): f64 {
  const moves = problem.moves;
  if (!problem.keepsRules(row)) return Infinity;
  for (let f = 0; f < problem.featureCount; f++) {
    if (isNaN(row[f]) && !isNaN(moves.instance[f])) return Infinity;
    if (moves.isChange(f, row[f]) && moves.lattice.atLeast(f, row[f]) !== row[f]) return Infinity;
  }
  return moves.costOfRow(row);
}

export function allowedNear(problem: Problem, feature: i32, value: f64): f64 {
  return problem.moves.allowedNear(feature, value);
}

export function stepsPerPrediction(problem: Problem): f64 {
  return stepsToPredict(problem.model);
}

export function hasPlan(problem: Problem): bool {
  return problem.hasPlan;
}

export function isClosed(problem: Problem): bool {
  return problem.isClosed;
}

export function lowerBound(problem: Problem): f64 {
  return problem.lowerBound;
}

export function stepsLeft(problem: Problem): f64 {
  return problem.steps;
}

export function problemCosts(problem: Problem): Vec<f64> {
  return problem.moves.costs;
}

export function problemOriginCells(problem: Problem): Vec<i32> {
  return problem.moves.originCells;
}

export function useWorstCase(problem: Problem, worstCase: WorstCase | null): void {
  problem.worstCase = worstCase;
}
