// The search of a forest's live regions.
import { NO_REGION } from "../../core/abi";
import { Vec } from "../../core/memory";
import { RegionLayout } from "../../model/regions";
import { Problem } from "../problem/problem";
import { BoxTree } from "./box-tree";
import { RegionSearch } from "./nearest";

export function createRegionSearch(
  problem: Problem,
  count: i32,
  words: Vec<i32>,
  classes: Vec<i32>,
  outputs: Vec<f64>,
): RegionSearch {
  const layout = new RegionLayout(problem.model.forest);
  return new RegionSearch(new BoxTree(layout, count, words, classes, outputs), problem);
}

export function searchRegions(search: RegionSearch, problem: Problem): void {
  search.run();
  problem.close();
}

export function regionMayMeetTarget(search: RegionSearch, region: i32): bool {
  return search.mayMeetTarget(region);
}

/** Ends a search whose nearest region was found elsewhere; or if its plan is not valid, searches after all. */
export function settleRegion(search: RegionSearch, problem: Problem, region: i32): void {
  if (region !== NO_REGION && !search.offer(region)) search.run();
  problem.close();
}
