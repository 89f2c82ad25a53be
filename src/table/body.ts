// Collects the rows under a header, and leaves out what people put among them.
import { ElsewiseError, quote } from "../core/errors.ts";
import type { Cell } from "./column.ts";
import { type Header, isText } from "./header.ts";
import { isBlank } from "./record.ts";
import { type ReadOptions, type Table, TableBuilder } from "./table.ts";

export interface BodyRecord {
  cells: readonly Cell[];
  line: number;
}

/** More lines than this with only a first cell are rows, not a footnote. */
const LONGEST_FOOTNOTE = 20;

export function readBody(
  records: Iterable<BodyRecord>,
  { names, line: headerLine, separator }: Header & { separator?: string },
  options?: ReadOptions,
): Table {
  const builder = new TableBuilder(names, options);
  const named = names.findLastIndex((name) => !isBlank(name)) + 1;
  const [short, notes] = [new Tally(), new Tally()];
  // Text alone in a padded line is a footnote only if no row comes after it.
  const held: BodyRecord[] = [];
  const add = ({ cells, line }: BodyRecord): void => {
    if (cells.length < named) short.add(line);
    builder.addRow(cells, line);
  };

  for (const record of records) {
    const { cells, line } = record;
    if (line <= headerLine || cells.every(isBlank) || repeatsHeader(cells, names)) continue;
    if (cells.length > names.length) checkSurplus(record, names.length, separator);
    if (named > 2 && cells.length === 1) notes.add(line);
    else if (named > 2 && held.length < LONGEST_FOOTNOTE && isLoneText(cells)) held.push(record);
    else for (const row of [...held.splice(0), record]) add(row);
  }
  for (const { line } of held) notes.add(line);

  const warnings = [
    ...short.report("of the table has fewer cells than its header. The last ones were taken as missing."),
    ...notes.report("of the table has only one cell, and was left out as a note."),
  ];
  return { ...builder.finish(), separator, warnings };
}

function isLoneText(cells: readonly Cell[]): boolean {
  return cells.every((cell, at) => at === 0 || isBlank(cell)) && isText(String(cells[0]));
}

/** Files that were joined end to end have a header each. */
function repeatsHeader(cells: readonly Cell[], names: readonly string[]): boolean {
  return cells.length === names.length && cells.every((cell, at) => String(cell).trim() === names[at].trim());
}

function checkSurplus({ cells, line }: BodyRecord, width: number, separator = ","): void {
  if (cells.slice(width).every(isBlank)) return;
  const found = `Line ${line} of the table has ${cells.length} cells, but its header has ${width}.`;
  const advice = `Put double quotes around any value that contains ${quote(separator)}.`;
  throw new ElsewiseError("invalid-table", "data", `${found} ${advice}`);
}

/** Lines with the same oddity, which get one warning between them. */
class Tally {
  #first = 0;
  #count = 0;

  add(line: number): void {
    if (this.#count++ === 0) this.#first = line;
  }

  report(oddity: string): string[] {
    const others = this.#count > 1 ? ` (and ${this.#count - 1} more)` : "";
    return this.#count > 0 ? [`Line ${this.#first}${others} ${oddity}`] : [];
  }
}
