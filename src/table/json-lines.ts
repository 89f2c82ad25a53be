import { ElsewiseError } from "../core/errors.ts";
import { type Cell, toCell } from "./column.ts";
import { splitLines } from "./lines.ts";
import { type ReadOptions, type Table, TableBuilder } from "./table.ts";

export const JSON_LINES_ADVICE =
  'Save it as CSV, or with one object a line, as to_json(path, orient="records", lines=True) does in pandas.';

/** Python writes NaN, which JSON lacks, and whole numbers that a double would round. */
const PYTHON_VALUE = /(?<=:\s?)(?:NaN|-?\d{16,})(?=\s*[,}])/;
const TEXT_OR_PYTHON_VALUE = new RegExp(`"(?:[^"\\\\]|\\\\.)*"?|${PYTHON_VALUE.source}`, "g");

/** Reads one object a line. A field that an object lacks is missing. */
export function readJsonLines(chunks: Iterable<string>, options?: ReadOptions): Table {
  const builder = new TableBuilder([], options);
  const places = new Map<string, number>();
  let line = 0;
  for (const text of splitLines(chunks)) {
    line++;
    if (text.trim() === "") continue;
    const cells: Cell[] = [];
    for (const [name, value] of Object.entries(parseRow(text, line))) {
      const place = places.get(name) ?? builder.addColumn(name);
      places.set(name, place);
      cells[place] = toCell(value);
    }
    builder.addRow(cells, line);
  }
  return builder.finish();
}

function parseRow(text: string, line: number): object {
  const row = parse(text);
  // pandas writes by default one object whose every field is a whole column.
  if (isNested(row) && !Array.isArray(row) && !(line === 1 && Object.values(row).every(isNested))) return row;
  const found = `Line ${line} of the table is not a JSON object that holds one row.`;
  throw new ElsewiseError(
    "invalid-table",
    "data",
    `${found} ${line === 1 ? JSON_LINES_ADVICE : "Correct it, or remove it."}`,
  );
}

function parse(text: string): unknown {
  const asText = (token: string): string => (token.startsWith('"') ? token : `"${token}"`);
  try {
    return JSON.parse(PYTHON_VALUE.test(text) ? text.replace(TEXT_OR_PYTHON_VALUE, asText) : text);
  } catch {
    return undefined;
  }
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
