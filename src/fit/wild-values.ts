import { isAbsent } from "../capabilities/outcome/encoder.ts";
import { quote } from "../core/errors.ts";
import type { Warn } from "../pack/slot.ts";
import type { ReadColumn } from "./columns.ts";

/** A value is wild if it lies this many times the width of the middle of its column beyond that middle. */
const WILD = 20;
/** The share at each end that is not the middle. */
const TAIL = 0.02;

/** Pulls wild values in to the farthest of the rest. They keep their rank, and no longer set the column's scale. */
export function tameWildValues({ feature, entries }: ReadColumn, warn: Warn): ReadColumn {
  if (feature.type === "category") return { feature, entries };
  const sorted = entries.filter((entry) => !isAbsent(feature, entry)).sort();
  const trimmed = Math.floor(TAIL * sorted.length);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  const reach = WILD * (high - low) || Infinity;
  const tame = sorted.filter((amount) => amount >= low - reach && amount <= high + reach);
  if (tame.length === sorted.length) return { feature, entries };

  const [least, most] = [tame[0], tame[tame.length - 1]];
  const found = `${quote(feature.name)} lies far outside ${least} to ${most} in ${sorted.length - tame.length} of the rows`;
  warn(`${found}, and was taken there as the nearer of the two. Check those cells, or fit its logarithm.`);
  return {
    feature,
    entries: entries.map((entry) =>
      isAbsent(feature, entry) ? entry : Math.max(least, Math.min(most, entry)),
    ),
  };
}
