// Finds the table's columns that a fit is to use, and what the features file says of them.
import { ElsewiseError, quote } from "../core/errors.ts";
import type { Declared, FeaturesFile } from "../pack/features-file.ts";
import type { Column } from "../table/column.ts";
import { columnNames, findColumns, lackingColumns } from "../table/matching.ts";
import { Form } from "../table/numeral.ts";
import { isUnnamed, type Table } from "../table/table.ts";
import { isMostlyNumerals } from "./columns.ts";

/** What the features file says of each of the table's columns. */
export function declarationsOf(table: Table, declared: readonly Declared[]): Map<Column, Declared> {
  return new Map(declared.map((one) => [requireColumn(table, one.name, `features.${one.name}`), one]));
}

export function requireColumn(table: Table, name: string, field: string): Column {
  const [column] = findColumns(table, [name]);
  if (!column) throw lackingColumns([name], columnNames(table), field);
  return column;
}

/** A data frame's index, or text that is different in most rows. */
export function labelsRows(column: Column): boolean {
  if (isUnnamed(column)) return true;
  const isText = column.firstRow(Form.Text) !== undefined && !isMostlyNumerals(column);
  return isText && column.distinct().size > column.length / 2;
}

/** For a fit that makes no model to plan with. `subject` names it, as in "A quantile fit". */
export function refuseRules({ classes, constraints, links }: FeaturesFile, subject: string): void {
  const rules = Object.keys(constraints).length > 0 ? constraints : undefined;
  const [stray] = Object.entries({ classes, links, constraints: rules }).find(([, given]) => given) ?? [];
  if (!stray) return;
  const message = `${subject} has no use for ${quote(stray)}. Remove it from the features file.`;
  throw new ElsewiseError("invalid-features", stray, message);
}
