// Cuts text that arrives in pieces into records. It follows RFC 4180, and also takes padding around quotes,
// a bare quote inside a cell, and any mix of line endings.
import { ElsewiseError } from "../../core/errors.ts";
import type { Cell } from "../column.ts";
import { checkRowLength } from "../limits.ts";

export interface CsvRecord {
  cells: string[];
  /** The line that it starts on, from 1. */
  line: number;
}

/** The records of a text, blank ones included. Each character is looked at once. */
export function* splitRecords(chunks: Iterable<string>, separator: string): Generator<CsvRecord> {
  let open: CsvRecord | undefined;
  let line = 0;
  let length = 0;
  for (const text of splitLines(chunks)) {
    line++;
    if (!open && !text.includes('"')) {
      yield { cells: text.split(separator), line };
      continue;
    }
    const record: CsvRecord = open ?? { cells: [], line };
    length = (open ? length + 1 : 0) + text.length;
    checkRowLength(length, record.line);
    open = addCells(record.cells, text, separator, open !== undefined) ? undefined : record;
    if (!open) yield record;
  }
  if (open) {
    const message = `Line ${open.line} of the table opens a quote that never closes. Close it, or remove it.`;
    throw new ElsewiseError("invalid-table", "data", message);
  }
}

export function isBlank(cell: Cell): boolean {
  return typeof cell === "string" && cell.trim() === "";
}

export function* splitLines(chunks: Iterable<string>): Generator<string> {
  let rest = "";
  let afterReturn = false;
  let count = 0;
  for (const chunk of chunks) {
    if (chunk === "") continue;
    const lines = (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
    count += lines.length;
    checkRowLength(rest.length, count + 1);
  }
  // DOS ends a file with Ctrl-Z.
  if (rest !== "" && rest !== "\x1a") yield rest;
}

/** Adds a line's cells, the first of which may go on from the line before. False if it ends inside quotes. */
function addCells(cells: string[], text: string, separator: string, continued: boolean): boolean {
  for (let at = 0, quoted = continued; ; quoted = false) {
    let cell = quoted ? `${cells.pop()}\n` : "";
    if (!quoted) {
      let start = at;
      while (text[start] === " ") start++;
      quoted = text[start] === '"';
      if (quoted) at = start + 1;
    }
    if (quoted) {
      const close = closingQuote(text, at);
      cell += text.slice(at, close).replaceAll('""', '"');
      if (close === text.length) {
        cells.push(cell);
        return false;
      }
      at = close + 1;
    }
    const end = text.indexOf(separator, at);
    cells.push(cell + text.slice(at, end < 0 ? text.length : end));
    if (end < 0) return true;
    at = end + 1;
  }
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}
