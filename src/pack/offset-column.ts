// The column that is added to a model's score. It is a feature that no plan changes, whether or not it is an input.
import { quote } from "../core/errors.ts";
import { isInfinite } from "../table/infinity.ts";
import { lackingColumns, matchNames } from "../table/matching.ts";
import { cellError } from "../table/table.ts";
import { declarationError } from "./features-file.ts";
import type { BoundFeature, Origin, Slot } from "./slot.ts";

/** Without a table, its name is all that is known of it. */
export function findOffset(name: string, origins: readonly Origin[], hasTable: boolean): Origin {
  const names = origins.map((origin) => origin.name);
  const origin = origins[matchNames([name], names)[0][0]];
  if (hasTable && !origin?.data) throw lackingColumns([name], names);
  return origin ?? { name };
}

export function checkOffset(
  { name, data }: Slot,
  { feature, read }: BoundFeature,
  isExposure: boolean,
): void {
  if (feature.type === "category")
    throw declarationError(name, "type", `${quote(name)} is added to the score, so it must be a number.`);
  if (!data || !read) return;
  for (let row = 0; row < data.table.rowCount; row++) {
    if (read(row) > (isExposure ? 0 : -Infinity) && !isInfinite(read(row))) continue;
    const fault = isExposure ? "but an exposure must be over 0." : "but every row needs its offset.";
    throw cellError(data.table, data.column, row, `${fault} Correct the row, or leave it out.`);
  }
}
