import type { Description, RecourseRequest } from "../../../src/index.ts";
import type { Setting } from "../../components/settings.tsx";

export type Search = Pick<RecourseRequest, "count" | "maxChanges" | "cost" | "search">;

export const OPENING_SEARCH: Search = { count: 3 };

const SETTINGS: Setting<Search>[] = [
  [
    "count",
    "Plans",
    [
      [undefined, "only the cheapest"],
      [3, "up to 3"],
      [5, "up to 5"],
    ],
  ],
  [
    "maxChanges",
    "Changes",
    [
      [undefined, "any number"],
      [1, "only 1"],
      [2, "at most 2"],
      [3, "at most 3"],
    ],
  ],
  [
    "cost",
    "Cost",
    [
      [undefined, "total change"],
      [{ norm: "l2" }, "favours small steps"],
      [{ norm: "l0" }, "number of changes"],
    ],
  ],
];

export const SCOPES = { live: "near real rows", rows: "among real rows" };

export function searchSettings({ regions, robustness, samples }: Description): Setting<Search>[] {
  const places: [Search["search"], string][] = [[undefined, "anywhere"]];
  if (regions) places.push(["live", SCOPES.live]);
  // Each of these is there only where the bundle keeps rows.
  if (robustness || samples) places.push(["rows", SCOPES.rows]);
  const where: Setting<Search>[] = places.length > 1 ? [["search", "Where", places]] : [];
  return [...SETTINGS, ...where];
}
