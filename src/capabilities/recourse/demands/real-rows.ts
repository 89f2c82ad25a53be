import { type KeptRows, keptRow } from "../../../bundle/rows-part.ts";
import type { Query, SearchResult } from "../finder.ts";
import type { DemandChecker } from "./checker.ts";

const STEPS_PER_ROW = 60;
const STEPS_PER_ENTRY = 4;

/** The cheapest of a table's rows that is a plan just as it stands. Only rows that keep the rules are scored. */
export function findAmongRows(checker: DemandChecker, query: Query, rows: KeptRows): SearchResult {
  const { kernel, finder, predictor } = checker.context;
  const { norm, maxChanges, ceiling = Infinity } = query;
  const end = (lowerBound: number, isProved: boolean): SearchResult => ({
    isProved,
    lowerBound,
    stepsLeft: checker.stepsLeft,
  });
  if (checker.stepsLeft <= 0) return end(0, false);
  checker.spend(STEPS_PER_ROW * rows.count + STEPS_PER_ENTRY * rows.entries.length);
  finder.confine([]);
  kernel.pose(norm, maxChanges, Infinity, 0);
  const costs = new Float64Array(rows.count);
  const open: number[] = [];
  for (let i = 0; i < rows.count; i++) {
    predictor.row.set(keptRow(rows, i));
    costs[i] = kernel.price();
    if (costs[i] < ceiling) open.push(i);
  }
  for (const i of open.sort((a, b) => costs[a] - costs[b])) {
    if (checker.stepsLeft <= 0) return end(costs[i], false);
    const row = keptRow(rows, i);
    if (checker.appraise(row) < Infinity)
      return { ...end(costs[i], true), plan: finder.toPlan(row, () => false) };
  }
  return end(ceiling, true);
}
