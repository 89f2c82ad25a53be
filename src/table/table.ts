import { ElsewiseError, quote } from "../core/errors.ts";
import { type Cell, Column } from "./column.ts";
import { checkSize, type RowLimit } from "./limits.ts";
import { NumberList, type Shelf } from "./packed-list.ts";

export interface Table {
  columns: readonly Column[];
  rowCount: number;
  /** What stood between the cells of a text file, which hints at its decimal mark. */
  separator?: string;
  /** What was doubtful in the file, and how it was taken. */
  warnings: readonly string[];
  /** The line of the file on which a row starts, from 1. */
  line(row: number): number;
}

export interface ReadOptions {
  /** Hears how many rows have been read. */
  onRow?: (count: number) => void;
  /** Where a long table's cells may go, for a caller that reads its rows in order. */
  shelf?: Shelf;
  /** A limit under the usual one, for a caller that can take no more. */
  mostRows?: RowLimit;
}

/** Collects a table from any file format, a row at a time. */
export class TableBuilder {
  readonly #columns: Column[] = [];
  /** Each row's line less its index, which seldom changes and so takes no room. */
  readonly #lineOffsets: NumberList;
  readonly #options: ReadOptions;

  constructor(names: readonly string[], options: ReadOptions = {}) {
    this.#options = options;
    this.#lineOffsets = new NumberList(options.shelf);
    for (const name of names) this.addColumn(name, names.length);
  }

  /** Gives its place. It is missing in the rows so far, and without a name gets the one that pandas would give it. */
  addColumn(name: string, width = this.#columns.length + 1): number {
    const place = this.#columns.length;
    checkSize(this.#lineOffsets.length, width);
    const column = new Column(name.trim() || `Unnamed: ${place}`, width, this.#options.shelf);
    while (column.length < this.#lineOffsets.length) column.push("");
    this.#columns.push(column);
    return place;
  }

  /** A cell that is absent is missing. */
  addRow(cells: readonly Cell[], line: number): void {
    const columns = this.#columns;
    const row = this.#lineOffsets.length;
    checkSize(row + 1, columns.length, this.#options.mostRows);
    for (let index = 0; index < columns.length; index++) columns[index].push(cells[index] ?? "");
    this.#lineOffsets.push(line - row);
    this.#options.onRow?.(row + 1);
  }

  finish(): Table {
    const offsets = this.#lineOffsets;
    const line = (row: number): number => offsets.get(row) + row;
    return { columns: this.#columns, rowCount: offsets.length, warnings: [], line };
  }
}

/** Whether the file gave a column no name, as it does for a data frame's index. */
export function isUnnamed(column: Column): boolean {
  return /^(Unnamed: \d+(\.\d+)?|__index_level_\d+__)$/.test(column.name);
}

/** An error at one cell. `fault` goes on from "Line 7 of the table has "x" for "Age"". */
export function cellError(table: Table, column: Column, row: number, fault: string): ElsewiseError {
  const place = `Line ${table.line(row)} of the table has ${quote(column.text(row))} for ${quote(column.name)}`;
  return new ElsewiseError("invalid-table", `data.${column.name}`, `${place}, ${fault}`);
}
