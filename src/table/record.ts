import type { Cell } from "./column.ts";

/** The cells of a line of a text file or a sheet, before it is known to be a title, the header or a row. */
export interface TextRecord {
  cells: string[];
  /** The line that it starts on, from 1. */
  line: number;
}

export function isBlank(cell: Cell): boolean {
  return typeof cell === "string" && cell.trim() === "";
}
