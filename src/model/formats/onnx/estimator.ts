// The one model in a graph. What follows it is not matched operator by operator, since converters spell a
// sigmoid in many ways: it is run on a few made-up scores, the probes, and compared with each known link.
import { power } from "../../../core/float.ts";
import type { SourceModel } from "../../source.ts";
import type { Cell } from "./cell.ts";

export const PROBE_COUNT = 16;

export interface Estimator {
  kind: "estimator";
  /** It has a score for each offset. */
  model: Pick<SourceModel, "kind" | "precision" | "scale" | "offset" | "trees" | "network">;
  /** Whether the scores may be shares of a whole, as no leaf is negative and nothing is added. */
  shares: boolean;
}

/** Scores of both signs, from about 0.1 to 20 in size, or shares that add up to 1. */
export function probe({ model, shares }: Estimator, number: number): number[] {
  const size = power(-Math.SQRT2, number) / 9;
  const scores = model.offset.map((_, score) => size * Math.cos(score * (number + 1)));
  if (!shares) return scores;
  const parts = scores.map(Math.abs);
  const whole = parts.reduce((sum, part) => sum + part, parts.length === 1 ? 1 : 0);
  return parts.map((part) => part / whole);
}

export function scoreCells(estimator: Estimator): Cell[] {
  const probes = Array.from({ length: PROBE_COUNT }, (_, number) => probe(estimator, number));
  return estimator.model.offset.map((_, score) => ({
    source: estimator,
    at: (number) => probes[Number(number)][score],
    depth: 0,
  }));
}
