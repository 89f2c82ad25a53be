// What a table must have for a quantile fit to mean anything.

import { ElsewiseError, quote } from "../../../core/errors.ts";
import { columnError, countLevels, type ReadColumn } from "../../../fit/columns.ts";
import { type Declared, declarationError, declaredKind } from "../../../pack/features-file.ts";
import type { Warn } from "../../../pack/slot.ts";
import type { Column } from "../../../table/column.ts";
import { Form } from "../../../table/numeral.ts";
import { cellError, type Table } from "../../../table/table.ts";
import type { OutcomeFit } from "../part.ts";

const MIN_ROWS = 50;
const MIN_ARM_ROWS = 10;
const MAX_ARMS = 32;
/** Ranks are ill defined if one value of the outcome has more than this share of the rows. */
const MOST_TIED = 0.2;

export function checkNumeric(table: Table, column: Column, declared: Declared | undefined): void {
  const row = column.firstRow(Form.Text);
  if (row !== undefined) {
    throw cellError(
      table,
      column,
      row,
      "but the outcome must be a number, so that people can be ranked by it. Correct the cell, or choose another outcome.",
    );
  }
  if (declaredKind(declared) !== "category") return;
  throw declarationError(
    column.name,
    "type",
    `${quote(column.name)} is the outcome, so it must be a number.`,
  );
}

export function checkRows({ used, incomplete, skipped }: OutcomeFit["rows"], warn: Warn): void {
  if (used < MIN_ROWS) {
    const message = `A fit needs at least ${MIN_ROWS} rows with both a treatment and an outcome, and the table has ${used}. Give more rows.`;
    throw new ElsewiseError("invalid-table", "data", message);
  }
  const ofAll = (count: number): string => `${count} of the ${used + skipped} rows`;
  if (skipped > 0) warn(`Left out for lack of the treatment or the outcome: ${ofAll(skipped)}.`);
  if (incomplete > 0) warn(`Kept, with a covariate marked as missing: ${ofAll(incomplete)}.`);
}

export function checkTreatment({ feature, entries }: ReadColumn): void {
  const { name } = feature;
  if (entries.every((entry) => entry === entries[0])) {
    const value = feature.type === "category" ? feature.categories[entries[0]] : entries[0];
    throw columnError(
      name,
      `The treatment ${quote(name)} is ${quote(value)} in every row, so nothing shows what another would do. Give rows with other treatments.`,
    );
  }
  if (feature.type !== "category") return;
  if (feature.open)
    throw declarationError(
      name,
      "open",
      `${quote(name)} is the treatment, so all its categories must be listed. Remove "open".`,
    );
  const counts = countLevels(feature, entries);
  if (counts.length > MAX_ARMS) {
    const message = `The treatment ${quote(name)} has ${counts.length} categories, and the limit is ${MAX_ARMS}. Merge some.`;
    throw new ElsewiseError("limit-exceeded", "treatment", message);
  }
  const arm = counts.findIndex((count) => count < MIN_ARM_ROWS);
  if (arm < 0) return;
  const found = `The treatment ${quote(name)} is ${quote(feature.categories[arm])} in ${counts[arm]} of the rows`;
  throw columnError(
    name,
    `${found}, and each treatment needs ${MIN_ARM_ROWS}. Merge it with another, or remove it.`,
  );
}

export function checkOutcome({ feature: { name }, entries }: ReadColumn, warn: Warn): void {
  const sorted = entries.toSorted();
  if (sorted[0] === sorted.at(-1)) {
    throw columnError(
      name,
      `The outcome ${quote(name)} is ${sorted[0]} in every row, so nobody can be ranked by it. Choose another outcome.`,
    );
  }
  const span = Math.floor(MOST_TIED * sorted.length);
  const tied = sorted.find((value, at) => value === sorted[at + span]);
  if (tied === undefined) return;
  warn(
    `${quote(name)} is ${tied} in over ${100 * MOST_TIED}% of the rows. People who tie have no rank of their own, so answers for them are rough.`,
  );
}
