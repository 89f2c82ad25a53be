// How a row enters a regression or a network. Each feature adds one term: a weight's slot, and the amount that it multiplies.
// A number has a slot for its amount, and a category one for each level. Where there is an intercept, it has slot 0.
import type { Feature } from "../table/feature.ts";

/** The slot of a missing value or an unlisted category, where the table had none to learn a weight from. */
export const UNSEEN = -1;

export interface Design {
  /** A number goes in as its distance from its centre, in spreads. */
  centres: Float64Array;
  spreads: Float64Array;
  /** The slot of each case of each feature, in order. */
  slots: Int32Array;
}

/** A number is present or missing. A category is one of its levels, unlisted or missing. */
export function caseCount(feature: Feature): number {
  return feature.type === "category" ? feature.categories.length + 2 : 2;
}

/** Whether each case is one that the feature lists: a number's amount, or a category's level. */
export function listedCases(feature: Feature): boolean[] {
  const listed = feature.type === "category" ? feature.categories.length : 1;
  return Array.from({ length: caseCount(feature) }, (_, place) => place < listed);
}

export function caseOf(feature: Feature, entry: number): number {
  if (Number.isNaN(entry)) return caseCount(feature) - 1;
  return feature.type === "category" ? Math.min(entry, feature.categories.length) : 0;
}

export function slotCount({ slots }: Design): number {
  return 1 + slots.reduce((last, slot) => Math.max(last, slot), 0);
}

/** Numbers the cases that have a slot, from `first` on. Slots ascend along a row. */
export function assignSlots(hasSlot: readonly boolean[], first: number): Int32Array {
  let next = first;
  return Int32Array.from(hasSlot, (has) => (has ? next++ : UNSEEN));
}

export function standardise({ centres, spreads }: Design, f: number, amount: number): number {
  return (amount - centres[f]) / spreads[f];
}

/** Writes the intercept's term, and then each feature's, for a row in `RowCodec`'s encoding. */
export function writeTerms(
  design: Design,
  features: readonly Feature[],
  row: Float64Array,
  slots: Int32Array,
  amounts: Float64Array,
): void {
  [slots[0], amounts[0]] = [0, 1];
  for (let f = 0, first = 0; f < features.length; first += caseCount(features[f++])) {
    slots[f + 1] = design.slots[first + caseOf(features[f], row[f])];
    amounts[f + 1] = amountOf(design, features, f, row[f]);
  }
}

/** Writes each feature's amount at its slot, if it has one, among inputs that are 0. */
export function writeInputs(
  design: Design,
  features: readonly Feature[],
  row: Float64Array,
  inputs: Float32Array | Float64Array,
): void {
  for (let f = 0, first = 0; f < features.length; first += caseCount(features[f++])) {
    const slot = design.slots[first + caseOf(features[f], row[f])];
    if (slot !== UNSEEN) inputs[slot] = amountOf(design, features, f, row[f]);
  }
}

function amountOf(design: Design, features: readonly Feature[], f: number, entry: number): number {
  return features[f].type === "category" || Number.isNaN(entry) ? 1 : standardise(design, f, entry);
}
