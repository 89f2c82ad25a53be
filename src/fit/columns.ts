// Reads a table's columns as features when there is no model to say what they are.
import { ElsewiseError, quote, suggest } from "../core/errors.ts";
import { mergeSpellings, sortCategories } from "../pack/categories.ts";
import { type Declared, declarationError, declaredKind } from "../pack/features-file.ts";
import { bindNumber } from "../pack/number-feature.ts";
import type { Warn } from "../pack/slot.ts";
import type { Column } from "../table/column.ts";
import { type Category, type CategoryFeature, categoryFeature, type Feature } from "../table/feature.ts";
import { categoryFinder } from "../table/matching.ts";
import { Form } from "../table/numeral.ts";
import { isMissing, truthSpellings } from "../table/spelling.ts";
import { cellError, type Table } from "../table/table.ts";

/** A column is of numbers, whatever its other cells say, if at least this share of its cells are numerals. */
const MOSTLY = 0.9;

export interface ReadColumn {
  feature: Feature;
  /** Each row's entry, in `RowCodec`'s encoding. */
  entries: Float64Array;
}

export function readColumn(
  table: Table,
  column: Column,
  declared: Declared | undefined,
  warn: Warn,
): ReadColumn {
  const textRow = column.firstRow(Form.Text);
  const kind =
    declaredKind(declared) ?? (textRow === undefined || isMostlyNumerals(column) ? "number" : "category");
  if (kind === "category") return readCategory(table, column, declared);
  if (textRow !== undefined) {
    const advice = 'Correct the cell, or in features give the column the "type" "category".';
    throw cellError(table, column, textRow, `where a number is wanted. ${advice}`);
  }
  const { name } = column;
  const {
    feature,
    read,
    suspects = [],
  } = bindNumber({ name, data: { table, column }, declared, uses: [] }, warn);
  if (suspects.length > 0) {
    warn(
      `${quote(name)} has ${suspects.join(", ")}, which may be a code. If so, list it as "special" in features.`,
    );
  }
  return {
    feature,
    entries: Float64Array.from({ length: table.rowCount }, (_, row) => read?.(row) ?? Number.NaN),
  };
}

export function isMostlyNumerals(column: Column): boolean {
  let [numerals, present] = [0, 0];
  for (let row = 0; row < column.length; row++) {
    const form = column.form(row);
    if (form !== Form.Missing) present++;
    if (form > Form.Text) numerals++;
  }
  return numerals >= MOSTLY * present;
}

function readCategory(table: Table, column: Column, declared: Declared | undefined): ReadColumn {
  const { name } = column;
  const { ordered, open, codes } = declared ?? {};
  if (codes) throw declarationError(name, "codes", 'A fit has no use for "codes". Remove them.');
  const cells = column.distinct();
  const categories = declared?.categories ?? inferCategories([...cells.keys()]);
  if (ordered && !declared?.categories && categories.some((category) => typeof category === "string")) {
    const message = `${quote(name)} is ordered, but nothing gives the order. List its "categories" from least to most.`;
    throw declarationError(name, "categories", message);
  }
  const find = categoryFinder(categories);
  const levels = new Map<string, number>();
  for (const [cell, row] of cells) {
    const level = find(cell) ?? (isMissingCategory(cell) ? Number.NaN : open ? categories.length : undefined);
    if (level === undefined) {
      throw cellError(table, column, row, `which is not among its categories. ${suggest(cell, categories)}`);
    }
    levels.set(cell, level);
  }
  const feature = categoryFeature(name, categories, { ordered, open });
  const entries = Float64Array.from(
    { length: table.rowCount },
    (_, row) => levels.get(column.text(row)) ?? Number.NaN,
  );
  return { feature, entries };
}

function inferCategories(cells: readonly string[]): Category[] {
  const present = cells.filter((cell) => !isMissingCategory(cell));
  return truthSpellings(present) ?? sortCategories(mergeSpellings(present));
}

/** Among categories, "none" is one of them: most often the untreated. */
function isMissingCategory(cell: string): boolean {
  return isMissing(cell) && cell.toLowerCase() !== "none";
}

/** Keeps a category's commonest levels, and takes the rest as one that is unlisted. */
export function keepCommonest({ feature, entries }: ReadColumn, limit: number): ReadColumn {
  if (feature.type !== "category" || feature.categories.length <= limit) return { feature, entries };
  const counts = countLevels(feature, entries);
  const kept = [...counts.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, limit)
    .sort((a, b) => a - b);
  const places = new Map(kept.map((level, place) => [level, place]));
  return {
    feature: {
      name: feature.name,
      type: "category",
      categories: kept.map((level) => feature.categories[level]),
      open: true,
    },
    entries: entries.map((entry) => (Number.isNaN(entry) ? entry : (places.get(entry) ?? limit))),
  };
}

export function countLevels({ categories }: CategoryFeature, entries: Float64Array): number[] {
  const counts = categories.map(() => 0);
  for (const entry of entries) if (entry < counts.length) counts[entry]++;
  return counts;
}

export function columnError(name: string, message: string): ElsewiseError {
  return new ElsewiseError("invalid-table", `data.${name}`, message);
}
