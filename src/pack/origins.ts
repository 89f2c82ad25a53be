import { ElsewiseError, list, quote } from "../core/errors.ts";
import type { SourceModel } from "../model/source.ts";
import type { Column } from "../table/column.ts";
import { findColumns } from "../table/matching.ts";
import { isUnnamed, type Table } from "../table/table.ts";
import type { Declared } from "./features-file.ts";
import type { Origin, Warn } from "./slot.ts";

/** Every column that the table or the features file knows of, but the label: the table's first, in its order. */
export function listOrigins(
  table: Table | undefined,
  features: readonly Declared[],
  label?: Column,
): Origin[] {
  if (!table) return features.map((declared) => ({ name: declared.name, declared }));
  const columns = findColumns(
    table,
    features.map(({ name }) => name),
  );
  const inTable = table.columns
    .filter((column) => column !== label)
    .map((column): Origin => {
      const declared: Declared | undefined = features[columns.indexOf(column)];
      return { name: declared?.name ?? column.name, data: { table, column }, declared };
    });
  const paired = new Set(inTable.map(({ declared }) => declared));
  const others = features.filter((declared) => !paired.has(declared));
  return [...inTable, ...others.map((declared) => ({ name: declared.name, declared }))];
}

/** The origin of each input of a model that does not name them, or nothing where `f0`, `f1`, … must do. */
export function originsByPosition(
  { inputs }: SourceModel,
  origins: readonly Origin[],
  features: readonly Declared[],
  warn: Warn,
): Origin[] | undefined {
  const listed = features.flatMap((declared) => origins.filter((origin) => origin.declared === declared));
  const columns = origins.filter(({ data }) => data && !isUnnamed(data.column));
  const ownNames = new Set(inputs.map(({ name }) => name));
  const namesAll = columns.filter(({ name }) => ownNames.has(name)).length === inputs.length;
  if (namesAll || (columns.length === 0 && features.every(({ name }) => ownNames.has(name))))
    return undefined;

  const unindexed = columns.length > inputs.length ? columns.filter((origin) => !isIndex(origin)) : columns;
  if (unindexed.length === inputs.length) {
    if (listed.length === inputs.length && listed.some((origin, index) => origin !== unindexed[index])) {
      warn(
        "The model does not name its inputs, so they were taken in the table's order, not that of features.",
      );
    }
    return unindexed;
  }
  if (listed.length === inputs.length) return listed;

  const start = `The model has ${inputs.length} inputs and no names for them, so they match by position`;
  if (columns.length === 0) {
    const message = `${start}, but features lists ${listed.length}. List them all, in the model's order.`;
    throw new ElsewiseError("invalid-features", "features", message);
  }
  const names = columns.map(({ name }) => name);
  const advice =
    columns.length === inputs.length + 1
      ? `If one is the label, such as ${quote(names.at(-1))}, name it as the label.`
      : "Give the columns that it was trained on, or list them in features in its order.";
  const message = `${start}, but the table has ${columns.length} columns: ${list(names)}. ${advice}`;
  throw new ElsewiseError(
    columns.length < inputs.length ? "missing-column" : "invalid-table",
    "data",
    message,
  );
}

/** What pandas calls an index that it has made into a column. */
function isIndex({ name }: Origin): boolean {
  return name === "index" || name === "level_0";
}
