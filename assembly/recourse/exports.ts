// Posing a recourse problem, and the searches that solve it.
import { NO_REGION, Norm } from "../core/abi";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { RegionLayout } from "../model/regions";
import { ForestSolver } from "./forest/solver";
import { ValidBox } from "./forest/valid-box";
import { stepsToPredict } from "./local/judge";
import { Lattice } from "./problem/lattice";
import { Problem } from "./problem/problem";
import { BoxTree } from "./region/box-tree";
import { RegionSearch } from "./region/nearest";

export function createProblem(model: Model, rulers: Vec<f64>, codes: Vec<f64>, goalCapacity: i32): Problem {
  return new Problem(model, new Lattice(model.forest.grid, rulers, codes), goalCapacity);
}

export function problemHome(problem: Problem): Vec<f64> {
  return problem.moves.home;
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

export function leewayIsCategory(problem: Problem): Vec<u8> {
  return problem.leeway.isCategory;
}

export function leewayLows(problem: Problem): Vec<f64> {
  return problem.leeway.lows;
}

export function leewayHighs(problem: Problem): Vec<f64> {
  return problem.leeway.highs;
}

export function leewayCells(problem: Problem): Vec<u8> {
  return problem.leeway.cells;
}

/** Says whether the instance meets the target as it is, and leaves its prediction in the model. */
export function aim(problem: Problem, goalCount: i32): bool {
  problem.aim(goalCount);
  problem.model.predict(problem.moves.home);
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
  if (problem.adversary !== null) problem.model.predict(row);
  return problem.moves.costOfRow(row);
}

/** The cost of going to exactly this row, whatever the model says of it; or infinity if the rules forbid that. */
export function price(problem: Problem, row: Vec<f64>): f64 {
  const moves = problem.moves;
  if (!problem.keepsRules(row)) return Infinity;
  for (let f = 0; f < problem.featureCount; f++) {
    if (isNaN(row[f]) && !isNaN(moves.home[f])) return Infinity;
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

export function createRegionSearch(
  problem: Problem,
  count: i32,
  words: Vec<i32>,
  classes: Vec<i32>,
  outputs: Vec<f64>,
): RegionSearch {
  const layout = new RegionLayout(problem.model.forest);
  return new RegionSearch(new BoxTree(layout, count, words, classes, outputs), problem);
}

export function searchRegions(search: RegionSearch, problem: Problem): void {
  search.run();
  problem.close();
}

export function problemCosts(problem: Problem): Vec<f64> {
  return problem.moves.costs;
}

export function problemHomeCells(problem: Problem): Vec<i32> {
  return problem.moves.homeCells;
}

export function regionMayMeetTarget(search: RegionSearch, region: i32): bool {
  return search.mayMeetTarget(region);
}

/** Ends a search whose nearest region was found elsewhere; or if its plan is not valid, searches after all. */
export function settleRegion(search: RegionSearch, problem: Problem, region: i32): void {
  if (region !== NO_REGION && !search.offer(region)) search.run();
  problem.close();
}

export function createForestSolver(problem: Problem, regions: RegionSearch | null): ForestSolver {
  return new ForestSolver(problem, regions);
}

export function solveForest(solver: ForestSolver): void {
  solver.solve();
}

export function isForestSolverCramped(solver: ForestSolver): bool {
  return solver.search.branches.isCramped;
}

export function widenForestSolver(solver: ForestSolver): void {
  solver.search.branches.widen();
}

export function createValidBox(problem: Problem): ValidBox {
  return new ValidBox(problem);
}

export function growValidBox(box: ValidBox, row: Vec<f64>): void {
  box.grow(row);
}
