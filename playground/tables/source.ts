import { useMemo } from "preact/hooks";
import { readTable } from "../../src/table/read-table.ts";
import { isUnnamed, type Table } from "../../src/table/table.ts";
import { textChunks } from "../../src/table/text.ts";
import { useKept } from "../kept.ts";
import { orProblem, Problem } from "../service/problem.ts";

const ID_NAME = /(^|[^a-z])(id|uuid|key|ref|reference)$/i;
const CAMEL_ID = /[a-z]I[dD]$/;

/** A table that was pasted or opened. */
export interface Source {
  /** Absent after a reload, if it was too long to store. */
  text?: string;
  file?: string;
  /** What was doubtful about the file's encoding. */
  doubt?: string;
  /** The column that names the rows, where the reader has chosen; null for none. */
  id?: string | null;
}

export interface SourceState {
  source: Source;
  setSource(source: Source): void;
  /** Absent while there is no text, or a problem with it. */
  table?: Table;
  problem?: Problem;
}

export const NO_SOURCE: Source = { text: "" };

export async function openFile(file: File): Promise<Source> {
  const chunks = textChunks(await file.arrayBuffer());
  return { file: file.name, text: Array.from(chunks).join(""), doubt: chunks.doubt };
}

/** Keeps a source, and reads it as the command line would. A problem with it is at `field`. */
export function useSource(key: string, field: string): SourceState {
  const [source, setKept] = useKept(key, NO_SOURCE);
  const read = useMemo(() => orProblem(() => tableOf(source)), [source.text, source.file]);
  const problem = useMemo(
    () => (read instanceof Problem ? new Problem(read.message, field) : undefined),
    [read],
  );
  return {
    source,
    setSource: (next) => setKept(next, { file: next.file }),
    table: read instanceof Problem ? undefined : read,
    problem,
  };
}

/** The column that names the rows: the chosen one, or else one that is named like an id, or else one of unique codes. */
export function idColumn({ id }: Source, table: Table, candidates: readonly string[]): string | undefined {
  if (id === null || candidates.includes(id ?? "")) return id ?? undefined;
  const columns = table.columns.filter((column) => candidates.includes(column.name) && !isUnnamed(column));
  const named = columns.find(({ name }) => ID_NAME.test(name) || CAMEL_ID.test(name));
  const isCodes = (column: Table["columns"][number]): boolean =>
    Number.isNaN(column.amount(0)) && column.length > 2 && column.distinct().size === column.length;
  return (named ?? columns.find(isCodes))?.name;
}

/** A file's name without its extension. */
export function stemOf({ file = "table" }: Source): string {
  return file.replace(/\.\w+$/, "");
}

function tableOf({ text, file, doubt }: Source): Table | undefined {
  if (text === undefined)
    throw new Problem(`${file ?? "The table"} was too long to keep through a reload. Open it again.`);
  if (text === "" && file === undefined) return undefined;
  const table = readTable(text);
  if (table.rowCount === 0) throw new Problem("The table has no rows under its header.");
  return doubt ? { ...table, warnings: [`The file ${doubt}.`, ...table.warnings] } : table;
}
