import type { Ptr } from "./exports/pointers.ts";
import type { SharedArray } from "./kernel.ts";
import type { RecourseKernel } from "./recourse-kernel.ts";

/** What it takes to look for a posed problem's nearest live region outside the kernel. */
export interface LiveScan {
  /** The cost of each cell, which is infinite if it is out of reach, and the instance's cell in each feature. */
  costs: SharedArray<"f64">;
  homeCells: SharedArray<"i32">;
  mayMeetTarget(region: number): boolean;
  /** Solves the problem, given the one region that is nearer than any other, or `NO_REGION`. */
  settle(region: number): void;
}

export function liveScanOf(problem: RecourseKernel, searchPtr: Ptr<"RegionSearch">): LiveScan {
  const { kernel } = problem.model;
  const { call } = kernel;
  return {
    costs: kernel.share("f64", call.problemCosts(problem.ptr), problem.barred.view.length),
    homeCells: kernel.share("i32", call.problemHomeCells(problem.ptr), problem.home.view.length),
    mayMeetTarget: (region) => call.regionMayMeetTarget(searchPtr, region) === 1,
    settle: (region) => call.settleRegion(searchPtr, problem.ptr, region),
  };
}
