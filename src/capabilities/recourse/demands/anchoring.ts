// The search behind a demand that is only a test. It proves nothing.
//
// It tries the plans that differ from one that failed, and that of the live regions. Then it moves towards each anchor
// until it has a plan, and trims that back towards the instance.
import type { Plan, Query } from "../finder.ts";
import type { DemandChecker } from "./checker.ts";

/** The share of the steps that one search for another plan may use, and the most such searches. */
const SEARCH_SHARE = 1 / 16;
const MOST_ALTERNATIVES = 6;
/** The search ends when so many anchors in a row have brought nothing cheaper. */
const PATIENCE = 48;
const HALVINGS = 12;
const MOST_PASSES = 3;

/** The cheapest plan that it meets under the query's ceiling, starting from one that fails only the demands. */
export function findByAnchoring(checker: DemandChecker, query: Query, nearMiss: Plan): Plan | undefined {
  const { kernel, finder } = checker.context;
  const { norm, maxChanges } = query;
  const others = alternatives(checker, query, nearMiss);
  finder.confine([]);
  kernel.pose(norm, maxChanges, Infinity, 0);
  const instance = kernel.instance.view.slice();
  let best: Float64Array | undefined;
  let { ceiling = Infinity } = query;
  const offer = (row: Float64Array | undefined): boolean => {
    if (!row || checker.appraise(row) === Infinity) return false;
    const cost = trim(checker, instance, row);
    if (!(cost < ceiling)) return false;
    [best, ceiling] = [row, cost];
    return true;
  };
  for (const { row } of others) offer(row);
  for (const demand of checker.demands) {
    let idle = 0;
    for (const anchor of demand.anchors?.(instance, checker.aim) ?? []) {
      if (checker.stepsLeft <= 0 || (best && idle++ >= PATIENCE)) break;
      const allowed = anchor.map((value, f) => kernel.allowedNear(f, value));
      if (offer(approach(checker, instance, nearMiss.row, allowed))) idle = 0;
      if (offer(dropChanges(checker, instance, allowed, maxChanges))) idle = 0;
    }
  }
  return best && finder.toPlan(best, (row) => checker.passes(row));
}

/** The live regions' plan, and those that leave one of a plan's features alone. */
function alternatives(checker: DemandChecker, query: Query, { changed }: Plan): Plan[] {
  const { kernel, finder, solvers } = checker.context;
  const search = (other: Query): Plan[] => {
    const granted = checker.stepsLeft * SEARCH_SHARE;
    if (granted <= 0) return [];
    const { plan, stepsLeft } = finder.find(other, granted);
    checker.stepsLeft -= granted - stepsLeft;
    return plan ? [plan] : [];
  };
  const plans = solvers.live ? search({ ...query, solver: solvers.live }) : [];
  for (const f of changed.slice(0, MOST_ALTERNATIVES)) plans.push(...kernel.holding(f, () => search(query)));
  return plans;
}

/** Gives a row the anchor's values, each time that which brings the demands nearest to passing, until it is a plan. */
function approach(
  checker: DemandChecker,
  instance: Float64Array,
  start: Float64Array,
  anchor: Float64Array,
): Float64Array | undefined {
  const row = start.slice();
  const open = differences(row, anchor);
  while (open.length > 0 && checker.stepsLeft > 0) {
    const margins = open.map((f) => withValue(row, f, anchor[f], () => checker.margin(row)));
    const most = Math.max(...margins);
    if (most === -Infinity) return undefined;
    const [f] = open.splice(margins.indexOf(most), 1);
    row[f] = anchor[f];
    if (most >= 0 && differences(row, instance).length > 0) return row;
  }
  return undefined;
}

/** An anchor, less the changes that are too many: those that the demands miss least. */
function dropChanges(
  checker: DemandChecker,
  instance: Float64Array,
  anchor: Float64Array,
  most: number,
): Float64Array {
  const row = anchor.slice();
  const changed = differences(row, instance);
  if (changed.length <= most) return row;
  const margins = changed.map((f) => withValue(row, f, instance[f], () => checker.leastMargin(row)));
  const order = changed.map((_, i) => i).sort((a, b) => margins[a] - margins[b]);
  for (const i of order.slice(most)) row[changed[i]] = instance[changed[i]];
  return row;
}

/** Undoes or shortens each change of a plan as far as it stays one, the dearest first, and gives its cost. */
function trim(checker: DemandChecker, instance: Float64Array, row: Float64Array): number {
  const { kernel, bundle } = checker.context;
  let cost = checker.appraise(row);
  const tryValue = (f: number, value: number): boolean => {
    const tried = withValue(row, f, value, () => checker.appraise(row));
    if (tried > cost) return false;
    [row[f], cost] = [value, tried];
    return true;
  };
  const shorten = (f: number): void => {
    const feature = bundle.features[f];
    if (feature.type === "category" && !feature.ordered) return;
    for (let halving = 0, bad = instance[f]; halving < HALVINGS; halving++) {
      const value = kernel.allowedNear(f, (bad + row[f]) / 2);
      if (value === row[f] || value === bad) return;
      if (!tryValue(f, value)) bad = value;
    }
  };
  const size = (f: number): number => {
    const feature = bundle.features[f];
    return feature.type === "category" ? 1 : Math.abs(row[f] - instance[f]) / (feature.scale ?? 1);
  };
  for (
    let pass = 0, before = Infinity;
    pass < MOST_PASSES && cost < before && checker.stepsLeft > 0;
    pass++
  ) {
    before = cost;
    const kept = differences(row, instance)
      .sort((a, b) => size(b) - size(a))
      .filter((f) => !tryValue(f, instance[f]));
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
