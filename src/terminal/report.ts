import { ElsewiseError, quote, suggest } from "../core/errors.ts";
import type { Description } from "../engine/describe.ts";
import type { Instances } from "../table/instances.ts";
import type { Value } from "../table/row-codec.ts";
import { BYTE_ORDER_MARK, needsMark } from "./csv.ts";
import type { Files } from "./files.ts";
import { count } from "./format.ts";
import { Scratch } from "./scratch.ts";
import { answerLines, errorLine, headerLine } from "./sheet-lines.ts";
import { jsonLine, paint, print, printable } from "./terminal.ts";
import type { RowsView } from "./view.ts";

const PENDING_LENGTH = 1 << 15;

export interface ReportFlags {
  json?: boolean;
  out?: string;
  keep?: string[];
}

export type Outcome = { answer: unknown; error?: never } | { answer?: never; error: ElsewiseError };

/** Where the answers for a table's rows go, one entry a row and in its order. */
export interface Report {
  /** Whether entries appear on a terminal as they come, which shows progress by itself. */
  onScreen: boolean;
  add(row: number, outcome: Outcome): Promise<void> | void;
  finish(): Promise<void> | void;
}

interface Subject {
  view: RowsView;
  description: Description;
  /** What is asked of every row. */
  request: object;
  table: Instances;
  files: Files;
}

interface Format {
  entry(row: number, outcome: Outcome): string;
  /** The start of a CSV file. */
  header?: string;
}

export async function createReport(subject: Subject, { json, out, keep = [] }: ReportFlags): Promise<Report> {
  if (out === undefined) return printed(json ? jsonFormat(subject) : textFormat(subject));
  return saved(json ? jsonFormat(subject) : csvFormat(subject, keep), out, subject.files);
}

function printed(format: Format): Report {
  return {
    onScreen: process.stdout.isTTY,
    add: (row, outcome) => print(format.entry(row, outcome)),
    finish: () => {},
  };
}

async function saved(format: Format, path: string, files: Files): Promise<Report> {
  const write = await files.output(path);
  // Entries wait in a file with no name, so that a run that is cut leaves nothing behind.
  const scratch = new Scratch(write.folder);
  let [pending, isMarked, rows, failures] = [format.header ?? "", false, 0, 0];
  const flush = (): void => {
    isMarked ||= format.header !== undefined && needsMark(pending);
    scratch.append(Buffer.from(pending));
    pending = "";
  };
  function* pieces(): Generator<Uint8Array> {
    if (isMarked) yield Buffer.from(BYTE_ORDER_MARK);
    yield* scratch.drain();
  }
  return {
    onScreen: false,
    add: (row, outcome) => {
      pending += format.entry(row, outcome);
      if (pending.length > PENDING_LENGTH) flush();
      rows++;
      if (outcome.error) failures++;
    },
    finish: async () => {
      flush();
      await write(pieces());
      const failed = failures > 0 ? `, ${failures} of them with an error` : "";
      await print(`Wrote ${printable(path)}, ${count(rows, "row")}${failed}.\n`);
    },
  };
}

function textFormat({ view, table }: Subject): Format {
  return {
    entry: (row, { answer, error }) => {
      const label = paint("dim", `line ${table.line(row)}:`);
      return error
        ? ""
        : view
            .lines(answer)
            .map((line) => `${label} ${line}\n`)
            .join("");
    },
  };
}

function jsonFormat({ table }: Subject): Format {
  return {
    entry: (row, outcome) => {
      if (!outcome.error) return jsonLine(outcome.answer);
      const { code, field, message } = outcome.error;
      return jsonLine({ error: { line: table.line(row), code, field, message } });
    },
  };
}

function csvFormat({ view, description, request, table }: Subject, keep: readonly string[]): Format {
  const kept = keep.map((name) => namedColumn(table, name, "--keep"));
  const sheet = view.sheet(description, request);
  return {
    entry: (row, { answer, error }) => {
      const lead = [table.line(row), ...kept.map((cells) => cells(row))];
      return error ? errorLine(lead, sheet, error.message) : answerLines(lead, sheet, answer);
    },
    header: headerLine(["line", ...keep], sheet),
  };
}

/** The cells of a column that a flag names. */
export function namedColumn(table: Instances, name: string, flag: string): (row: number) => Value {
  if (table.columnNames.includes(name)) return table.column(name);
  const message = `The table has no column ${quote(name)} for ${flag}. ${suggest(name, table.columnNames)}`;
  throw new ElsewiseError("missing-column", flag, message);
}
