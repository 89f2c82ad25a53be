// Projects many instances on many live regions (Carreira-Perpiñán and Hada 2023, §5.3), a thread to each instance and
// stretch of regions. The kernel has priced every cell, and the prices are added as assembly/recourse/region/nearest.ts adds
// them, so each cost is the kernel's to the last bit.
import { NO_REGION } from "../../../../assembly/core/abi.ts";
import {
  cellStarts,
  type FlatForest,
  type FlatRegions,
  regionOffsets,
  unorderedFeatures,
} from "../../../kernel/layout.ts";
import { DIGITS, DOUBLES } from "./doubles.ts";
import type { Gpu } from "./gpu.ts";
import { defineShader } from "./shader.ts";

/** What stands in place of the nearest region where several are equally near. */
export const TIED = -2;

const STRETCH = 256;
/** A system resets a GPU that one dispatch holds for seconds, so a dispatch takes only so much. */
const MOST_INSTANCES = 2 ** 11;
const MOST_REGIONS = 2 ** 14;
/** A thread's least cost as a double, its region, and a spare word. */
const FIND_BYTES = 16;

const PROJECT = defineShader({
  sizes: ["instances", "regionCount", "regionWords", "cellCount", "maxChanges"],
  reads: { features: "Feature", regions: "i32", costs: "vec2u", homeCells: "i32" },
  // An instance's ceiling is the high half of the least cost that any thread has found for it.
  writes: { ceilings: "atomic<u32>", finds: "Find" },
  code: /* wgsl */ `${DOUBLES}
struct Feature { word: i32, firstCell: i32, missingCell: i32, isUnordered: i32 }
struct Find { cost: vec2u, region: i32 }
const OUT_OF_REACH = vec2u(0, INFINITE);

/** A side is one feature's words of a region, as assembly/model/regions.ts lays them out. */
fn holds(side: i32, feature: Feature, cell: i32) -> bool {
  let own = cell - feature.firstCell;
  if (feature.isUnordered != 0) { return ((regions[side + (own >> 5)] >> u32(own & 31)) & 1) != 0; }
  if (cell == feature.missingCell) { return (regions[side + 1] & 1) != 0; }
  return own >= regions[side] && own <= (regions[side + 1] >> 1);
}

/** The cost of the cheapest cell of a side that does not hold the instance's own. A price may be -0. */
fn costToEnter(side: i32, feature: Feature, home: i32, prices: i32) -> vec2u {
  var least = OUT_OF_REACH;
  if (feature.isUnordered != 0) {
    for (var cell = feature.firstCell; cell < feature.missingCell; cell++) {
      let price = magnitude(costs[prices + cell]);
      if (holds(side, feature, cell) && less(price, least)) { least = price; }
    }
    return least;
  }
  let first = feature.firstCell + regions[side];
  let last = feature.firstCell + (regions[side + 1] >> 1);
  let way = select(-1, 1, home < first);
  for (var cell = select(last, first, home < first); cell >= first && cell <= last; cell += way) {
    least = magnitude(costs[prices + cell]);
    if (least.y < INFINITE) { break; }
  }
  return least;
}

fn costToReach(region: i32, instance: i32) -> vec2u {
  let ceiling = atomicLoad(&ceilings[instance]);
  let featureCount = i32(arrayLength(&features));
  var cost = ZERO;
  var changes = 0;
  for (var f = 0; f < featureCount; f++) {
    let side = region * call.regionWords + features[f].word;
    let home = homeCells[instance * featureCount + f];
    if (holds(side, features[f], home)) { continue; }
    let price = costToEnter(side, features[f], home, instance * call.cellCount);
    changes++;
    if (price.y > ceiling || changes > call.maxChanges) { return OUT_OF_REACH; }
    cost = add(cost, price, ${DIGITS.double});
    if (cost.y > ceiling) { return OUT_OF_REACH; }
  }
  atomicMin(&ceilings[instance], cost.y);
  return cost;
}

fn work(thread: i32) {
  let first = thread / call.instances * ${STRETCH};
  var find = Find(OUT_OF_REACH, ${NO_REGION});
  for (var region = first; region < min(first + ${STRETCH}, call.regionCount); region++) {
    let cost = costToReach(region, thread % call.instances);
    if (less(cost, find.cost)) { find = Find(cost, region); }
    else if (cost.y < INFINITE && all(cost == find.cost)) { find.region = ${TIED}; }
  }
  finds[thread] = find;
}`,
});

