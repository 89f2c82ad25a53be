// What hyperplanes and linear leaves may weigh: numbers, and each level of a category as 0 or 1.

import { list } from "../../../core/errors.ts";
import { countLevels } from "../../../fit/columns.ts";
import type { Labelled } from "../../../fit/labelled.ts";
import { type Standard, standardOf } from "../../../fit/standard.ts";
import type { FlatTerms, Targets } from "../../../fit/tree-store.ts";
import type { Warn } from "../../../pack/slot.ts";
import type { Feature } from "../../../table/feature.ts";
import type { Formula, Term } from "../part.ts";

/** A lasso's time grows by the square of this. */
const MOST_TERMS = 64;
/** A sum is lost with any one of its numbers, so a number that is missing from a greater share of rows stays out. */
const MOST_MISSING = 0.1;

/** A term with variance 1. A level is not centred, so that it is 0 in most rows. */
export interface ScaledTerm extends Standard {
  name: Omit<Term, "weight">;
  feature: number;
  valueAt(row: number): number;
}

export function chooseTerms({ schema, entries }: Labelled, targets: Targets, warn: Warn): ScaledTerm[] {
  const unfit = schema.features.filter((feature, f) => isUnfit(feature, entries[f]));
  if (unfit.length > 0) {
    const names = list(unfit.map(({ name }) => name));
    warn(
      `No weighted sum takes in ${names}, for having special codes or many missing values. Splits still can.`,
    );
  }
  const all = schema.features.flatMap((feature, f) =>
    unfit.includes(feature) ? [] : termsOf(feature, f, entries[f]),
  );
  if (all.length <= MOST_TERMS) return all;
  warn(
    `Weighted sums draw on the ${MOST_TERMS} of ${all.length} numbers and categories that bear most on the label.`,
  );
  const ranked = all
    .map((term) => ({ term, bearing: bearingOf(term, targets) }))
    .sort((a, b) => b.bearing - a.bearing);
  const kept = new Set(ranked.slice(0, MOST_TERMS).map(({ term }) => term));
  return all.filter((term) => kept.has(term));
}

export function flattenTerms(terms: readonly ScaledTerm[], rowCount: number): FlatTerms {
  const values = new Float64Array(rowCount * terms.length);
  for (const [t, { valueAt }] of terms.entries()) {
    for (let row = 0; row < rowCount; row++) values[row * terms.length + t] = valueAt(row);
  }
  const features = Int32Array.from(terms, ({ name, feature }) =>
    name.category === undefined ? feature : -1,
  );
  return { values, features };
}

/** A weighted sum of scaled terms in the user's own units, with the weightiest term first. */
export function unscale(
  weighted: readonly { term: ScaledTerm; weight: number }[],
  constant: number,
): Formula {
  const used = weighted
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
  return {
    constant: used.reduce((sum, { term, weight }) => sum - (weight * term.centre) / term.spread, constant),
    terms: used.map(({ term, weight }) => ({ ...term.name, weight: weight / term.spread })),
  };
}

function isUnfit(feature: Feature, entries: Float64Array): boolean {
  if (feature.type === "category") return false;
  return !!feature.special?.length || entries.filter(Number.isNaN).length > MOST_MISSING * entries.length;
}

function termsOf(own: Feature, feature: number, entries: Float64Array): ScaledTerm[] {
  if (own.type !== "category") {
    const { centre, spread } = standardOf(entries, own.name);
    const valueAt = (row: number): number => (entries[row] - centre) / spread;
    const varies = entries.some((entry) => Math.abs(entry - centre) > 0);
    return varies ? [{ name: { feature: own.name }, feature, centre, spread, valueAt }] : [];
  }
  const counts = countLevels(own, entries);
  const terms = counts.flatMap((count, level) => {
    const spread = Math.sqrt(count * (entries.length - count)) / entries.length;
    const name = { feature: own.name, category: own.categories[level] };
    const valueAt = (row: number): number => Number(entries[row] === level) / spread;
    return spread > 0 ? [{ name, feature, centre: 0, spread, valueAt }] : [];
  });
  // Of two levels that cover every row, one says it all.
  return counts.length === 2 && counts[0] + counts[1] === entries.length ? terms.slice(1) : terms;
}

/** The sum of the term's squared covariances with each group's outcomes. */
function bearingOf({ valueAt }: ScaledTerm, { groupCount, groups, outcomes }: Targets): number {
  const values = outcomes.map((_, row) => valueAt(row) || 0);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const covariances = new Float64Array(groupCount);
  for (let row = 0; row < values.length; row++)
    covariances[groups[row]] += (values[row] - mean) * outcomes[row];
  return covariances.reduce((sum, covariance) => sum + covariance ** 2, 0);
}
