// What the density of assembly/autoencoder/density.ts needs from a fit: coarse trees, and a unit for each number.

import { standardOf } from "../../../fit/standard.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import { spread } from "../../../pack/statistics.ts";
import type { Feature } from "../../../table/feature.ts";
import type { FlatAutoencoder } from "../kernel.ts";
import { profileLength } from "../part.ts";
import { countRows, prune } from "./pruning.ts";
import { columnsOf, type Routes } from "./routing.ts";

const TREES = 24;
/** A coarse leaf has enough rows for a variance, and for its centre to be no one's own row. */
const LEAST_ROWS = 20;
const MOST_PER_TREE = 128;
/** The most numbers in all the coarse leaves' profiles. */
const MOST_NUMBERS = 500_000;

/** `routes` are those of the rows that the density will learn from. */
export function coarseTrees(
  forest: FlatForest,
  routes: Routes,
  features: readonly Feature[],
): Pick<FlatAutoencoder, "patchRoots" | "patchNodes"> {
  const room = Math.max(1, Math.floor(MOST_NUMBERS / profileLength(features)));
  const trees = Math.min(TREES, routes.length, room);
  const least = Math.max(LEAST_ROWS, routes[0].length / Math.min(MOST_PER_TREE, room / trees));
  const { treeRoots, nodes } = prune(forest, countRows(forest, routes.slice(0, trees)), least, trees);
  return { patchRoots: treeRoots, patchNodes: nodes };
}

/** The median and the median deviation of each number's amounts, which a wild value does not move. */
export function scalingOf(
  features: readonly Feature[],
  rows: readonly Float64Array[],
): Pick<FlatAutoencoder, "centres" | "spreads"> {
  const amounts = columnsOf(rows).map((entries, f) => {
    const feature = features[f];
    if (feature.type === "category") return new Float64Array(1);
    const own = entries.filter((entry) => !Number.isNaN(entry) && !feature.special?.includes(entry));
    // This refuses numbers whose squares overflow or vanish.
    standardOf(own, feature.name);
    return own.sort();
  });
  return {
    centres: Float64Array.from(amounts, (sorted) => sorted[sorted.length >> 1] ?? 0),
    spreads: Float64Array.from(amounts, (sorted) => (sorted[0] === sorted.at(-1) ? 1 : spread(sorted))),
  };
}
