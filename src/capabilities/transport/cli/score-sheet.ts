import type { Column } from "../../../table/column.ts";
import type { Table } from "../../../table/table.ts";
import { csvFile, csvLine } from "../../../terminal/csv.ts";
import type { Drift } from "./drift.ts";

/** The source's rows, and the columns that tell a person which row is which. */
export interface Labels {
  table: Table;
  kept: readonly Column[];
}

/** A record for each of the source's rows, in its order. */
export function scoreSheet({ rowScores }: Drift, { table, kept }: Labels): string {
  const header = csvLine(["line", ...kept.map(({ name }) => name), "score"]);
  const records = rowScores.map((score, row) =>
    csvLine([table.line(row), ...kept.map((column) => column.text(row)), score]),
  );
  return csvFile(header + records.join(""));
}
