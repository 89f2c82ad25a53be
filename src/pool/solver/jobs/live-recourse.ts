// Each instance goes through the planner twice. The first time its search only notes what every cell costs, and the
// device projects a chunk of instances on all the regions. The second time the search is told the nearest region, whose
// plan the model then scores like any other.
//
// The kernel's own search settles ties, and any search that links or obstacles add, so the answers are the CPU's.
import type { Engine } from "../../../engine.ts";
import type { LiveScan } from "../../../kernel/live-scan.ts";
import type { Solver } from "../../../kernel/solvers.ts";
import { attempt, type BatchRequest, type BatchResult } from "../../../operations/batch.ts";
import type { RecourseAnswer } from "../../../recourse/answer.ts";
import { Planner } from "../../../recourse/planner.ts";
import type { RecourseRequest } from "../../../recourse/request.ts";
import { RegionScanner, TIED } from "../gpu/regions.ts";
import type { GpuWay } from "./job.ts";

type Batch = BatchRequest<RecourseRequest>;
type Instance = RecourseRequest["instance"];
/** Answers for an instance, with its first search done by the solver that is given. */
type Ask = (instance: Instance, first: Solver) => BatchResult<RecourseAnswer>;

export function liveRecourseOnGpu(engine: Engine, batch: Batch): GpuWay | undefined {
  const { model, regions } = engine.bundle;
  if (!model || !regions || !isMostlyOneScan(batch)) return undefined;
  const { live: search, liveScan: scan } = engine.workbench.solvers;
  if (!search || !scan) return undefined;
  const { instances, ...request } = batch;
  const maxChanges = Math.min(request.maxChanges ?? Infinity, engine.codec.features.length);
  return {
    rows: instances.length,
    async run(gpu, { onProgress }) {
      const ask = askWith(engine, request, search);
      const capacity = RegionScanner.capacity(gpu, model.forest, instances.length);
      const results: BatchResult<RecourseAnswer>[] = [];
      let scanner: RegionScanner | undefined;
      for (let done = 0; done < instances.length; done += capacity) {
        onProgress(done, instances.length);
        const chunk = instances.slice(done, done + capacity);
        const { drafts, posed, costs, homeCells } = price(chunk, ask, scan);
        if (posed.length > 0) {
          // The kernel knows the target once an instance has been posed, and every instance has the same.
          const eligible = (): number[] => [...Array(regions.count).keys()].filter(scan.mayMeetTarget);
          scanner ??= new RegionScanner(gpu, model.forest, regions, eligible(), capacity);
          for (const [i, region] of (await scanner.nearest(costs, homeCells, maxChanges)).entries()) {
            drafts[posed[i]] = ask(chunk[posed[i]], region === TIED ? search : () => scan.settle(region));
          }
        }
        results.push(...drafts);
      }
      return { results };
    },
  };
}

/** Several plans take a search each, and under the l0 norm nearly every instance has a tie. */
function isMostlyOneScan({ search, count = 1, cost }: Batch): boolean {
  return search === "live" && count === 1 && cost?.norm !== "l0";
}

function askWith({ workbench }: Engine, request: Omit<Batch, "instances">, search: Solver): Ask {
  let next = search;
  const live = (): void => {
    next();
    next = search;
  };
  const planner = new Planner({ ...workbench, solvers: { ...workbench.solvers, live } });
  return (instance, first) => {
    next = first;
    return attempt(() => planner.recourse({ ...request, instance }));
  };
}

/** The first pass. A draft is final unless its instance is one of those that were `posed` to a search. */
function price(instances: readonly Instance[], ask: Ask, scan: LiveScan) {
  const [cellCount, width] = [scan.costs.view.length, scan.homeCells.view.length];
  const costs = new Float64Array(instances.length * cellCount);
  const homeCells = new Int32Array(instances.length * width);
  const posed: number[] = [];
  const drafts = instances.map((instance, index) =>
    ask(instance, () => {
      costs.set(scan.costs.view, posed.length * cellCount);
      homeCells.set(scan.homeCells.view, posed.length * width);
      posed.push(index);
    }),
  );
  return {
    drafts,
    posed,
    costs: costs.subarray(0, posed.length * cellCount),
    homeCells: homeCells.subarray(0, posed.length * width),
  };
}
