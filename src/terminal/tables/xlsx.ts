import readWorkbook, { type Sheet } from "read-excel-file/universal";
import { ElsewiseError, quote } from "../../core/errors.ts";
import { type BodyRecord, readBody } from "../../table/body.ts";
import { toCell } from "../../table/column.ts";
import { findHeader, SAMPLE_RECORDS } from "../../table/header.ts";
import { tooMany } from "../../table/limits.ts";
import { isBlank } from "../../table/record.ts";
import type { ReadOptions, Table } from "../../table/table.ts";
import type { Bytes } from "../../table/text.ts";

/** A workbook is unpacked whole, to many times its size. */
const MAX_MEGABYTES = 50;

/** Reads the sheet that has the most cells, since the others are usually notes on it. */
export async function readXlsx(bytes: Bytes, options: ReadOptions): Promise<Table> {
  if (bytes.length > MAX_MEGABYTES * 1e6)
    throw tooMany(MAX_MEGABYTES, "MB for a workbook", "Save it as CSV.");
  const sheets = await readWorkbook(new Uint8Array(bytes.subarray(0, bytes.length)).buffer);
  const [largest, other] = sheets.filter((sheet) => size(sheet) > 0).sort((a, b) => size(b) - size(a));

  const sample = [];
  for (const { cells, line } of records(largest)) {
    if (!cells.every(isBlank) && sample.push({ cells: cells.map(String), line }) === SAMPLE_RECORDS) break;
  }
  if (sample.length === 0)
    throw new ElsewiseError("invalid-table", "data", "The workbook is empty. Give one with rows in it.");
  const table = readBody(records(largest), findHeader(sample, sample[0].cells.length), options);
  if (!other) return table;
  const choice = `Of the workbook's sheets only the largest, ${quote(largest.sheet)}, was read. To use another, save it as CSV.`;
  return { ...table, warnings: [choice, ...table.warnings] };
}

function size({ data }: Sheet): number {
  return data.length * (data[0]?.length ?? 0);
}

function* records(sheet: Sheet | undefined): Generator<BodyRecord> {
  for (const [row, values] of sheet?.data.entries() ?? []) yield { cells: values.map(toCell), line: row + 1 };
}
