// A table as a quantile fit needs it: checked, without the rows that it cannot use, and with each feature's scaling.

import { ElsewiseError, quote } from "../../../core/errors.ts";
import { columnError, keepCommonest, type ReadColumn, readColumn } from "../../../fit/columns.ts";
import { declarationsOf } from "../../../fit/features.ts";
import { clipOutliers } from "../../../fit/outliers.ts";
import { type Declared, declaredKind } from "../../../pack/features-file.ts";
import type { Warn } from "../../../pack/slot.ts";
import { isAbsent } from "../../../table/feature.ts";
import type { Table } from "../../../table/table.ts";
import {
  covariateInputs,
  FIRST_COVARIATE,
  OUTCOME,
  type OutcomeFit,
  type Scaling,
  TREATMENT,
} from "../part.ts";
import { checkNumeric, checkOutcome, checkRows, checkTreatment } from "./checks.ts";
import { findRoles, type Roles } from "./roles.ts";

const MAX_LEVELS = 64;
const MAX_INPUTS = 1024;

export interface OutcomeTable extends Scaling, Pick<OutcomeFit, "rows"> {
  /** For each feature, its entry in each row that is used. */
  entries: Float64Array[];
}

export function readOutcomeTable(
  table: Table,
  roles: Roles,
  declared: readonly Declared[],
  warn: Warn,
): OutcomeTable {
  const declarations = declarationsOf(table, declared);
  const whole = findRoles(table, roles, warn).map((column, f) => {
    if (f === OUTCOME) checkNumeric(table, column, declarations.get(column));
    const read = readColumn(table, column, declarations.get(column), warn);
    if (f === TREATMENT) return declaredKind(declarations.get(column)) ? read : asArmsIfBinary(read);
    const kept = keepCommonest(read, MAX_LEVELS);
    if (kept.feature !== read.feature) {
      warn(
        `${quote(column.name)} has over ${MAX_LEVELS} categories. All but the commonest were taken as one.`,
      );
    }
    return kept;
  });
  const lacks = ({ feature, entries }: ReadColumn, row: number): boolean => isAbsent(feature, entries[row]);
  const usable = (row: number): boolean => !lacks(whole[TREATMENT], row) && !lacks(whole[OUTCOME], row);
  const columns = whole.map(({ feature, entries }) =>
    clipOutliers({ feature, entries: entries.filter((_, row) => usable(row)) }, warn),
  );
  const used = columns[OUTCOME].entries.length;
  const incomplete = columns[OUTCOME].entries.filter((_, row) =>
    columns.some((column) => lacks(column, row)),
  ).length;
  const rows = { used, incomplete, skipped: table.rowCount - used };
  checkRows(rows, warn);
  checkTreatment(columns[TREATMENT]);
  checkOutcome(columns[OUTCOME], warn);

  const scales = columns.map(scaleOf);
  const prepared = {
    features: columns.map(({ feature }) => feature),
    centres: Float64Array.from(scales, ([centre]) => centre),
    spreads: Float64Array.from(scales, ([, spread]) => spread),
    flagged: Int32Array.from(columns, (column) =>
      Number(column.entries.some((_, row) => lacks(column, row))),
    ),
    entries: columns.map(({ entries }) => entries),
    rows,
  };
  if (covariateInputs(prepared) <= MAX_INPUTS) return prepared;
  const found = `The ${columns.length - FIRST_COVARIATE} covariates make ${covariateInputs(prepared)} inputs, with one for each category`;
  throw new ElsewiseError(
    "limit-exceeded",
    "covariates",
    `${found}, and the limit is ${MAX_INPUTS}. Name fewer.`,
  );
}

/** A number with two values, such as 0 and 1, names two arms. */
function asArmsIfBinary({ feature, entries }: ReadColumn): ReadColumn {
  const categories = [...new Set(entries.filter((entry) => !Number.isNaN(entry)))].sort((a, b) => a - b);
  if (feature.type === "category" || categories.length !== 2) return { feature, entries };
  return {
    feature: { name: feature.name, type: "category", categories },
    entries: entries.map((entry) => (Number.isNaN(entry) ? entry : categories.indexOf(entry))),
  };
}

/**
 * A number's mean, and its mean absolute deviation scaled to be a normal distribution's standard deviation. One with
 * only two values has their distance as its spread, as a category's inputs do.
 */
function scaleOf({ feature, entries }: ReadColumn): [centre: number, spread: number] {
  const amounts = entries.filter((entry) => !isAbsent(feature, entry));
  if (feature.type === "category" || amounts.length === 0) return [0, 1];
  const [first, second = first, third] = new Set(amounts);
  const centre = amounts.reduce((sum, amount) => sum + amount / amounts.length, 0);
  const deviation = amounts.reduce((sum, amount) => sum + Math.abs(amount - centre) / amounts.length, 0);
  const spread = third === undefined ? Math.abs(first - second) : deviation * Math.sqrt(Math.PI / 2);
  if (spread < Infinity) return [centre, spread || 1];
  throw columnError(
    feature.name,
    `${quote(feature.name)} has numbers too large to compute with. Check its units.`,
  );
}
