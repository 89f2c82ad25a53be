import { ElsewiseError } from "../core/errors.ts";

export const MAX_COLUMNS = 20_000;
export const MAX_ROWS = 10_000_000;
/** A cell of full precision takes 8 bytes, so this many take 2 GB. */
export const MAX_CELLS = 250_000_000;
/** The most characters in one row of a text file. */
export const MAX_ROW_LENGTH = 16_000_000;

const SAMPLE_ADVICE = "Give a random sample of its rows, or answer them in several files.";

export interface RowLimit {
  rows: number;
  advice: string;
}

const ANY_TABLE: RowLimit = { rows: MAX_ROWS, advice: SAMPLE_ADVICE };

/** Refuses a table that has, or has grown to, too great a size. */
export function checkSize(rows: number, columns: number, most = ANY_TABLE): void {
  if (columns > MAX_COLUMNS) throw tooMany(MAX_COLUMNS, "columns", "Give only those that the model uses.");
  if (rows > most.rows) throw tooMany(most.rows, "rows", most.advice);
  if (rows * columns > MAX_CELLS) throw tooMany(MAX_CELLS, "cells", SAMPLE_ADVICE);
}

export function checkRowLength(length: number, line: number): void {
  if (length <= MAX_ROW_LENGTH) return;
  const found = `The row on line ${line} of the table is over the limit of ${MAX_ROW_LENGTH.toLocaleString("en")} characters.`;
  throw new ElsewiseError("limit-exceeded", "data", `${found} Look there for a quote that never closes.`);
}

export function tooMany(limit: number, things: string, advice: string): ElsewiseError {
  const message = `The table is over the limit of ${limit.toLocaleString("en")} ${things}. ${advice}`;
  return new ElsewiseError("limit-exceeded", "data", message);
}
