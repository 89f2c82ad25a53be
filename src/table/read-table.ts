import { ElsewiseError } from "../core/errors.ts";
import { readCsv } from "./csv/read-csv.ts";
import { JSON_LINES_ADVICE, readJsonLines } from "./json-lines.ts";
import { MAX_ROWS } from "./limits.ts";
import type { ReadOptions, Table } from "./table.ts";
import { type Bytes, type Source, textChunks } from "./text.ts";

const COMMAND_ADVICE = "Save it as CSV, or give it to the elsewise command, which reads that format too.";

/** Files that people mistake for a CSV, by how they begin. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^PK\cC\cD/, `an Excel workbook or a zip archive. ${COMMAND_ADVICE}`],
  [/^PAR1\p{Cc}/u, `a Parquet file. ${COMMAND_ADVICE}`],
  [/^ÐÏ\cQà/, "an .xls workbook, or one with a password. Save it as CSV."],
  [/^\p{Cc}‹/u, "compressed with gzip. Decompress it first."],
  [/^\s*\[\s*[[{]/, `a JSON list. ${JSON_LINES_ADVICE}`],
  [/^\s*<(\?xml|!doctype|html|table)/i, "XML or HTML. Save it as CSV."],
  [/^([^\0]{0,500}\0){3}/, "a binary file. Save it as CSV."],
];

/** Reads a table from a text file. The format is recognised from the content. */
export function readTable(source: Source | Bytes, options?: ReadOptions): Table {
  const chunks = textChunks(source, options?.mostRows?.rows ?? MAX_ROWS);
  const [start = ""] = chunks;
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new ElsewiseError("invalid-table", "data", `The table is ${other[1]}`);
  const table = /^\s*\{\s*"/.test(start) ? readJsonLines(chunks, options) : readCsv(chunks, options);
  if (!chunks.doubt) return table;
  const warning = `The table ${chunks.doubt}. If its letters look wrong, save it as UTF-8.`;
  return { ...table, warnings: [warning, ...table.warnings] };
}
