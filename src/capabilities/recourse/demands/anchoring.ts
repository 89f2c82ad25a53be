// The search behind a demand that is only a test. It proves nothing.
//
// It tries the plans that differ from one that failed, and that of the live regions. Then it moves towards each anchor
// until it has a plan, and trims that back towards the instance.
import type { Brief, Plan } from "../finder.ts";
import type { Tie } from "../ties.ts";
import type { Examiner } from "./examiner.ts";

/** The share of the steps that one search for another plan may use, and the most such searches. */
const SEARCH_SHARE = 1 / 16;
const MOST_DETOURS = 6;
/** The search ends when so many anchors in a row have brought nothing cheaper. */
const PATIENCE = 48;
const HALVINGS = 12;
const MOST_PASSES = 3;

/** The cheapest plan that it meets under the brief's ceiling, starting from one that fails only the demands. */
export function findByAnchoring(examiner: Examiner, brief: Brief, nearMiss: Plan): Plan | undefined {
  const { kernel, finder } = examiner.bench;
  const { norm, maxChanges, ties } = brief;
  const others = detours(examiner, brief, nearMiss);
  finder.confine(ties, []);
  kernel.pose(norm, maxChanges, Infinity, 0);
  const home = kernel.instance.view.slice();
  let best: Float64Array | undefined;
  let { ceiling = Infinity } = brief;
  const offer = (row: Float64Array | undefined): boolean => {
    if (!row || examiner.appraise(row, ties) === Infinity) return false;
    const cost = trim(examiner, ties, home, row);
    if (!(cost < ceiling)) return false;
    [best, ceiling] = [row, cost];
    return true;
  };
  for (const { row } of others) offer(row);
  for (const demand of examiner.demands) {
    let idle = 0;
    for (const anchor of demand.anchors?.(home, examiner.aim) ?? []) {
      if (examiner.stepsLeft <= 0 || (best && idle++ >= PATIENCE)) break;
      const allowed = anchor.map((value, f) => kernel.allowedNear(f, value));
      if (offer(approach(examiner, ties, home, nearMiss.row, allowed))) idle = 0;
      if (offer(shed(examiner, home, allowed, maxChanges))) idle = 0;
    }
  }
  return best && finder.toPlan(best, ties, (row) => examiner.passes(row));
}

/** The live regions' plan, and those that leave one of a plan's features alone. */
function detours(examiner: Examiner, brief: Brief, { changed }: Plan): Plan[] {
  const { kernel, finder, solvers } = examiner.bench;
  const search = (other: Brief): Plan[] => {
    const granted = examiner.stepsLeft * SEARCH_SHARE;
    if (granted <= 0) return [];
    const { plan, stepsLeft } = finder.find(other, granted);
    examiner.stepsLeft -= granted - stepsLeft;
    return plan ? [plan] : [];
  };
  const plans = solvers.live ? search({ ...brief, solver: solvers.live }) : [];
  for (const f of changed.slice(0, MOST_DETOURS)) plans.push(...kernel.holding(f, () => search(brief)));
  return plans;
}

/** Gives a row the anchor's values, each time that which brings the demands nearest to passing, until it is a plan. */
function approach(
  examiner: Examiner,
  ties: readonly Tie[],
  home: Float64Array,
  start: Float64Array,
  anchor: Float64Array,
): Float64Array | undefined {
  const row = start.slice();
  const open = differences(row, anchor);
  while (open.length > 0 && examiner.stepsLeft > 0) {
    const margins = open.map((f) => withValue(row, f, anchor[f], () => examiner.margin(row, ties)));
    const most = Math.max(...margins);
    if (most === -Infinity) return undefined;
    const [f] = open.splice(margins.indexOf(most), 1);
    row[f] = anchor[f];
    if (most >= 0 && differences(row, home).length > 0) return row;
  }
  return undefined;
}

/** An anchor, less the changes that are too many: those that the demands miss least. */
function shed(examiner: Examiner, home: Float64Array, anchor: Float64Array, most: number): Float64Array {
  const row = anchor.slice();
  const changed = differences(row, home);
  if (changed.length <= most) return row;
  const margins = changed.map((f) => withValue(row, f, home[f], () => examiner.leastMargin(row)));
  const order = changed.map((_, i) => i).sort((a, b) => margins[a] - margins[b]);
  for (const i of order.slice(most)) row[changed[i]] = home[changed[i]];
  return row;
}

/** Undoes or shortens each change of a plan as far as it stays one, the dearest first, and gives its cost. */
function trim(examiner: Examiner, ties: readonly Tie[], home: Float64Array, row: Float64Array): number {
  const { kernel, bundle } = examiner.bench;
  let cost = examiner.appraise(row, ties);
  const tryValue = (f: number, value: number): boolean => {
    const tried = withValue(row, f, value, () => examiner.appraise(row, ties));
    if (tried > cost) return false;
    [row[f], cost] = [value, tried];
    return true;
  };
  const shorten = (f: number): void => {
    const feature = bundle.features[f];
    if (feature.type === "category" && !feature.ordered) return;
    for (let halving = 0, bad = home[f]; halving < HALVINGS; halving++) {
      const value = kernel.allowedNear(f, (bad + row[f]) / 2);
      if (value === row[f] || value === bad) return;
      if (!tryValue(f, value)) bad = value;
    }
  };
  const size = (f: number): number => {
    const feature = bundle.features[f];
    return feature.type === "category" ? 1 : Math.abs(row[f] - home[f]) / (feature.scale ?? 1);
  };
  for (
    let pass = 0, before = Infinity;
    pass < MOST_PASSES && cost < before && examiner.stepsLeft > 0;
    pass++
  ) {
    before = cost;
    const kept = differences(row, home)
      .sort((a, b) => size(b) - size(a))
      .filter((f) => !tryValue(f, home[f]));
    for (const f of kept) shorten(f);
  }
  return cost;
}

function differences(row: Float64Array, other: Float64Array): number[] {
  return [...row.keys()].filter((f) => !Object.is(row[f] + 0, other[f] + 0));
}

function withValue<T>(row: Float64Array, feature: number, value: number, look: () => T): T {
  const present = row[feature];
  row[feature] = value;
  const seen = look();
  row[feature] = present;
  return seen;
}
