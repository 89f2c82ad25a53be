// Finds the table's columns for the treatment, the outcome and the covariates.
import { ElsewiseError, quote } from "../../../core/errors.ts";
import { labelsRows, requireColumn } from "../../../fit/features.ts";
import type { Warn } from "../../../pack/slot.ts";
import type { Column } from "../../../table/column.ts";
import type { Table } from "../../../table/table.ts";

export interface Roles {
  treatment: string;
  outcome: string;
  covariates?: readonly string[];
}

/** The treatment's column, the outcome's, and then the covariates'. */
export function findRoles(table: Table, { treatment, outcome, covariates }: Roles, warn: Warn): Column[] {
  const columns: Column[] = [];
  const claim = (name: string, field: string): void => {
    const column = requireColumn(table, name, field);
    if (columns.includes(column)) {
      const message = `${quote(name)} is named twice among the treatment, the outcome and the covariates. A column has one role.`;
      throw new ElsewiseError("invalid-request", field, message);
    }
    columns.push(column);
  };
  claim(treatment, "treatment");
  claim(outcome, "outcome");
  for (const [i, name] of covariates?.entries() ?? []) claim(name, `covariates.${i}`);
  if (covariates) return columns;

  const others = table.columns.filter((column) => !columns.includes(column));
  const labels = others.filter(labelsRows);
  for (const { name } of labels) {
    warn(`${quote(name)} seems to label the rows, so it is not a covariate. To use it, name the covariates.`);
  }
  return [...columns, ...others.filter((column) => !labels.includes(column))];
}
