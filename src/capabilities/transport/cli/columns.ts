// Pairs the columns of two tables by name.
import { ElsewiseError, list, quote, suggest } from "../../../core/errors.ts";
import type { Column } from "../../../table/column.ts";
import { columnNames, findColumns, matchNames } from "../../../table/matching.ts";
import { isUnnamed, type Table } from "../../../table/table.ts";
import { aboutTable } from "../../../terminal/tables/errors.ts";
import { checkSize } from "../samples.ts";
import { type Encoded, encodeColumn, type Sides } from "./encode.ts";

export interface Sample {
  name: "source" | "target";
  table: Table;
}

export type Samples = readonly [source: Sample, target: Sample];

export interface ColumnFlags {
  ignore?: string[];
  category?: string[];
  keep?: string[];
}

export interface SharedColumn extends Encoded {
  name: string;
}

export function sampleOf(name: Sample["name"], table: Table): Sample {
  if (table.rowCount > 0) return { name, table };
  throw new ElsewiseError("invalid-table", name, `The ${name} has no rows. Give a table with at least one.`);
}

/** The columns that both tables have, in the source's order. It warns of any that it leaves out unasked. */
export function sharedColumns(
  samples: Samples,
  flags: ColumnFlags,
  warn: (message: string) => void,
): SharedColumn[] {
  const leaveOut = (reason: string, columns: readonly Column[]): void => {
    if (columns.length > 0) warn(`Left out what ${reason}: ${list(columns.map(({ name }) => name))}.`);
  };
  const categories = named(samples, flags.category, "--category");
  const ignored = [...named(samples, flags.ignore, "--ignore"), ...named(samples, flags.keep, "--keep")];
  const [sources, targets] = samples.map(({ table }) =>
    table.columns.filter((column) => !isUnnamed(column) && !ignored.includes(column)),
  );
  const names = sources.map(({ name }) => name);
  const twins = within(samples[1], () => findColumns({ ...samples[1].table, columns: targets }, names));
  const pairs = sources.flatMap((column, at) => (twins[at] ? [[column, twins[at]]] : []));
  if (pairs.length === 0) {
    const [ours, theirs] = samples.map(({ table }) => list(columnNames(table)));
    const message = `The tables have no column in common to compare. The source has ${ours}, and the target has ${theirs}. Give their columns the same names.`;
    throw new ElsewiseError("missing-column", "target", message);
  }
  leaveOut(
    "only the source has",
    sources.filter((_, at) => !twins[at]),
  );
  leaveOut(
    "only the target has",
    targets.filter((column) => !twins.includes(column)),
  );

  const [sourceRows, targetRows] = samples.map(({ table }) => table.rowCount);
  checkSize({ sourceRows, targetRows, width: pairs.length }, 0);
  const encoded = pairs.map((pair) => encodeColumn(sidesOf(samples, pair), categories.includes(pair[0])));
  const unfit = pairs.filter((_, at) => !encoded[at]).map(([column]) => column);
  if (unfit.length === pairs.length) {
    const message = `The tables share only ${list(unfit.map(({ name }) => name))}, which look like ids or free text. Give one to --category to compare it anyway.`;
    throw new ElsewiseError("invalid-table", "source", message);
  }
  leaveOut("looks like ids or free text", unfit);
  return encoded.flatMap((column, at) => (column ? [{ name: pairs[at][0].name, ...column }] : []));
}

/** The columns of any of these tables that a flag names. */
export function named(samples: readonly Sample[], names: string[] | undefined, flag: string): Column[] {
  return (names ?? []).flatMap((name) => {
    const found = samples.flatMap(({ table }) =>
      matchNames([name], columnNames(table))[0].map((place) => table.columns[place]),
    );
    if (found.length > 0) return found;
    const known = new Set(samples.flatMap(({ table }) => columnNames(table)));
    const where = samples.map((sample) => `the ${sample.name}`).join(" or ");
    const message = `There is no column ${quote(name)} in ${where} for ${flag}. ${suggest(name, [...known])}`;
    throw new ElsewiseError("missing-column", flag, message);
  });
}

function sidesOf(samples: Samples, columns: readonly Column[]): Sides {
  const [source, target] = samples.map((sample, side) => ({
    table: sample.table,
    column: columns[side],
    within: <Result>(step: () => Result): Result => within(sample, step),
  }));
  return [source, target];
}

function within<Result>({ name }: Sample, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw aboutTable(name, error);
  }
}
