import { type KeptRows, keptRow } from "../../../bundle/rows-part.ts";
import type { Brief, Finding } from "../finder.ts";
import type { Examiner } from "./examiner.ts";

const STEPS_PER_ROW = 60;
const STEPS_PER_ENTRY = 4;

/** The cheapest of a table's rows that is a plan just as it stands. Only rows that keep the rules are scored. */
export function findAmongRows(examiner: Examiner, brief: Brief, rows: KeptRows): Finding {
  const { kernel, finder, predictor } = examiner.bench;
  const { norm, maxChanges, ties, ceiling = Infinity } = brief;
  const end = (lowerBound: number, isProved: boolean): Finding => ({
    isProved,
    lowerBound,
    stepsLeft: examiner.stepsLeft,
  });
  if (examiner.stepsLeft <= 0) return end(0, false);
  examiner.spend(STEPS_PER_ROW * rows.count + STEPS_PER_ENTRY * rows.entries.length);
  finder.confine(ties, []);
  kernel.pose(norm, maxChanges, Infinity, 0);
  const costs = new Float64Array(rows.count);
  const open: number[] = [];
  for (let i = 0; i < rows.count; i++) {
    predictor.row.set(keptRow(rows, i));
    costs[i] = kernel.price();
    if (costs[i] < ceiling) open.push(i);
  }
  for (const i of open.sort((a, b) => costs[a] - costs[b])) {
    if (examiner.stepsLeft <= 0) return end(costs[i], false);
    const row = keptRow(rows, i);
    if (examiner.appraise(row, ties) < Infinity)
      return { ...end(costs[i], true), plan: finder.toPlan(row, ties, () => false) };
  }
  return end(ceiling, true);
}
