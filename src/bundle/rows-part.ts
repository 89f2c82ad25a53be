import * as z from "zod";
import { codingOf } from "../model/coding.ts";
import type { Feature } from "../table/feature.ts";
import { type Instance, namedInstanceSchema, RowCodec } from "../table/row-codec.ts";
import type { Bundle } from "./bundle.ts";
import { ensure } from "./container.ts";
import { definePart } from "./part.ts";
import { defineSections } from "./sections.ts";

/** Rows of the packed table, shuffled, so that the first few are a sample. They are people's own data. */
export interface KeptRows {
  count: number;
  /** How many rows the table had. */
  total: number;
  /** How many of the first rows `describe` gives to anyone who asks. */
  published: number;
  /** Whether anyone who asks may have one of these rows as a plan. */
  inPlans: boolean;
  /** Row after row, in `RowCodec`'s encoding. */
  entries: Float64Array;
}

export const rowsPart = definePart({
  key: "rows",
  layout: defineSections(
    "rows",
    z.object({ count: z.int().min(1), total: z.int(), published: z.int().min(0), inPlans: z.boolean() }),
    { entries: Float64Array },
  ),
  check: checkRows,
  description: {
    samples: z
      .array(namedInstanceSchema)
      .describe("Rows of the table, where the bundle's maker chose to publish some"),
  },
  describe: (rows, bundle) => (rows.published > 0 ? { samples: samplesOf(rows, bundle) } : {}),
});

function samplesOf(rows: KeptRows, { features, model }: Bundle): Instance[] {
  const codec = new RowCodec(features, model && codingOf(model));
  return Array.from({ length: rows.published }, (_, row) =>
    codec.name(Array.from(keptRow(rows, row), (entry, f) => codec.decodeValue(f, entry))),
  );
}

function checkRows({ count, published, entries }: KeptRows, { features }: Bundle): void {
  ensure(entries.length === count * features.length && published <= count, "its rows have the wrong size");
  checkEntries(entries, features);
}

/** Checks rows that lie one after another. */
export function checkEntries(entries: Float64Array, features: readonly Feature[]): void {
  const fits = (entry: number, at: number): boolean =>
    Number.isNaN(entry) ||
    (features[at % features.length].type === "category"
      ? entry >= 0 && entry < 2 ** 31 && Number.isInteger(entry)
      : Number.isFinite(entry));
  ensure(entries.every(fits), "a row has a value that its feature cannot take");
}

/** A view of one row. */
export function keptRow({ count, entries }: KeptRows, row: number): Float64Array {
  const width = entries.length / count;
  return entries.subarray(row * width, (row + 1) * width);
}
