// The search for a population's changes.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { stepsToPredict } from "../model/steps";
import { Problem } from "../recourse/problem/problem";
import { Embedding } from "./embedding";
import { PopulationSearch } from "./search";

export function predictionSteps(model: Model): f64 {
  return stepsToPredict(model);
}

export function createPopulation(
  problem: Problem,
  columnStarts: Vec<i32>,
  scales: Vec<f64>,
): PopulationSearch {
  const embedding = new Embedding(problem.featureCount, problem.moves.isCategory, columnStarts, scales);
  return new PopulationSearch(problem, embedding);
}

export function openCohort(search: PopulationSearch, arena: Arena, count: i32): void {
  search.cohort.open(arena, count);
}

export function enrolRow(search: PopulationSearch, index: i32, output: f64): void {
  search.cohort.enrol(index, output);
}

export function cohortRows(search: PopulationSearch): Vec<f64> {
  return search.cohort.rows;
}

export function cohortOutputs(search: PopulationSearch): Vec<f64> {
  return search.cohort.outputs;
}

export function cohortCosts(search: PopulationSearch): Vec<f64> {
  return search.cohort.costs;
}

/** Writes the point of each row as it stands. */
export function embedCohort(search: PopulationSearch, points: Vec<f64>): void {
  search.embedding.embed(search.cohort.rows, search.cohort.count, points);
}

/** The cost of new values for one of the rows, or infinity if they break a rule. */
export function priceRow(search: PopulationSearch, index: i32, row: Vec<f64>): f64 {
  search.cohort.focus(index);
  return search.charter.price(row);
}

export function openPopulation(
  search: PopulationSearch,
  arena: Arena,
  settings: Vec<f64>,
  points: Vec<f64>,
  target: Vec<f64>,
  directions: Vec<f64>,
  directionCount: i32,
): void {
  search.open(arena, settings, points, target, directions, directionCount);
}

export function advancePopulation(search: PopulationSearch, balance: f64, steps: f64): i32 {
  search.grant(balance, steps);
  return search.advance();
}

export function resumePopulation(search: PopulationSearch, plan: Vec<f64> | null, steps: f64): i32 {
  return search.resume(plan, steps);
}

export function waveSize(search: PopulationSearch): i32 {
  return search.scouts.size;
}

export function waveCells(search: PopulationSearch): Vec<i32> {
  return search.scouts.cells;
}

export function waveSums(search: PopulationSearch): Vec<f64> {
  return search.scouts.sums;
}

export function resumeAfterWave(search: PopulationSearch): i32 {
  search.scouts.receive();
  return search.advance();
}

export function prunePopulation(search: PopulationSearch): void {
  search.pruner.run();
}

export function exactCeiling(search: PopulationSearch): f64 {
  return search.aimer.ceiling;
}

export function populationInput(search: PopulationSearch): f64 {
  return search.ledger.input.distance;
}

export function populationOutput(search: PopulationSearch): f64 {
  return search.ledger.output.distance;
}

export function populationObjective(search: PopulationSearch): f64 {
  return search.ledger.objective;
}
