// Outer approximation (Kelley 1960; Duran and Grossmann 1986). The exact search sees a convex demand only as the cuts
// made so far, so what it proves is a bound, and a plan of its that passes is the cheapest. One that fails adds a cut.
//
// Proving the cheapest a plan that then fails is wasted work, so rounds are short, and grow only while they teach
// nothing. On a fine grid the plans only tend to the demand's edge from outside, so some rounds ask that the cuts be
// cleared by an inset. Those prove nothing, but find the plans that the bound then closes on.
import { MAX_CUTS } from "../../../../assembly/core/abi.ts";
import type { Plan, Query, SearchResult } from "../finder.ts";
import type { RecourseKernel } from "../kernel/problem.ts";
import type { DemandChecker } from "./checker.ts";
import type { Cut } from "./demand.ts";

/** With the kernel's own gap, this stays within the millionth that `optimal` allows. */
const GAP = 4e-7;
/** The steps of a short round, for each feature; and how many times more a round gets after one that taught nothing. */
const STEPS_PER_FEATURE = 5000;
const GROWTH = 2;
/** What a round takes outside the kernel. */
const ROUND_STEPS = 10_000;
const ROUNDS_BETWEEN_INSETS = 6;
/** An inset is this many times what the latest plan lacked, and no less than the least. */
const INSET = 2;
const LEAST_INSET = 1e-12;
/** Slack cuts slow a search, so few are kept. The room for them grows, lest the same ones come and go for ever. */
const FIRST_ROOM = 6;
const ROOM_PER_CUT = 1 / 8;

/** A result whose search may have ended on a plan that only fails demands that have no cuts. */
export interface Relaxed extends SearchResult {
  nearMiss?: Plan;
}

/** Searches under the demands that have cuts. `cuts` are those known for the aim, and it adds to them. */
export function findByCutting(checker: DemandChecker, query: Query, cuts: Cut[]): Relaxed {
  const { kernel, finder, predictor } = checker.context;
  const found: Relaxed = { isProved: false, lowerBound: 0, stepsLeft: 0 };
  const hasCuts = checker.demands.some(({ cut }) => cut);
  // A demand that is only a test needs steps for the search that follows.
  const reserve = checker.demands.every(({ cut, steer }) => cut ?? steer) ? 0 : checker.stepsLeft / 2;
  const short = STEPS_PER_FEATURE * predictor.row.length;
  let wanted = hasCuts ? short : Infinity;
  let room = Math.max(FIRST_ROOM, cuts.length);
  let { ceiling } = query;
  let [inset, plainRounds] = [0, 0];
  do {
    const spare = checker.stepsLeft - reserve;
    const granted = 2 * wanted < spare ? wanted : spare;
    kernel.cut(cuts, inset);
    const { plan, isProved, lowerBound, stepsLeft } = finder.find({ ...query, ceiling }, granted);
    checker.stepsLeft -= granted - stepsLeft;
    checker.spend(ROUND_STEPS);
    const isPlain = inset === 0;
    if (isPlain) found.lowerBound = Math.max(found.lowerBound, lowerBound);
    const failed = plan ? checker.failedBy(plan.row) : [];
    if (!plan || failed.length === 0) {
      if (plan) [found.plan, ceiling] = [plan, plan.cost * (1 - GAP)];
      found.isProved = isPlain && isProved;
      if (found.isProved || (isPlain && granted === spare)) break;
      if (isPlain && !plan) wanted *= GROWTH;
      inset = plainRounds = 0;
      continue;
    }
    const fresh = failed.flatMap((demand) => demand.cut?.(plan.row, checker.aim) ?? []);
    if (fresh.length === 0) {
      found.nearMiss = plan;
      break;
    }
    predictor.row.set(plan.row);
    room = Math.min(MAX_CUTS, room + ROOM_PER_CUT);
    const lacking = addCuts(kernel, cuts, fresh, room);
    // Rounding can leave a cut that the plan does not break.
    if (!(lacking > 0)) inset = Math.max(LEAST_INSET, INSET * inset);
    else if (!isPlain || ++plainRounds >= ROUNDS_BETWEEN_INSETS) inset = Math.max(inset, INSET * lacking);
  } while (checker.stepsLeft > reserve);
  kernel.cut([]);
  return { ...found, stepsLeft: checker.stepsLeft };
}

/** Adds cuts, in place of the slackest if there is no room, and gives the most that the model's row lacks of one. */
function addCuts(kernel: RecourseKernel, cuts: Cut[], fresh: readonly Cut[], room: number): number {
  while (cuts.length + fresh.length > room) {
    kernel.cut(cuts);
    const clearances = cuts.map((_, i) => kernel.clearance(i));
    cuts.splice(clearances.indexOf(Math.max(...clearances)), 1);
  }
  cuts.push(...fresh);
  kernel.cut(fresh);
  return Math.max(...fresh.map((_, i) => -kernel.clearance(i)));
}
