import { join } from "../../core/figures.ts";
import { cellStarts } from "../../kernel/layout.ts";
import { type Feature, type NumberFeature, stepOf } from "../../table/feature.ts";
import type { ValidRange } from "./answer.ts";
import type { Plan } from "./finder.ts";
import type { RecourseKernel } from "./kernel/problem.ts";
import { shortestBetween } from "./tidy.ts";

/** An end in a feature without a step moves inwards by at most this share of its range, to a short decimal. */
const TRIM = 1e-3;

/** The box that the kernel has grown around a plan, in the user's terms. */
export function readRanges(kernel: RecourseKernel, features: readonly Feature[], plan: Plan): ValidRange[] {
  const starts = cellStarts(kernel.model.model.forest);
  const { lows, highs, cells } = kernel.validRanges;
  return plan.changed.map((f) => {
    const feature = features[f];
    if (feature.type !== "category") return numberRange(feature, lows.view[f], plan.row[f], highs.view[f]);
    const categories = feature.categories.filter((_, level) => cells.view[starts[f] + level]);
    return { feature: feature.name, categories, sentence: `${feature.name} ${join(categories, "or")}` };
  });
}

function numberRange(feature: NumberFeature, low: number, planned: number, high: number): ValidRange {
  const { name, min: least = -Number.MAX_VALUE, max: most = Number.MAX_VALUE } = feature;
  const step = stepOf(feature);
  const [min, max] = [low, high].map((end) => (step === 0 ? trim(end, planned) : end));
  // An end is open where the feature has no value beyond it.
  const openBelow = low === least || low - step < least;
  const openAbove = high === most || high + step > most;
  let words = `from ${min} to ${max}`;
  if (min === max) words = `exactly ${min}`;
  else if (openBelow !== openAbove) words = openBelow ? `${max} or less` : `${min} or more`;
  return {
    feature: name,
    min: low <= -Number.MAX_VALUE ? null : min,
    max: high >= Number.MAX_VALUE ? null : max,
    sentence: `${name} ${words}`,
  };
}

function trim(end: number, planned: number): number {
  if (Number(end.toPrecision(12)) === end) return end;
  if (Math.abs(planned - end) < 1e-6 * Math.abs(end)) return planned;
  return shortestBetween(end, end + (planned - end) * TRIM) ?? end;
}
