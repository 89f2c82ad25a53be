import { FIRST_CLASS_LINK } from "../../assembly/core/abi.ts";
import { ElsewiseError, list, quote } from "../core/errors.ts";
import type { SourceModel } from "../model/source.ts";
import type { Column } from "../table/column.ts";
import { categoryFinder } from "../table/matching.ts";
import { numberReader } from "../table/numbers.ts";
import { isMissing, isMissingToPandas, truthSpellings } from "../table/spelling.ts";
import type { Table } from "../table/table.ts";
import { isNumeral, mergeSpellings, sortCategories } from "./categories.ts";

/** The column that the model predicts. */
export interface Label {
  name: string;
  classes?: readonly string[];
  /** A row's value, or the place of its class. NaN where it has neither. */
  read(row: number): number;
}

export function bindLabel(table: Table, column: Column, classes?: readonly string[]): Label {
  const { name } = column;
  // Only the order of the values matters, so a mark that may group thousands can be read either way.
  if (!classes) return { name, read: numberReader(table, column, { step: 0.001 }) };
  const own = classesIn(column, classes.length);
  const byName = categoryFinder(classes);
  // A label of 0 and 1 beside the classes bad and good stands for them in order.
  const find =
    own?.some((text) => byName(text) === undefined) && own.every(isNumeral) ? categoryFinder(own) : byName;
  return { name, classes, read: (row) => find(column.text(row)) ?? Number.NaN };
}

/** The names of a classifier's classes, in the order of its outputs. A model that gives a value has none. */
export function nameClasses(source: SourceModel, declared?: string[], label?: Column): string[] | undefined {
  if (source.link < FIRST_CLASS_LINK) {
    if (!declared) return undefined;
    const message = 'The model predicts a value, not a class. Remove "classes" from features.';
    throw new ElsewiseError("invalid-features", "classes", message);
  }
  const count = Math.max(2, source.start.length);
  if (declared && declared.length !== count) {
    const found = `The model has ${count} classes, but features lists ${declared.length}: ${list(declared)}.`;
    throw new ElsewiseError(
      "invalid-features",
      "classes",
      `${found} List one for each, in the model's order.`,
    );
  }
  const named = declared ?? source.classes ?? (label && classesIn(label, count));
  if (label && !named) throw wrongLabel(label, count);
  return named ?? indexNames(count);
}

function indexNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => String(index));
}

/** A label's values in the order of scikit-learn's LabelEncoder. */
function classesIn(label: Column, count: number): string[] | undefined {
  const cells = [...label.distinct().keys()].filter((cell) => cell !== "");
  const present = cells.filter((cell) => !isMissing(cell));
  const merged = mergeSpellings(present);
  // The model's count settles whether "None" is a class, and whether "a" and "A" are two.
  const readings = [
    (merged.length > 1 && truthSpellings(present)) || sortCategories(merged),
    sortCategories(mergeSpellings(cells.filter((cell) => !isMissingToPandas(cell)))),
    sortCategories(mergeSpellings(cells)),
    sortCategories(present),
  ];
  const classes = readings.find(({ length }) => length === count);
  if (classes) return classes.map(String);
  // A table need not hold every class, where its label is the class's index.
  const indexes = new Set(indexNames(count));
  return merged.length > 0 && merged.every((value) => indexes.has(String(value))) ? [...indexes] : undefined;
}

function wrongLabel(label: Column, count: number): ElsewiseError {
  const values = mergeSpellings([...label.distinct().keys()].filter((cell) => !isMissing(cell)));
  const shown = values.length > 0 ? `: ${list(values)}` : "";
  const found = `The model has ${count} classes, but the label ${quote(label.name)} has ${values.length}${shown}.`;
  const advice = 'Name the column that the model predicts, or list the "classes" in features.';
  return new ElsewiseError("invalid-table", "label", `${found} ${advice}`);
}
