// A table that was saved after one-hot encoding has Housing_own and Housing_rent, and no Housing.
import { quote } from "../core/errors.ts";
import { Column } from "./column.ts";
import type { Category } from "./feature.ts";
import { categoryFinder, findColumns } from "./matching.ts";
import { isBinary, numberReader } from "./numbers.ts";
import { foldName } from "./spelling.ts";
import { cellError, type Table } from "./table.ts";

/** What encoders put between a column and its category. R's model.matrix puts nothing. */
export const SEPARATORS = ["_", "=", "__", "==", "::", ": ", " = ", ":", ".", "-", " ", "|", "^", ""];

/** A feature, as far as it is known before the table is read. */
export interface Expected {
  name: string;
  isCategory: boolean;
  categories?: readonly Category[];
}

interface DummyColumn {
  column: Column;
  level: string;
}

/** Whether a one-hot column is the one for a missing category, as `get_dummies(dummy_na=True)` makes. */
export function marksMissing(level: string): boolean {
  return ["nan", "NaN", "<NA>", ""].includes(level);
}

/** The table with one column in place of the one-hot columns of each category that it lacks. */
export function joinDummies(table: Table, expected: readonly Expected[]): Table {
  const found = findColumns(
    table,
    expected.map(({ name }) => name),
  );
  const lacking = expected.filter(({ isCategory }, at) => isCategory && !found[at]);
  const taken = new Set(found);
  let { columns } = table;
  // The longest name first, so that Loan does not take Loan_type_car from Loan_type.
  for (const feature of lacking.toSorted((a, b) => b.name.length - a.name.length)) {
    const dummies = dummiesOf(
      feature,
      columns.filter((column) => !taken.has(column)),
    );
    if (dummies.length === 0) continue;
    const joined = join(table, feature, dummies);
    const parts = new Set(dummies.map(({ column }) => column));
    taken.add(joined);
    columns = [...columns.filter((column) => !parts.has(column)), joined];
  }
  return columns === table.columns ? table : { ...table, columns };
}

function dummiesOf({ name, categories }: Expected, columns: readonly Column[]): DummyColumn[] {
  const find = categoryFinder(categories ?? []);
  const separators = categories ? SEPARATORS : SEPARATORS.filter((separator) => separator !== "");
  return columns.flatMap((column) => {
    if (foldName(column.name.slice(0, name.length)) !== foldName(name)) return [];
    const level = separators
      .filter((separator) => column.name.startsWith(separator, name.length))
      .map((separator) => column.name.slice(name.length + separator.length))
      .find((text) => !categories || find(text) !== undefined || marksMissing(text));
    return level !== undefined && isBinary(column) ? [{ column, level }] : [];
  });
}

function join(table: Table, { name, categories = [] }: Expected, dummies: readonly DummyColumn[]): Column {
  const find = categoryFinder(categories);
  const encoded = new Set(dummies.map(({ level }) => find(level)));
  const dropped = categories.filter((_, level) => !encoded.has(level));
  const noneSet = dropped.length === 1 ? String(dropped[0]) : "";
  const readers = dummies.map(({ column }) => numberReader(table, column));
  const joined = new Column(name);
  for (let row = 0; row < table.rowCount; row++) {
    const [hot, other] = dummies.filter((_, at) => readers[at](row) === 1);
    if (other) {
      const fault = `and ${quote(hot.column.name)} is set too. Set only one column of ${quote(name)}.`;
      throw cellError(table, other.column, row, fault);
    }
    joined.push(hot?.level ?? noneSet);
  }
  return joined;
}
