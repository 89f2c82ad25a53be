import { csvFile, csvLine } from "../../../terminal/csv.ts";
import type { Result } from "./result.ts";

/** A record for each row that changes. A feature's column is filled where it changes. */
export function changeSheet({ answer, labels }: Result): string {
  const { plans, outputs, costs, byFeature } = answer;
  const names = byFeature.map(({ feature }) => feature);
  const header = ["output before", "output after", "cost", "plan", ...names.map((name) => `new ${name}`)];
  const records = plans.map(({ row, changes, sentence }) => {
    const news = names.map((name) => changes.find(({ feature }) => feature === name)?.to);
    return csvLine([
      ...labels.cells(row),
      outputs.before[row],
      outputs.after[row],
      costs[row],
      sentence,
      ...news,
    ]);
  });
  return csvFile(csvLine([...labels.header, ...header]) + records.join(""));
}
