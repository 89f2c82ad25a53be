import type { SharedArray } from "../../../kernel/kernel.ts";
import type { FlatRegions } from "../../../kernel/layout.ts";
import type { Ptr } from "../../../kernel/pointers.ts";
import type { RecourseKernel } from "./problem.ts";

/** The search of a forest's live regions, and what it takes to find the nearest one outside the kernel. */
export class LiveSearch {
  readonly ptr: Ptr<"RegionSearch">;
  /** For the problem as it is posed: each cell's cost, infinite if it is out of reach, and the instance's cells. */
  readonly costs: SharedArray<"f64">;
  readonly originCells: SharedArray<"i32">;
  readonly #problem: RecourseKernel;
  #standIn?: () => void;

  constructor(problem: RecourseKernel, regions: FlatRegions) {
    const { kernel } = problem.model;
    const { call } = kernel;
    this.ptr = call.createRegionSearch(
      problem.ptr,
      regions.count,
      kernel.copyIntegers(regions.words),
      kernel.copyIntegers(regions.classes),
      kernel.copyDoubles(regions.outputs),
    );
    this.costs = kernel.share("f64", call.problemCosts(problem.ptr), problem.barred.view.length);
    this.originCells = kernel.share(
      "i32",
      call.problemOriginCells(problem.ptr),
      problem.instance.view.length,
    );
    this.#problem = problem;
  }

  run(): void {
    const standIn = this.#standIn;
    this.#standIn = undefined;
    if (standIn) standIn();
    else this.#problem.model.kernel.call.searchRegions(this.ptr, this.#problem.ptr);
  }

  /** Does some work, and if that runs any search, calls `standIn` in place of the first. */
  replacingFirst<Result>(standIn: () => void, work: () => Result): Result {
    this.#standIn = standIn;
    try {
      return work();
    } finally {
      this.#standIn = undefined;
    }
  }

  mayMeetTarget(region: number): boolean {
    return this.#problem.model.kernel.call.regionMayMeetTarget(this.ptr, region) === 1;
  }

  /** Solves the posed problem, given the one region that is nearer than any other, or `NO_REGION`. */
  settle(region: number): void {
    this.#problem.model.kernel.call.settleRegion(this.ptr, this.#problem.ptr, region);
  }
}
