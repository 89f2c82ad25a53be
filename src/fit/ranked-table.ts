// A table as the tree learners take it, and the inputs of the model that they make of it.

import { countBelow } from "../model/compile-forest.ts";
import type { Binding, ModelInput } from "../model/source.ts";
import { type CategoryFeature, type Feature, isOrdered } from "../table/feature.ts";
import type { RankedTable, Targets } from "./tree-store.ts";

/** `entries` has each feature's entry in each row, in `RowCodec`'s encoding. */
export function rankTable(features: readonly Feature[], entries: readonly Float64Array[]): RankedTable {
  const rowCount = entries[0].length;
  const levels = features.map((feature, f) =>
    feature.type === "category" ? codesOf(feature) : distinctValues(entries[f]),
  );
  const starts = new Int32Array(features.length + 1);
  for (const [f, { length }] of levels.entries()) starts[f + 1] = starts[f] + length;
  const values = new Float64Array(starts[features.length]);
  const cells = new Int32Array(features.length * rowCount);
  for (const [f, own] of levels.entries()) {
    values.set(own, starts[f]);
    for (let row = 0; row < rowCount; row++) {
      const entry = entries[f][row];
      cells[f * rowCount + row] = Number.isNaN(entry) ? own.length : countBelow(own, entry);
    }
  }
  const unordered = Int32Array.from(features, (feature) => Number(!isOrdered(feature)));
  return { rowCount, cells, unordered, starts, values };
}

/** Each row's class, by its place. `classWeights` are 1 by default. */
export function classTargets(
  labels: ArrayLike<number>,
  count: number,
  classWeights?: readonly number[],
): Targets {
  const groups = Int32Array.from(labels);
  const weights = Float64Array.from(groups, (group) => classWeights?.[group] ?? 1);
  return { groupCount: count, groups, outcomes: new Float64Array(groups.length).fill(1), weights };
}

/** Each row's value. They should be centred, since the learners subtract sums of their squares. */
export function valueTargets(outcomes: Float64Array): Targets {
  const { length } = outcomes;
  return {
    groupCount: 1,
    groups: new Int32Array(length),
    outcomes,
    weights: new Float64Array(length).fill(1),
  };
}

/** A learnt tree has an input for each feature. A category goes in as its level. */
export function inputsOf(features: readonly Feature[]): { inputs: ModelInput[]; bindings: Binding[] } {
  return {
    inputs: features.map(({ name }) => ({ name })),
    bindings: features.map((own, feature) => {
      if (own.type !== "category") return { feature };
      const codes = codesOf(own);
      return {
        feature,
        levels: [...own.categories.keys(), codes[own.categories.length] ?? Number.NaN, Number.NaN],
      };
    }),
  };
}

/** An unlisted category is a level of its own. In an order it has no place, and counts as missing. */
function codesOf({ categories, ordered }: CategoryFeature): Float64Array {
  return Float64Array.from({ length: categories.length + (ordered ? 0 : 1) }, (_, level) => level);
}

function distinctValues(entries: Float64Array): Float64Array {
  const sorted = entries.filter((entry) => !Number.isNaN(entry)).sort();
  return sorted.filter((value, i) => value !== sorted[i - 1]);
}
