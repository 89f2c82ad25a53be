import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { quote } from "../../core/errors.ts";
import { type Cell, Column, toCell } from "../../table/column.ts";
import { checkSize } from "../../table/limits.ts";
import type { ReadOptions, Table } from "../../table/table.ts";
import type { Bytes } from "../../table/text.ts";
import { readPages } from "./parquet-pages.ts";

/** Other writers have had releases that stated a column's gaps or bounds wrongly. */
const EXACT_WRITERS = /^parquet-(cpp|mr)/;

/** Reads one page of one column at a time, since a row group can hold millions of rows. */
export async function readParquet(bytes: Bytes, { shelf, mostRows }: ReadOptions): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: bytes.length,
    slice: (start, end = bytes.length) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  // No model takes a geometry, and looking for one never ends in some damaged schemas.
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  const schema = parquetSchema(metadata);
  const rowCount = Number(metadata.num_rows);
  checkSize(rowCount, schema.children.length, mostRows);
  checkGroups(metadata, schema);

  const hasExactStatistics = EXACT_WRITERS.test(metadata.created_by ?? "");
  const columns = schema.children.map((field) => {
    const { name, type, repetition_type: repetition } = field.element;
    const column = new Column(name.trim(), schema.children.length, shelf);
    if (field.children.length > 0 || repetition === "REPEATED") {
      while (column.length < rowCount) column.push("a list or an object");
      return column;
    }
    const asCell = (value: unknown): Cell =>
      type === "FLOAT" && typeof value === "number" ? shortestDecimal(value) : toCell(value);
    for (const group of metadata.row_groups) {
      const chunk = group.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === name)?.meta_data;
      if (!chunk || chunk.type !== type || chunk.num_values !== group.num_rows)
        throw new Error(`a row group does not fit the column ${quote(name)}`);
      for (const page of readPages(bytes, chunk, [schema, field], hasExactStatistics))
        for (const value of page) column.push(asCell(value));
    }
    return column;
  });
  return { columns, rowCount, warnings: [], line: (row) => row + 1 };
}

/** The footer states the rows and the columns twice. */
function checkGroups({ row_groups: groups, num_rows: rows }: FileMetaData, schema: SchemaTree): void {
  const leavesOf = ({ children }: SchemaTree): number =>
    children.reduce((sum, child) => sum + (child.children.length > 0 ? leavesOf(child) : 1), 0);
  const leaves = leavesOf(schema);
  const isWhole = groups.reduce((sum, { num_rows }) => sum + num_rows, 0n) === rows;
  if (!isWhole || groups.some(({ num_rows, columns }) => num_rows < 0 || columns.length !== leaves))
    throw new Error("its row groups do not add up to its rows and columns");
}

/** The number that a float32 was made from, if that was a short decimal: 0.1, not 0.10000000149. */
function shortestDecimal(single: number): number {
  for (let unit = 1; unit <= 1e9; unit *= 10) {
    const decimal = Math.round(single * unit) / unit;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}
