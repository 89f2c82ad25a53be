import type { PopulationAnswer } from "./answer.ts";
import type { Gauge, Readings } from "./gauge.ts";
import type { Limits } from "./request.ts";

type Verdict = Pick<PopulationAnswer, "status" | "inputDistance" | "outputDistance" | "upperLimits">;

/** Measures the rows that the answer gives. Nothing that the search believed goes into `certified`. */
export function verdictOf(gauge: Gauge, limits?: Limits): Verdict {
  const readings = gauge.read();
  const distances = { inputDistance: readings.input.distance, outputDistance: readings.output.distance };
  if (!limits) return { status: "feasible", ...distances };
  const { input, output } = bounded(readings, limits);
  const status = input <= limits.input && output <= limits.output ? "certified" : "uncertified";
  if (limits.confidence === undefined) return { status, ...distances };
  const floors = bounded(gauge.readFloors(), limits);
  const upperLimits = {
    input: { limit: finite(input), floor: finite(floors.input) },
    output: { limit: finite(output), floor: finite(floors.output) },
  };
  return { status, ...distances, upperLimits };
}

/** What the limits bound: the distances, or with a confidence their upper limits. */
export function bounded(
  { input, output }: Readings,
  { confidence }: Limits,
): { input: number; output: number } {
  const key = confidence === undefined ? "distance" : "limit";
  return { input: input[key], output: output[key] };
}

function finite(limit: number): number | null {
  return Number.isFinite(limit) ? limit : null;
}
