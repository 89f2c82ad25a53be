import { type Options, stringify } from "csv-stringify/sync";
import type { Value } from "../table/row-codec.ts";

export type Cell = Value | undefined;

export const BYTE_ORDER_MARK = "\ufeff";

const NEGATIVE_NUMBER = /^-(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const OPTIONS: Options = {
  // A spreadsheet runs text that starts with =, +, - or @, unless an apostrophe is put before it.
  escape_formulas: true,
  cast: {
    boolean: String,
    string: (value) => ({ value, escape_formulas: !NEGATIVE_NUMBER.test(value) }),
  },
};

/** One record, with its line ending. */
export function csvLine(cells: readonly Cell[]): string {
  return stringify([cells], OPTIONS);
}

/** Excel reads UTF-8 only behind a byte-order mark. Other readers may trip on one, so ASCII goes without. */
export function needsMark(records: string): boolean {
  return /\P{ASCII}/u.test(records);
}

export function csvFile(records: string): string {
  return needsMark(records) ? BYTE_ORDER_MARK + records : records;
}
