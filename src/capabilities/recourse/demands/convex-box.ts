import { cellStarts } from "../../../kernel/layout.ts";
import type { Plan } from "../finder.ts";
import type { DemandChecker } from "./checker.ts";

/** As a share of the plan's change. */
const PRECISION = 1e-6;
const MOST_HALVINGS = 60;

/**
 * Narrows the kernel's box around a plan until the demands hold all over it. Convex ones do if they hold at its corners,
 * so it is grown again from the plan, one feature at a time. Of any other demand nothing is known beyond the plan.
 */
export function narrowBox(checker: DemandChecker, plan: Plan): void {
  const { kernel, bundle } = checker.context;
  const { lows, highs, cells } = kernel.validRanges;
  const starts = cellStarts(kernel.model.model.forest);
  const isConvex = checker.demands.every(({ cut }) => cut);
  const corner = plan.row.slice();
  const extremes: [feature: number, values: number[]][] = [];

  const holdsFrom = (depth: number): boolean => {
    if (depth === extremes.length) return checker.stepsLeft > 0 && checker.passes(corner);
    const [f, values] = extremes[depth];
    return values.every((value) => holdsAt(f, value, depth + 1));
  };
  const holdsAt = (f: number, value: number, depth = 0): boolean => {
    corner[f] = value;
    return isConvex && holdsFrom(depth);
  };
  const farthest = (f: number, end: number): number => {
    const precision = PRECISION * Math.abs(plan.row[f] - kernel.instance.view[f]);
    let [good, bad] = [plan.row[f], end];
    if (good === end || holdsAt(f, end)) return end;
    for (
      let halving = 0;
      isConvex && halving < MOST_HALVINGS && Math.abs(bad - good) > precision;
      halving++
    ) {
      // An open end is approached in leaps.
      const leap = 1024 * (1 + Math.abs(good));
      const value = kernel.allowedNear(f, good + Math.max(-leap, Math.min(leap, bad / 2 - good / 2)));
      if (!(value > Math.min(good, bad) && value < Math.max(good, bad))) break;
      if (holdsAt(f, value)) good = value;
      else bad = value;
    }
    return good;
  };

  for (const f of plan.changed) {
    if (bundle.features[f].type === "category") {
      const flags = cells.view.slice(starts[f], starts[f + 1]);
      const levels = [...flags.keys()].filter(
        (level) => level === plan.row[f] || (flags[level] && holdsAt(f, level)),
      );
      cells.view.set(
        flags.map((_, level) => Number(levels.includes(level))),
        starts[f],
      );
      extremes.push([f, levels]);
    } else {
      const ends = [farthest(f, lows.view[f]), farthest(f, highs.view[f])];
      [lows.view[f], highs.view[f]] = ends;
      extremes.push([f, [...new Set(ends)]]);
    }
  }
}
