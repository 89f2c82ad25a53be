import * as z from "zod";
import type { KeptRows } from "../bundle/rows-part.ts";
import { createRandom, shuffle } from "../core/random.ts";
import type { Rows } from "../table/rows.ts";

const MOST_PUBLISHED = 1000;
/** Enough to stand for the table where a removed feature takes sampled values. */
const SAMPLE = 256;
const MOST_BYTES = 4_000_000;

/** What the maker of a bundle lets a service give out without the admin token. */
export const disclosureFields = {
  sampleRows: z
    .int()
    .min(0)
    .max(MOST_PUBLISHED)
    .optional()
    .describe("How many of the table's rows to publish through describe and the playground; none by default"),
  realPlans: z.boolean().optional().describe("Let a service give any caller a row of the table as a plan"),
};

export type Disclosure = z.infer<z.ZodObject<typeof disclosureFields>>;

/** A sample of the rows, or with `wantsAll` as many as fit in 4 MB. */
export function keepRows(rows: Rows, width: number, wantsAll: boolean, disclosure: Disclosure): KeptRows {
  const { sampleRows = 0, realPlans = false } = disclosure;
  const room = Math.ceil(MOST_BYTES / (width * Float64Array.BYTES_PER_ELEMENT));
  const count = Math.min(rows.count, Math.max(sampleRows, wantsAll ? room : Math.min(SAMPLE, room)));
  const order = shuffle([...Array(rows.count).keys()], createRandom(0));
  const entries = new Float64Array(count * width);
  for (let i = 0; i < count; i++) rows.read(order[i], entries.subarray(i * width, (i + 1) * width));
  return { count, total: rows.count, published: Math.min(sampleRows, count), inPlans: realPlans, entries };
}
