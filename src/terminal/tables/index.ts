// The formats that need a large library. Each is loaded only for a file that has its signature.
import { ElsewiseError } from "../../core/errors.ts";
import { readTable } from "../../table/read-table.ts";
import type { ReadOptions, Table } from "../../table/table.ts";
import type { Bytes } from "../../table/text.ts";

const BINARY_FORMATS = [
  {
    name: "a Parquet file",
    signature: /^PAR1\p{Cc}/u,
    load: async () => (await import("./parquet.ts")).readParquet,
  },
  {
    name: "an Excel workbook",
    signature: /^PK\cC\cD/,
    load: async () => (await import("./xlsx.ts")).readXlsx,
  },
];

/** Reads a table in any format. The format is recognised from the content. */
export async function readAnyTable(bytes: Bytes, options: ReadOptions = {}): Promise<Table> {
  const start = String.fromCharCode(...bytes.subarray(0, 5));
  const format = BINARY_FORMATS.find(({ signature }) => signature.test(start));
  if (!format) return readTable(bytes, options);
  const read = await format.load();
  try {
    return await read(bytes, options);
  } catch (error) {
    if (error instanceof ElsewiseError) throw error;
    const found = `The table begins like ${format.name}, but cannot be read as one (${Object(error).message}).`;
    throw new ElsewiseError("invalid-table", "data", `${found} Save it again, or as CSV.`);
  }
}
