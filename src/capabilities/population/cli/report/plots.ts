import { scaleLinear } from "d3-scale";
import type { Stage } from "../../answer.ts";
import type { PopulationTarget } from "../../request.ts";
import { outputName, type Result } from "../result.ts";
import type { Markup } from "./markup.ts";
import { type Point, plot, type Range, rangeOf, widened } from "./plot.ts";

/** In the order of drawing. */
export const SAMPLES = ["before", "after", "target"] as const;

const BINS = 20;
/** A value on an edge, such as a cutoff, belongs to the bin above it, whatever the rounding. */
const EDGE_ERROR = 1e-9;
/** A curve has no more steps than the plot has pixels, however many rows there are. */
const MOST_STEPS = 400;

/** A range that holds every output, with round ends. */
export function outputRange({ request: { target }, answer: { outputs } }: Result): Range {
  const range = rangeOf([...SAMPLES.flatMap((name) => outputs[name]), ...cutoffs(target)]);
  return scaleLinear().domain(widened(range)).nice(BINS).domain() as Range;
}

export function outputPlots(result: Result): Markup[] {
  const { outputs } = result.answer;
  const [cutoff] = cutoffs(result.request.target);
  const range = outputRange(result);
  const shared = {
    size: [480, 290] as [number, number],
    x: { range, label: outputName(result) },
    mark: cutoff === undefined ? undefined : { x: cutoff, label: "cutoff" },
  };
  const histograms = SAMPLES.map((name) => ({
    name: `${name} area`,
    points: histogram(outputs[name], range),
  }));
  const [, tallest] = rangeOf(histograms.flatMap(({ points }) => points.map(([, share]) => share)));
  const curves = SAMPLES.map((name) => ({ name, points: cumulative(outputs[name], range) }));
  return [
    plot({ ...shared, title: "Share of rows", y: { range: [0, tallest], format: "~%" }, series: histograms }),
    plot({
      ...shared,
      title: "Share of rows at or below",
      y: { range: [0, 1], format: "%" },
      series: curves,
    }),
  ];
}

/** With limits the balance moves, and objectives at different balances do not compare. */
export function tracePlots({ request, answer: { trace } }: Result): Markup[] {
  const measures: [string, keyof Stage][] = [
    request.limits ? ["Balance", "balance"] : ["Objective", "objective"],
    ["Output distance", "outputDistance"],
    ["Input distance", "inputDistance"],
  ];
  return measures.map(([title, key]) =>
    plot({
      title,
      size: [320, 200],
      x: { range: [0, trace.length - 1], label: "stage" },
      y: { range: rangeOf([0, ...trace.map((stage) => stage[key])]) },
      series: [{ name: "after", points: trace.map((stage, at) => [at, stage[key]]) }],
    }),
  );
}

/** A rate's cutoff, or nothing for another target. */
function cutoffs({ rate, cutoff = 0.5 }: PopulationTarget): number[] {
  return rate === undefined ? [] : [cutoff];
}

/** The outline of the bars, from the axis and back to it. Their edges are round numbers. */
function histogram(values: readonly number[], [low, high]: Range): Point[] {
  const binCount = scaleLinear().domain([low, high]).ticks(BINS).length - 1;
  const bins = scaleLinear([low, high], [0, binCount]);
  const counts = new Array<number>(binCount).fill(0);
  for (const value of values) counts[Math.min(binCount - 1, Math.floor(bins(value) + EDGE_ERROR))]++;
  const tops = counts.flatMap((count, bin): Point[] => [
    [bins.invert(bin), count / values.length],
    [bins.invert(bin + 1), count / values.length],
  ]);
  return [[low, 0], ...tops, [high, 0]];
}

function cumulative(values: readonly number[], [low, high]: Range): Point[] {
  const sorted = Float64Array.from(values).sort();
  const steps = Math.min(sorted.length, MOST_STEPS);
  const risers = Array.from({ length: steps }, (_, step): Point[] => {
    const value = sorted[Math.floor(((step + 0.5) * sorted.length) / steps)];
    return [
      [value, step / steps],
      [value, (step + 1) / steps],
    ];
  });
  return [[low, 0], ...risers.flat(), [high, 1]];
}
