// Each instance is asked about twice. The first time its search only notes what every cell costs, and the device then
// projects a chunk of instances on all the regions. The second time the search is told the nearest region, whose plan
// the model scores like any other.
//
// The kernel's own search settles ties, and does any search that links or obstacles add, so the answers are the CPU's.

import type { RecourseAnswer } from "../../../capabilities/recourse/answer.ts";
import { recourseOperation, searchContextOf } from "../../../capabilities/recourse/index.ts";
import type { LiveSearch } from "../../../capabilities/recourse/kernel/live-search.ts";
import type { RecourseRequest } from "../../../capabilities/recourse/request.ts";
import { attempt, type BatchResult, type CheckedBatch } from "../../../engine/batch.ts";
import type { Engine } from "../../../engine/engine.ts";
import { RegionScanner, TIED } from "../gpu/regions.ts";
import type { GpuWay } from "./job.ts";

type Batch = CheckedBatch<RecourseRequest>;
type Instance = RecourseRequest["instance"];
type Result = BatchResult<RecourseAnswer>;
type Ask = (instance: Instance, firstSearch: () => void) => Result;

/** A first pass over some instances. Its results are final, but for those at the places that were `posed` to a search. */
interface Draft {
  results: Result[];
  posed: number[];
  costs: Float64Array;
  homeCells: Int32Array;
}

/** The fields that leave every instance's first search a plain one, for the same target. */
const COVERED = new Set<string>([
  "rows",
  "target",
  "constraints",
  "links",
  "cost",
  "maxChanges",
  "count",
  "effort",
  "explain",
  "search",
] satisfies (keyof Batch)[]);

export function liveRecourseOnGpu(engine: Engine, batch: Batch): GpuWay | undefined {
  const { model, regions, features } = engine.bundle;
  const live = isMostlyOneScan(batch) && searchContextOf(engine).solvers.liveSearch;
  if (!model || !regions || !live) return undefined;
  const { rows: instances, ...request } = batch;
  const maxChanges = Math.min(request.maxChanges ?? Infinity, features.length);
  const ask: Ask = (instance, firstSearch) =>
    live.replacingFirst(firstSearch, () =>
      attempt(() => recourseOperation.run(engine, { ...request, instance })),
    );
  const settle = (region: number): void => (region === TIED ? live.run() : live.settle(region));
  const eligible = (): number[] =>
    [...Array(regions.count).keys()].filter((region) => live.mayMeetTarget(region));
  return {
    rows: instances.length,
    async run(gpu, { onProgress }) {
      const capacity = RegionScanner.capacity(gpu, model.forest, instances.length);
      const chunks: Result[][] = [];
      let scanner: RegionScanner | undefined;
      for (let done = 0; done < instances.length; done += capacity) {
        onProgress(done, instances.length);
        const { results, posed, costs, homeCells } = draft(instances.slice(done, done + capacity), ask, live);
        chunks.push(results);
        if (posed.length === 0) continue;
        // Only now does the kernel know the target.
        scanner ??= new RegionScanner(gpu, model.forest, regions, eligible(), capacity);
        for (const [i, region] of (await scanner.nearest(costs, homeCells, maxChanges)).entries()) {
          results[posed[i]] = ask(instances[done + posed[i]], () => settle(region));
        }
      }
      return { results: chunks.flat() };
    },
  };
}

/** Several plans take a search each, and under the l0 norm nearly every instance has a tie. */
function isMostlyOneScan(batch: Batch): boolean {
  const { search, count = 1, cost } = batch;
  const isPlain = Object.entries(batch).every(([field, value]) => value === undefined || COVERED.has(field));
  return isPlain && search === "live" && count === 1 && cost?.norm !== "l0";
}

function draft(instances: readonly Instance[], ask: Ask, live: LiveSearch): Draft {
  const [cellCount, width] = [live.costs.view.length, live.originCells.view.length];
  const costs = new Float64Array(instances.length * cellCount);
  const homeCells = new Int32Array(instances.length * width);
  const posed: number[] = [];
  const results = instances.map((instance, place) =>
    ask(instance, () => {
      costs.set(live.costs.view, posed.length * cellCount);
      homeCells.set(live.originCells.view, posed.length * width);
      posed.push(place);
    }),
  );
  return {
    results,
    posed,
    costs: costs.subarray(0, posed.length * cellCount),
    homeCells: homeCells.subarray(0, posed.length * width),
  };
}