/** The high half of the greatest finite double. */
const NO_CEILING = 0x7fefffff;

/** Some of a bundle's live regions, on a device. */
export class RegionScanner {
  readonly #gpu: Gpu;
  readonly #sizes: Record<"regionWords" | "cellCount", number>;
  readonly #parts: { indexes: number[]; regions: GPUBuffer }[] = [];
  readonly #buffers: Record<"features" | "costs" | "homeCells" | "ceilings" | "finds", GPUBuffer>;
  readonly #featureCount: number;

  /** The most instances that a device can take at once. */
  static capacity(gpu: Gpu, forest: FlatForest, wanted: number): number {
    const cells = cellStarts(forest)[forest.cutCounts.length];
    const bytes = Math.max(8 * cells, (FIND_BYTES * MOST_REGIONS) / STRETCH);
    return gpu.fitting(bytes, Math.min(wanted, MOST_INSTANCES));
  }

  constructor(
    gpu: Gpu,
    forest: FlatForest,
    { words }: FlatRegions,
    chosen: readonly number[],
    capacity: number,
  ) {
    const [offsets, starts, unordered] = [
      regionOffsets(forest),
      cellStarts(forest),
      unorderedFeatures(forest),
    ];
    const featureCount = unordered.length;
    const [regionWords, cellCount] = [offsets[featureCount], starts[featureCount]];
    const perPart = gpu.fitting(4 * regionWords, MOST_REGIONS);
    for (let first = 0; first < chosen.length; first += perPart) {
      const indexes = chosen.slice(first, first + perPart);
      const part = new Int32Array(indexes.length * regionWords);
      for (const [place, index] of indexes.entries()) {
        part.set(words.subarray(index * regionWords, (index + 1) * regionWords), place * regionWords);
      }
      this.#parts.push({ indexes, regions: gpu.upload(part) });
    }
    const features = unordered.flatMap((isSet, f) => [
      offsets[f],
      starts[f],
      starts[f + 1] - 1,
      Number(isSet),
    ]);
    this.#gpu = gpu;
    this.#sizes = { regionWords, cellCount };
    this.#featureCount = featureCount;
    this.#buffers = {
      features: gpu.upload(Int32Array.from(features)),
      costs: gpu.allocate(8 * capacity * cellCount),
      homeCells: gpu.allocate(4 * capacity * featureCount),
      ceilings: gpu.allocate(4 * capacity),
      finds: gpu.allocate(FIND_BYTES * capacity * Math.ceil(perPart / STRETCH)),
    };
  }

  /** Takes instances' costs and cells, end to end. Gives each one's nearest region, `TIED` or `NO_REGION`. */
  async nearest(costs: Float64Array, homeCells: Int32Array, maxChanges: number): Promise<Int32Array> {
    const [gpu, buffers] = [this.#gpu, this.#buffers];
    const instances = homeCells.length / this.#featureCount;
    const least = new Float64Array(instances).fill(Infinity);
    const nearest = new Int32Array(instances).fill(NO_REGION);
    gpu.upload(costs, buffers.costs);
    gpu.upload(homeCells, buffers.homeCells);
    gpu.upload(new Uint32Array(instances).fill(NO_CEILING), buffers.ceilings);
    for (const { indexes, regions } of this.#parts) {
      const threads = instances * Math.ceil(indexes.length / STRETCH);
      const sizes = { ...this.#sizes, instances, regionCount: indexes.length, maxChanges };
      gpu.run(PROJECT, threads, { ...sizes, ...buffers, regions });
      const finds = new DataView(await gpu.read(buffers.finds, FIND_BYTES * threads));
      for (let thread = 0; thread < threads; thread++) {
        const instance = thread % instances;
        const cost = finds.getFloat64(FIND_BYTES * thread, true);
        const place = finds.getInt32(FIND_BYTES * thread + 8, true);
        if (place === NO_REGION || cost > least[instance]) continue;
        nearest[instance] = place === TIED || cost === least[instance] ? TIED : indexes[place];
        least[instance] = cost;
      }
    }
    return nearest;
  }
}
