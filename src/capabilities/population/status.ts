import { levelOf } from "../../core/level.ts";
import type { PopulationAnswer } from "./answer.ts";
import type { Distances, Measurements } from "./distances.ts";
import type { Limits } from "./request.ts";

type FinalStatus = Pick<PopulationAnswer, "status" | "inputDistance" | "outputDistance" | "upperLimits">;

/** Measures the rows that the answer gives. Nothing that the search believed goes into `certified`. */
export function finalStatus(distances: Distances, limits?: Limits): FinalStatus {
  const measurements = distances.measure();
  const measured = {
    inputDistance: measurements.input.distance,
    outputDistance: measurements.output.distance,
  };
  if (!limits) return { status: "feasible", ...measured };
  const { input, output } = bounded(measurements, limits);
  const status = input <= limits.input && output <= limits.output ? "certified" : "uncertified";
  if (levelOf(limits) === undefined) return { status, ...measured };
  const floors = bounded(distances.measureFloors(), limits);
  const upperLimits = {
    input: { limit: finite(input), floor: finite(floors.input) },
    output: { limit: finite(output), floor: finite(floors.output) },
  };
  return { status, ...measured, upperLimits };
}

/** What the limits bound: the distances, or with a level their upper limits. */
export function bounded({ input, output }: Measurements, limits: Limits): { input: number; output: number } {
  const key = levelOf(limits) === undefined ? "distance" : "limit";
  return { input: input[key], output: output[key] };
}

function finite(limit: number): number | null {
  return Number.isFinite(limit) ? limit : null;
}
