import { readBody } from "../body.ts";
import type { ReadOptions, Table } from "../table.ts";
import { findLayout } from "./layout.ts";
import { splitRecords } from "./records.ts";

/** Reads delimited text. `chunks` is iterated more than once. */
export function readCsv(chunks: Iterable<string>, options?: ReadOptions): Table {
  const layout = findLayout(chunks);
  return readBody(splitRecords(chunks, layout.separator), layout, options);
}
