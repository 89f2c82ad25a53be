import type { Session } from "../../../fit/session.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import type { Warn } from "../../../pack/slot.ts";
import { type AutoencoderFit, MAX_TREES } from "../part.ts";
import { adversarialSteps, type Growth, growAdversarially } from "./adversarial.ts";
import { coarseTrees, scalingOf } from "./coarse-trees.ts";
import { densityMap } from "./density-map.ts";
import { diffusionMap } from "./diffusion-map.ts";
import { MOST_PASSES } from "./eigenpairs.ts";
import type { AutoencoderOptions } from "./method.ts";
import { compact, countRows, prune } from "./pruning.ts";
import { relabel, TREES_PER_STEP } from "./relabelling.ts";
import { routeRows } from "./routing.ts";
import type { TrainingData } from "./training-data.ts";

/** The room for the forest, and for the kept rows. Together they leave a bundle that an edge can serve. */
const FOREST_BYTES = 7_000_000;
const ROWS_BYTES = 3_000_000;
/** The part of the forest's room that splits on categories of many levels may take. */
const SET_BYTES = FOREST_BYTES / 3;
const [LEAST_KEPT, MOST_KEPT] = [200, 10_000];
/** The share of the kept rows that typicality is ranked against, up to a count. */
const HELD_OUT_SHARE = 0.15;
const MOST_HELD_OUT = 1000;

export async function fitAutoencoder(
  data: TrainingData,
  options: AutoencoderOptions,
  session: Session,
  warn: Warn,
): Promise<AutoencoderFit> {
  const { features, rows, brought } = data;
  const { dimensions, publicDecoding = false } = options;
  const kept = Math.min(
    rows.length,
    MOST_KEPT,
    Math.max(LEAST_KEPT, Math.floor(ROWS_BYTES / rows[0].byteLength)),
  );
  const heldOut = Math.min(MOST_HELD_OUT, Math.ceil(HELD_OUT_SHARE * kept));
  const scaling = scalingOf(features, rows);
  const growth = growthOf(data, options);
  session.plan(
    (brought ? 0 : adversarialSteps(growth)) + MOST_PASSES + Math.ceil(growth.trees / TREES_PER_STEP),
  );

  const { forest: whole, accuracies = [] }: { forest: FlatForest; accuracies?: number[] } =
    brought ?? (await growAdversarially(features, rows.slice(heldOut), growth, session));
  const pruned = await pruneToFit(whole, data, growth, options);
  const routes = await routeRows(pruned, rows);
  const { forest, eigenvalues, coordinates } = await diffusionMap(pruned, routes, dimensions, session, warn);
  const entries = new Float64Array(kept * features.length);
  for (let row = 0; row < kept; row++) entries.set(rows[row], row * features.length);
  return {
    features,
    dimensions,
    eigenvalues,
    source: brought?.source ?? "an adversarial random forest",
    trees: growth.trees,
    accuracies,
    rows: rows.length,
    publicDecoding,
    map: dimensions > 1 ? densityMap(coordinates[0], coordinates[1]) : undefined,
    forest,
    entries,
    heldOut,
    ...scaling,
    ...coarseTrees(
      forest,
      routes.map((leaves) => leaves.subarray(heldOut, kept)),
      features,
    ),
    ...(await relabel(forest, routes, coordinates, session)),
  };
}

/** A short table gets more trees, since they cost little and smooth its kernel. A long one gets larger leaves. */
function growthOf(
  { rows: { length }, brought }: TrainingData,
  { trees, minLeaf }: AutoencoderOptions,
): Growth {
  const count = brought
    ? Math.min(trees ?? MAX_TREES, brought.forest.treeRoots.length)
    : (trees ?? Math.round(Math.min(300, Math.max(100, 300_000 / length))));
  const usualLeaf = brought ? 1 : Math.min(Math.ceil(length / 10), Math.max(5, Math.round(length / 2000)));
  return { trees: count, minLeaf: minLeaf ?? usualLeaf, setBytes: SET_BYTES / count };
}

/** Unless the user chose the size of a leaf, it grows until the forest fits its room. */
async function pruneToFit(
  whole: FlatForest,
  { features, rows }: TrainingData,
  { trees, minLeaf }: Growth,
  options: AutoencoderOptions,
): Promise<FlatForest> {
  const counts = countRows(
    whole,
    await routeRows({ ...whole, treeRoots: whole.treeRoots.slice(0, trees) }, rows),
  );
  for (let least = minLeaf; ; least = Math.ceil(1.25 * least)) {
    const forest = compact(prune(whole, counts, least, trees), features);
    const fits = bytesOf(forest, options.dimensions) <= FOREST_BYTES || least > rows.length;
    if (fits || options.minLeaf !== undefined) return forest;
  }
}

/** With each leaf's vector, and each node's relabelled split, which is half again as large as the node. */
function bytesOf({ cuts, splitCuts, sets, nodes, leafValues }: FlatForest, dimensions: number): number {
  const splits = cuts.byteLength + 3 * splitCuts.byteLength + sets.byteLength;
  return splits + 2.5 * nodes.byteLength + dimensions * leafValues.byteLength;
}
