import type { PopulationRequest } from "./request.ts";

/** The directions along which the search measures the input distance, and those for the answer. */
export const SEARCH_DIRECTIONS = 32;
export const FRESH_DIRECTIONS = 128;
/** The usual work is split into stages. */
export const STAGES = 16;
/** A search that is still making headway, or has yet to keep its limits, goes on for up to this many. */
export const MOST_STAGES = 48;
/** With limits, the rows are measured and the balance adapts this often. */
export const STAGES_PER_BALANCE = 2;

/** At an effort of 1 each row brings these steps, and those of this many predictions. */
const STEPS_PER_ROW = 200_000;
const PREDICTIONS_PER_ROW = 50;
/** Fewer rows than this get as much work, since each of them matters more. */
const LEAST_ROWS = 32;
/** One exact search may take this share of what a row brings, and more with each stage: the hard rows are left. */
const EXACT_SHARE = 0.5;
const EXACT_GROWTH = 0.1;
/** The steps to measure one row along one direction, beside one for each column. */
const MEASURING_STEPS = 40;
/** The bytes that one row takes for each feature, column and direction. */
const BYTES = { feature: 100, column: 16, direction: 72 };

/** What the work depends on in a bundle. */
export interface Size {
  features: number;
  columns: number;
  predictionSteps: number;
}

export interface Budget {
  stageSteps: number;
  /** For one exact search, after this many stages. */
  exactSteps(stages: number): number;
  /** Estimates of the most that the whole request takes. */
  steps: number;
  bytes: number;
}

export function budgetOf({ rows, limits, effort = 1 }: PopulationRequest, size: Size): Budget {
  const perRow = effort * (STEPS_PER_ROW + PREDICTIONS_PER_ROW * size.predictionSteps);
  const stageSteps = (perRow * Math.max(LEAST_ROWS, rows.length)) / STAGES;
  const measurements = limits ? MOST_STAGES / STAGES_PER_BALANCE : 1;
  const measuringSteps = measurements * FRESH_DIRECTIONS * rows.length * (MEASURING_STEPS + size.columns);
  const rowBytes =
    BYTES.feature * size.features + BYTES.column * size.columns + BYTES.direction * SEARCH_DIRECTIONS;
  const directionBytes = BYTES.column * size.columns * (SEARCH_DIRECTIONS + FRESH_DIRECTIONS);
  return {
    stageSteps,
    exactSteps: (stages) => (EXACT_SHARE + EXACT_GROWTH * stages) * perRow,
    steps: stageSteps * MOST_STAGES + measuringSteps,
    bytes: rowBytes * rows.length + directionBytes,
  };
}
