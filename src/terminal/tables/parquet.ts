import {
  type AsyncBuffer,
  type ColumnData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { Column, toCell } from "../../table/column.ts";
import { checkSize } from "../../table/limits.ts";
import type { Table } from "../../table/table.ts";
import type { Bytes } from "../../table/text.ts";

/** Reads one column of one row group at a time, since a group can hold millions of rows. */
export async function readParquet(bytes: Bytes): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: bytes.length,
    slice: (start, end = bytes.length) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  // No model takes a geometry, and looking for one never ends in some damaged schemas.
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  const rowCount = Number(metadata.num_rows);
  checkSize(rowCount, fields.length);

  const columns: Column[] = [];
  for (const { name, type } of fields) {
    const column = new Column(name.trim(), fields.length);
    for (const group of metadata.row_groups) {
      const chunks: ColumnData[] = [];
      const part = { ...metadata, row_groups: [group], num_rows: group.num_rows };
      await parquetRead({
        file,
        metadata: part,
        compressors,
        columns: [name],
        onChunk: (chunk) => chunks.push(chunk),
      });
      for (const { columnData } of chunks) {
        for (const value of columnData) {
          column.push(type === "FLOAT" && typeof value === "number" ? shortestDecimal(value) : toCell(value));
        }
      }
    }
    if (column.length !== rowCount) throw new Error(`a column has ${column.length} of its ${rowCount} rows`);
    columns.push(column);
  }
  return { columns, rowCount, warnings: [], line: (row) => row + 1 };
}

/** The number that a float32 was made from, if that was a short decimal: 0.1, not 0.10000000149. */
function shortestDecimal(single: number): number {
  for (let unit = 1; unit <= 1e9; unit *= 10) {
    const decimal = Math.round(single * unit) / unit;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}
