// The search for a population's changes.

import { Arena } from "../core/arena";
import { Vec } from "../core/memory";
import { Model } from "../model/model";
import { stepsToPredict } from "../model/steps";
import { Links } from "../recourse/problem/links/links";
import { Problem } from "../recourse/problem/problem";
import { InputSpace } from "./input-space";
import { PopulationSearch } from "./search";

export function predictionSteps(model: Model): f64 {
  return stepsToPredict(model);
}

export function createPopulationSearch(
  problem: Problem,
  links: Links,
  columnStarts: Vec<i32>,
  scales: Vec<f64>,
): PopulationSearch {
  const space = new InputSpace(problem.featureCount, problem.moves.isCategory, columnStarts, scales);
  return new PopulationSearch(problem, links, space);
}

export function openPopulation(search: PopulationSearch, arena: Arena, count: i32): void {
  search.population.open(arena, count);
}

export function addPopulationRow(search: PopulationSearch, index: i32, output: f64): void {
  search.population.addRow(index, output);
}

export function populationRows(search: PopulationSearch): Vec<f64> {
  return search.population.rows;
}

export function populationOutputs(search: PopulationSearch): Vec<f64> {
  return search.population.outputs;
}

export function populationCosts(search: PopulationSearch): Vec<f64> {
  return search.population.costs;
}

/** Writes the point of each row as it stands. */
export function writePopulationPoints(search: PopulationSearch, points: Vec<f64>): void {
  search.space.writePoints(search.population.rows, search.population.count, points);
}

/** The cost of new values for one of the rows, or infinity if they break a rule. */
export function priceRow(search: PopulationSearch, index: i32, row: Vec<f64>): f64 {
  search.population.focus(index);
  return search.rules.price(row);
}

export function openPopulationSearch(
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
  return search.waves.size;
}

export function waveCells(search: PopulationSearch): Vec<i32> {
  return search.waves.cells;
}

export function waveSums(search: PopulationSearch): Vec<f64> {
  return search.waves.sums;
}

export function resumeAfterWave(search: PopulationSearch): i32 {
  search.waves.receive();
  return search.advance();
}

export function prunePopulation(search: PopulationSearch): void {
  search.pruner.run();
}

export function exactCeiling(search: PopulationSearch): f64 {
  return search.exact.ceiling;
}

export function populationInputDistance(search: PopulationSearch): f64 {
  return search.objective.input.distance;
}

export function populationOutputDistance(search: PopulationSearch): f64 {
  return search.objective.output.distance;
}

export function populationObjective(search: PopulationSearch): f64 {
  return search.objective.value;
}
