import type { Plan, SearchResult } from "./finder.ts";
import type { RecourseKernel } from "./kernel/problem.ts";

export interface FoundPlans {
  /** Cheapest first. */
  plans: Plan[];
  /** Whether every plan is proved the cheapest of its kind, and that there is no further one if they are too few. */
  isProved: boolean;
  lowerBound: number;
}

/** Up to `count` plans, each the cheapest that does not change all the features that an earlier one does. */
export function findSeveral(
  kernel: RecourseKernel,
  find: (steps: number) => SearchResult,
  count: number,
  steps: number,
): FoundPlans {
  const found: FoundPlans = { plans: [], isProved: true, lowerBound: 0 };
  kernel.plansChanging.view.fill(0);
  for (let i = 0, stepsLeft = steps; i < count; i++) {
    // Earlier plans matter more, but none may starve the rest.
    const granted = stepsLeft * Math.min(1, 2 / (count - i + 1));
    const { plan, isProved, lowerBound, stepsLeft: unused } = find(granted);
    stepsLeft -= granted - unused;
    found.isProved &&= isProved;
    if (i === 0) found.lowerBound = lowerBound;
    if (!plan) break;
    found.plans.push(plan);
    for (const f of plan.changed) kernel.plansChanging.view[f] |= 1 << i;
  }
  if (found.plans.length < 2) return found;
  // Without a proof, a later plan can be the cheaper, and make an earlier one a mere extension of itself.
  const sorted = found.plans.sort((a, b) => a.cost - b.cost);
  const repeats = (plan: Plan, earlier: Plan): boolean =>
    earlier.changed.every((f) => plan.changed.includes(f));
  found.plans = sorted.filter((plan, i) => !sorted.slice(0, i).some((earlier) => repeats(plan, earlier)));
  return found;
}
