// Cuts text that arrives in pieces into records. It follows RFC 4180, and also takes padding around quotes,
// a bare quote inside a cell, and any mix of line endings.
import { ElsewiseError } from "../../core/errors.ts";
import { checkRowLength } from "../limits.ts";
import { splitLines } from "../lines.ts";
import type { TextRecord } from "../record.ts";

/** The records of a text, blank ones included. Each character is looked at once. */
export function* splitRecords(chunks: Iterable<string>, separator: string): Generator<TextRecord> {
  let open: TextRecord | undefined;
  let line = 0;
  let length = 0;
  for (const text of splitLines(chunks)) {
    line++;
    if (!open && !text.includes('"')) {
      yield { cells: text.split(separator), line };
      continue;
    }
    const record: TextRecord = open ?? { cells: [], line };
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
