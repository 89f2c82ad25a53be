// Finds a file's separator and header from its first records.
import { ElsewiseError } from "../../core/errors.ts";
import { findHeader, type Header, isText, SAMPLE_RECORDS } from "../header.ts";
import { isBlank, type TextRecord } from "../record.ts";
import { splitRecords } from "./records.ts";

export interface Layout extends Header {
  separator: string;
}

/** A comma comes last because it is the one that also turns up inside the cells of the others. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_CHUNKS = 64;

export function findLayout(chunks: Iterable<string>): Layout {
  const [start = ""] = chunks;
  const declared = /^"?sep=(.)"?[,;\t]*(?:[\r\n]|$)/i.exec(start)?.[1];
  const candidates = (declared ? [declared] : SEPARATORS).map((separator) => {
    const records = sample(chunks, separator).slice(declared ? 1 : 0);
    return { separator, records, ...commonWidth(records) };
  });
  const { separator, records, width } = candidates.reduce((best, next) =>
    next.fit > best.fit ? next : best,
  );
  if (records.length === 0) {
    const message = "The table is empty, or its first line opens a quote that never closes. Give a CSV file.";
    throw new ElsewiseError("invalid-table", "data", message);
  }
  return (width === 1 && spacedLayout(chunks)) || { separator, ...findHeader(records, width) };
}

/** NumPy's savetxt parts numbers by spaces. Text has spaces of its own, so only a table of numbers is read so. */
function spacedLayout(chunks: Iterable<string>): Layout | undefined {
  const records = sample(chunks, " ");
  const width = records[0]?.cells.length;
  const isRow = ({ cells }: TextRecord): boolean => cells.length === width && !cells.some(isText);
  const spaced = width > 1 && records.length > 1 && records.slice(1).every(isRow);
  return spaced ? { separator: " ", ...findHeader(records, width) } : undefined;
}

/** The first records that are not blank. */
function sample(chunks: Iterable<string>, separator: string): TextRecord[] {
  const records: TextRecord[] = [];
  try {
    for (const record of splitRecords(take(chunks, SAMPLE_CHUNKS), separator)) {
      if (!record.cells.every(isBlank) && records.push(record) === SAMPLE_RECORDS) break;
    }
  } catch (error) {
    // Quotes do not pair up under a wrong separator. Under the right one, the full reading reports it.
    if (!(error instanceof ElsewiseError && error.code === "invalid-table")) throw error;
  }
  return records;
}

function* take(chunks: Iterable<string>, count: number): Generator<string> {
  let taken = 0;
  for (const chunk of chunks) {
    yield chunk;
    if (++taken === count) return;
  }
}

/** The most common number of cells over one, and how well it shows that the separator is right. */
function commonWidth(records: readonly TextRecord[]): { width: number; fit: number } {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const unsplit = counts.get(1) ?? 0;
  counts.delete(1);
  const [width = 1, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];

  // A header has no numbers in it, so one that a comma does not split tells decimal commas from separators.
  const headed = records.some(({ cells }) => cells.length > 1 && cells.some(isText));
  if (count === 0 || (unsplit > 0 && !headed)) return { width: 1, fit: 0 };
  return { width, fit: records.length - unsplit };
}
