import type { F64Ptr, I32Ptr, ModelPtr, ProblemPtr, Ptr } from "./pointers.ts";
import type { ArenaPtr } from "./transport.ts";

export type PopulationPtr = Ptr<"PopulationSearch">;

/** What assembly/population/exports.ts exports. */
export interface PopulationExports {
  predictionSteps(model: ModelPtr): number;
  createPopulation(problem: ProblemPtr, columnStarts: I32Ptr, scales: F64Ptr): PopulationPtr;

  openCohort(search: PopulationPtr, arena: ArenaPtr, count: number): void;
  enrolRow(search: PopulationPtr, index: number, output: number): void;
  cohortRows(search: PopulationPtr): F64Ptr;
  cohortOutputs(search: PopulationPtr): F64Ptr;
  cohortCosts(search: PopulationPtr): F64Ptr;
  embedCohort(search: PopulationPtr, points: F64Ptr): void;
  priceRow(search: PopulationPtr, index: number, row: F64Ptr): number;

  openPopulation(
    search: PopulationPtr,
    arena: ArenaPtr,
    settings: F64Ptr,
    points: F64Ptr,
    target: F64Ptr,
    directions: F64Ptr,
    directionCount: number,
  ): void;
  advancePopulation(search: PopulationPtr, balance: number, steps: number): number;
  resumePopulation(search: PopulationPtr, plan: F64Ptr | 0, steps: number): number;
  waveSize(search: PopulationPtr): number;
  waveCells(search: PopulationPtr): I32Ptr;
  waveSums(search: PopulationPtr): F64Ptr;
  resumeAfterWave(search: PopulationPtr): number;
  prunePopulation(search: PopulationPtr): void;
  exactCeiling(search: PopulationPtr): number;
  populationInput(search: PopulationPtr): number;
  populationOutput(search: PopulationPtr): number;
  populationObjective(search: PopulationPtr): number;
}
