// Finds the header among the first records of a text file or a sheet.

import { Form, readCell } from "./numeral.ts";
import { isBlank, type TextRecord } from "./record.ts";

export interface Header {
  names: string[];
  /** Rows come after this line. */
  line: number;
}

/** How many records that are not blank are enough to go by. */
export const SAMPLE_RECORDS = 60;
const LONGEST_TITLE = 10;

/** `records` are not blank, and most of them have `width` cells. */
export function findHeader(records: readonly TextRecord[], width: number): Header {
  const at = width === 1 ? 0 : skipTitles(records, width);
  const { cells, line } = records[at];
  if (isData(cells, records[at + 1]?.cells))
    return { names: cells.map((_, index) => `f${index}`), line: line - 1 };
  return { names: lacksIndexName(cells, records.slice(at + 1)) ? ["", ...cells] : cells, line };
}

/** Passes over titles and notes, which fill few cells, or are not as wide as the names below them. */
function skipTitles(records: readonly TextRecord[], width: number): number {
  const fullest = Math.max(...records.map(filled));
  const isWide = (record: TextRecord): boolean =>
    filled(record) + Number(isBlank(record.cells[0])) > Math.min(fullest, width) / 2;
  const first = Math.max(records.findIndex(isWide), 0);
  const isNames = ({ cells }: TextRecord): boolean =>
    cells.length === width && cells.every((cell, index) => isText(cell) || (index === 0 && isBlank(cell)));

  // A wide title gives way to a later line of names, if numbers come under that line and nothing else like it.
  const last = records.findLastIndex(isNames);
  if (last <= first || !records.slice(last + 1).some(({ cells }) => cells.some(isNumber))) return first;
  const above = records.slice(first, last);
  const setApart = records[last].line > records[last - 1].line + 1;
  const isTitle = (record: TextRecord): boolean =>
    record.cells.length !== width || (setApart && (above.length === 1 || filled(record) < width));
  return above.every(isTitle) && above.length <= LONGEST_TITLE ? last : first;
}

/**
 * Whether the first record is a row. Names can be whole numbers, such as years, but then they rise. A row has text
 * where the next one has.
 */
function isData(cells: readonly string[], next: readonly string[] = []): boolean {
  if (cells.some(isText) && cells.some((cell, at) => isText(cell) !== isText(next[at] ?? ""))) return false;
  const numbers = cells.filter(isNumber).map((cell) => readCell(cell.trim()));
  return numbers.some(({ form, amount }, at) => form !== Form.Plain || numbers[at - 1]?.amount >= amount);
}

/** R writes no name, not even an empty one, over its row names. */
function lacksIndexName(names: readonly string[], rows: readonly TextRecord[]): boolean {
  return (
    rows.length > 1 &&
    rows.every(({ cells }) => cells.length === names.length + 1) &&
    rows.some(({ cells }) => !isBlank(cells[names.length])) &&
    rows.every(({ cells }) => readCell(cells[0]).form !== Form.Missing) &&
    new Set(rows.map(({ cells }) => cells[0])).size === rows.length
  );
}

function filled({ cells }: TextRecord): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

export function isText(cell: string): boolean {
  return readCell(cell.trim()).form === Form.Text;
}

function isNumber(cell: string): boolean {
  return readCell(cell.trim()).form > Form.Text;
}
