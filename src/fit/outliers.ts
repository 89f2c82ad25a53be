import { quote } from "../core/errors.ts";
import type { Warn } from "../pack/slot.ts";
import { isAbsent } from "../table/feature.ts";
import type { ReadColumn } from "./columns.ts";

/** A value is an outlier if it lies this many times the width of the middle of its column beyond that middle. */
const REACH = 20;
/** The share at each end that is not the middle. */
const TAIL = 0.02;

/** Pulls outliers in to the farthest of the rest. They keep their rank, and no longer set the column's scale. */
export function clipOutliers({ feature, entries }: ReadColumn, warn: Warn): ReadColumn {
  if (feature.type === "category") return { feature, entries };
  const sorted = entries.filter((entry) => !isAbsent(feature, entry)).sort();
  const trimmed = Math.floor(TAIL * sorted.length);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  const reach = REACH * (high - low) || Infinity;
  const usual = sorted.filter((amount) => amount >= low - reach && amount <= high + reach);
  if (usual.length === sorted.length) return { feature, entries };

  const [least, most] = [usual[0], usual[usual.length - 1]];
  const found = `${quote(feature.name)} lies far outside ${least} to ${most} in ${sorted.length - usual.length} of the rows`;
  warn(`${found}, and was taken there as the nearer of the two. Check those cells, or fit its logarithm.`);
  return {
    feature,
    entries: entries.map((entry) =>
      isAbsent(feature, entry) ? entry : Math.max(least, Math.min(most, entry)),
    ),
  };
}
