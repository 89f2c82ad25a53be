import { useMemo } from "preact/hooks";
import type { Labels } from "../../src/capabilities/population/cli/result.ts";
import type { Feature, Instance } from "../../src/index.ts";
import { readInstances } from "../../src/table/instances.ts";
import { findColumns } from "../../src/table/matching.ts";
import type { Table } from "../../src/table/table.ts";
import { orProblem, Problem } from "../service/problem.ts";
import { idColumn, type Source, type SourceState, stemOf, useSource } from "./source.ts";

/** Many people, and how to tell the reader which is which. */
export interface Rows {
  instances: Instance[];
  /** The first columns of a download. */
  labels: Labels;
  name(row: number): string;
  /** What a download's name starts with. */
  stem: string;
}

/** The reader's own table, read as instances of a model's features. */
export interface OwnTable extends SourceState {
  rows?: Rows;
  /** The columns that the model does not read, and the one of them that names the rows. */
  spare?: string[];
  id?: string;
}

export function useOwnTable(key: string, features: readonly Feature[]): OwnTable {
  const state = useSource(key, "rows");
  const { table, source } = state;
  const read = useMemo(() => {
    const found = table && orProblem(() => rowsOf(table, source, features));
    return found instanceof Problem ? { problem: new Problem(found.message, "rows") } : found;
  }, [table, source, features]);
  return { ...state, ...read };
}

export function sampleRows(instances: Instance[]): Rows {
  return {
    instances,
    labels: { header: ["sample"], cells: (row) => [row + 1] },
    name: (row) => `No. ${row + 1}`,
    stem: "samples",
  };
}

/** Rows go by their lines in the file, as they do on the command line. */
function rowsOf(
  table: Table,
  source: Source,
  features: readonly Feature[],
): Pick<OwnTable, "rows" | "spare" | "id"> {
  const { count, instance, line, column, columnNames } = readInstances(table, features);
  const used = findColumns(
    table,
    features.map(({ name }) => name),
  ).map((found) => found?.name);
  const spare = table.columns
    .map(({ name }) => name)
    .filter((name) => columnNames.includes(name) && !used.includes(name));
  const id = idColumn(source, table, spare);
  const kept = id === undefined ? [] : [id];
  const readers = kept.map(column);
  const cells: Labels["cells"] = (row) => [line(row), ...readers.map((read) => read(row))];
  const rows: Rows = {
    instances: Array.from({ length: count }, (_, row) => instance(row)),
    labels: { header: ["line", ...kept], cells },
    name: (row) =>
      `Line ${cells(row)
        .filter((cell) => cell !== null)
        .join(" · ")}`,
    stem: stemOf(source),
  };
  return { rows, spare, id };
}
