import { ElsewiseError, list, quote } from "../../../core/errors.ts";
import type { Column } from "../../../table/column.ts";
import { isText } from "../../../table/header.ts";
import { columnNames, findColumns, lackingColumns } from "../../../table/matching.ts";
import { numberReader } from "../../../table/numbers.ts";
import { cellError, isUnnamed, type Table } from "../../../table/table.ts";
import type { Files } from "../../../terminal/files.ts";
import { aboutTable } from "../../../terminal/tables/errors.ts";
import { complain, usageError } from "../../../terminal/terminal.ts";
import { MAX_ROWS } from "../request.ts";

export interface Outputs {
  values: number[];
  line(row: number): number;
}

/** The sample of wanted outputs in a table: its one column, or the one that is named. */
export async function readOutputs(files: Files, path: string, name?: string): Promise<Outputs> {
  try {
    const table = await files.table("--outputs", path, {
      mostRows: { rows: MAX_ROWS, advice: "Give a random sample of them." },
    });
    if (table.rowCount === 0)
      throw usageError("--outputs", "The table has no rows. Give at least one output.");
    return { values: numbersOf(table, columnOf(table, name)), line: table.line };
  } catch (error) {
    throw aboutTable("table of --outputs", error);
  }
}

function columnOf(table: Table, name?: string): Column {
  if (name !== undefined) {
    const [column] = findColumns(table, [name]);
    if (column) return column;
    throw lackingColumns([name], columnNames(table), "--column");
  }
  const columns =
    table.columns.length > 1 ? table.columns.filter((column) => !isUnnamed(column)) : table.columns;
  if (columns.length !== 1) {
    const message = `The table has the columns ${list(columnNames(table))}. Name one with --column.`;
    throw new ElsewiseError("missing-column", "--column", message);
  }
  const [column] = columns;
  if (!isText(column.name)) {
    const found = `${quote(column.name)} at the top of --outputs was taken as a header.`;
    complain("warning", `${found} If it is an output, put a name above it.`);
  }
  return column;
}

function numbersOf(table: Table, column: Column): number[] {
  const read = numberReader(table, column);
  return Array.from({ length: table.rowCount }, (_, row) => {
    const output = read(row);
    if (!Number.isNaN(output)) return output;
    throw cellError(table, column, row, "which is not a finite number. Correct it, or remove the line.");
  });
}
