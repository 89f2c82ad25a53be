import { expect } from "vitest";
import { asPlan } from "./enumeration.ts";

/** Expects an answer to be proved, and to give the cheapest of a list of all the valid plans. */
export function expectCheapest({ predict }, request, answer, plans, label) {
  expect(answer.status, label).toBe(plans.length > 0 ? "optimal" : "infeasible");
  if (plans.length === 0) expect(answer.lowerBound, label).toBeNull();
  else {
    expect(answer.lowerBound, label).toBeLessThanOrEqual(plans[0].cost);
    expect(answer.lowerBound, label).toBeGreaterThanOrEqual(plans[0].cost * (1 - 1e-6));
  }
  let open = plans;
  for (const given of answer.counterfactuals) {
    const plan = asPlan(predict, request, given.instance);
    expect(open, label).toContainEqual(plan);
    expect(given.cost, label).toBeCloseTo(plan.cost, 9);
    expect(given.cost, label).toBeCloseTo(open[0].cost, 9);
    expect(given.prediction, label).toEqual(predict(given.instance));
    expect(given.changes.map(({ feature }) => feature)).toEqual(plan.changed);
    open = open.filter(({ changed }) => !plan.changed.every((name) => changed.includes(name)));
  }
  if (answer.counterfactuals.length !== (request.count ?? 1)) expect(open, label).toEqual([]);
}
