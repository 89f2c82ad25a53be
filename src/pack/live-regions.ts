// The regions of a forest that hold a row of the table (Carreira-Perpiñán and Hada 2023, §4).
//
// If they do not all fit, a random sample is kept, drawn from each class in turn (for a value, from each band of
// its range), so that a rare outcome loses no region until the common ones are as few.
import { ElsewiseError } from "../core/errors.ts";
import { createRandom, shuffle } from "../core/random.ts";
import { Kernel } from "../kernel/kernel.ts";
import { classCount, type FlatModel, type FlatRegions, regionWidth } from "../kernel/layout.ts";
import { ModelKernel } from "../kernel/model-kernel.ts";
import type { Feature } from "../table/feature.ts";
import type { Rows } from "../table/rows.ts";
import { sortRegions } from "./region-order.ts";
import { RegionSet } from "./region-set.ts";

const DEFAULT_BYTES = 12_000_000;
const MAX_BYTES = 500_000_000;
/** Beside its words, a region has a class and an output. */
const EXTRA_BYTES = 12;
const BANDS = 8;
const ROWS_PER_REPORT = 4096;

export interface RegionOptions {
  maxRegions?: number;
  onProgress?: (done: number, total: number) => void;
}

export async function findLiveRegions(
  model: FlatModel,
  features: readonly Feature[],
  rows: Rows,
  { maxRegions, onProgress }: RegionOptions,
): Promise<FlatRegions> {
  const kernel = new ModelKernel(await Kernel.create(), model);
  const latestRegion = kernel.regionFinder();
  const width = regionWidth(model);
  const set = new RegionSet(width, capacity(width, rows.count, maxRegions));
  const predict = (row: number): number => {
    rows.read(row, kernel.row.view);
    return kernel.predict();
  };

  const classes = new Int32Array(rows.count);
  const outputs = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    classes[row] = predict(row);
    outputs[row] = kernel.outputs.view[classes[row]];
    if (row % ROWS_PER_REPORT === 0) onProgress?.(row, rows.count);
  }

  const kept: number[] = [];
  let thinned = false;
  /** Takes rows off a stratum until one shows a new region. False if there is no more to do in it. */
  const drawRegion = (stratum: number[]): boolean => {
    for (let row = stratum.pop(); row !== undefined && !thinned; row = stratum.pop()) {
      predict(row);
      const outcome = set.add(latestRegion());
      thinned = outcome === "full";
      if (outcome !== "added") continue;
      kept.push(row);
      return true;
    }
    return false;
  };
  let strata = shuffledStrata(classCount(model) > 0 ? classes : toBands(outputs));
  while (strata.length > 0) strata = strata.filter(drawRegion);

  const regions = {
    count: kept.length,
    rows: rows.count,
    thinned,
    words: set.words,
    classes: Int32Array.from(kept, (row) => classes[row]),
    outputs: Float64Array.from(kept, (row) => outputs[row]),
  };
  // Polytopes have no boxes to index.
  const sorted = model.hyperplanes ? regions : sortRegions(regions, model.forest, features);
  onProgress?.(rows.count, rows.count);
  return sorted;
}

function capacity(width: number, rowCount: number, maxRegions?: number): number {
  const fitting = (bytes: number): number => Math.max(1, Math.floor(bytes / (4 * width + EXTRA_BYTES)));
  const count = Math.min(maxRegions ?? fitting(DEFAULT_BYTES), rowCount);
  if (count <= fitting(MAX_BYTES)) return count;
  const message = `${count} regions of this model would be over the limit of ${MAX_BYTES / 1e6} MB. Keep at most ${fitting(MAX_BYTES)}.`;
  throw new ElsewiseError("limit-exceeded", "maxRegions", message);
}

function toBands(values: Float64Array): Int32Array {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  return Int32Array.from(values, (value) => Math.min(BANDS - 1, (BANDS * (value - low)) / (high - low)));
}

/** The rows that have each label, in random order. */
function shuffledStrata(labels: Int32Array): number[][] {
  const members = new Map<number, number[]>();
  labels.forEach((label, row) => {
    if (!members.get(label)?.push(row)) members.set(label, [row]);
  });
  const random = createRandom(0);
  return Array.from(members.values(), (rows) => shuffle(rows, random));
}
