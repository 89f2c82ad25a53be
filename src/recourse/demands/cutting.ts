// Outer approximation (Kelley 1960; Duran and Grossmann 1986). The exact search sees a convex demand only as the cuts
// made so far, so what it proves is a bound, and a plan of its that passes is the cheapest. One that fails adds a cut.
//
// Where values have no step, such plans only tend to the demand's edge from outside. So some rounds ask that the cuts
// be cleared by an inset. Those prove nothing, but find the plans that the bound then closes on.
import { MAX_CUTS } from "../../../assembly/abi.ts";
import type { RecourseKernel } from "../../kernel/recourse-kernel.ts";
import type { Brief, Finding, Plan } from "../finder.ts";
import type { Cut } from "./demand.ts";
import type { Examiner } from "./examiner.ts";

/** With the kernel's own gap, this stays within the millionth that `optimal` allows. */
const GAP = 4e-7;
/** One round may use this share of the steps that are left. */
const SHARE = 1 / 3;
const ROUNDS_BETWEEN_INSETS = 4;
/** An inset is this many times what the latest plan lacked. */
const INSET = 2;
const ROUND_STEPS = 20_000;

/** A finding whose search may have ended on a plan that only fails demands that have no cuts. */
export interface Relaxed extends Finding {
  nearMiss?: Plan;
}

/** Searches under the demands that have cuts. `cuts` are those known for the aim, and it adds to them. */
export function findByCutting(examiner: Examiner, brief: Brief, cuts: Cut[]): Relaxed {
  const { kernel, finder, predictor } = examiner.bench;
  const found: Relaxed = { isProved: false, lowerBound: 0, stepsLeft: 0 };
  const share = examiner.demands.some(({ cut }) => cut)
    ? SHARE
    : examiner.demands.some(({ steer }) => !steer)
      ? 1 / 2
      : 1;
  let { ceiling } = brief;
  let inset = 0;
  let plainRounds = 0;
  do {
    const granted = examiner.stepsLeft * share;
    kernel.cut(cuts, inset);
    const { plan, isProved, lowerBound, stepsLeft } = finder.find({ ...brief, ceiling }, granted);
    examiner.stepsLeft -= ROUND_STEPS + granted - stepsLeft;
    const isPlain = inset === 0;
    if (isPlain) found.lowerBound = Math.max(found.lowerBound, lowerBound);
    const failed = plan ? examiner.failedBy(plan.row) : [];
    if (!plan || failed.length === 0) {
      found.plan = plan ?? found.plan;
      found.isProved = isPlain && isProved;
      if (isPlain) break;
      if (plan) ceiling = plan.cost * (1 - GAP);
      inset = plainRounds = 0;
      continue;
    }
    const fresh = failed.flatMap((demand) => demand.cut?.(plan.row, examiner.aim) ?? []);
    predictor.row.set(plan.row);
    const lacking = addCuts(kernel, cuts, fresh);
    if (!(lacking > -Infinity)) {
      found.nearMiss = plan;
      break;
    }
    const wantsPlan = !isPlain || !isProved || !(lacking > 0) || ++plainRounds >= ROUNDS_BETWEEN_INSETS;
    if (wantsPlan) inset = Math.max(inset, INSET * lacking, lacking > 0 ? 0 : Math.max(1e-12, INSET * inset));
  } while (examiner.stepsLeft > 0);
  kernel.cut([]);
  return { ...found, stepsLeft: examiner.stepsLeft };
}

/** Adds cuts, in place of the slackest if there is no room, and gives the most that the model's row lacks of one. */
function addCuts(kernel: RecourseKernel, cuts: Cut[], fresh: readonly Cut[]): number {
  while (cuts.length + fresh.length > MAX_CUTS) {
    kernel.cut(cuts);
    const clearances = cuts.map((_, i) => kernel.clearance(i));
    cuts.splice(clearances.indexOf(Math.max(...clearances)), 1);
  }
  cuts.push(...fresh);
  kernel.cut(fresh);
  return Math.max(...fresh.map((_, i) => -kernel.clearance(i)));
}
