import { ElsewiseError } from "../core/errors.ts";
import { cellStarts, type FlatModel } from "../kernel/layout.ts";

/** A search keeps a table of every score in every cell. This many entries take 64 MB. */
const MAX_TABLE = 8_000_000;

/** Refuses a model that is small as a file, but would take a kernel more memory than a Worker has. */
export function checkLimits({ forest, start }: FlatModel, field: "model" | "bundle"): void {
  const cells = cellStarts(forest)[forest.cutCounts.length];
  if (cells * start.length <= MAX_TABLE) return;
  const found = `The model's thresholds cut its features into ${cells} intervals, with ${start.length} scores in each`;
  const message = `${found}, and the limit on their product is ${MAX_TABLE}. Train with fewer bins or classes.`;
  throw new ElsewiseError("limit-exceeded", field, message);
}
