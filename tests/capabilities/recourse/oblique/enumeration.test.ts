import { describe, expect, it } from "vitest";
import { asPlan, boxOf, everyPlan, product } from "../enumeration.ts";
import { expectCheapest } from "../expect-cheapest.ts";
import { huntIn } from "../hunt.ts";
import { createObliqueWorld, leavesOf } from "./small-world.ts";

// A longer hunt: WORLDS=1000 npm run test:hunt -- oblique/enumeration
const WORLDS = Number(process.env.WORLDS ?? 22);

const forEachRequest = huntIn(createObliqueWorld, { worlds: WORLDS, requests: 10 });

describe("oblique trees against the enumeration of every plan", () => {
  it("finds the cheapest plans, or proves that there is none", async () => {
    const statuses = new Set();
    await forEachRequest(0, (world, request, label) => {
      const answer = world.explainer.recourse({ ...request, effort: 10 });
      expectCheapest(world, request, answer, everyPlan(world.predict, request), label);
      statuses.add(answer.status);
    });
    expect(statuses).toEqual(new Set(["optimal", "infeasible"]));
  });

  it("finds the cheapest in the polytopes that hold a row", async () => {
    await forEachRequest(10_000, (world, request, label) => {
      const live = new Set(world.table.map((row) => leavesOf(world.source, row)));
      const plans = everyPlan(world.predict, request).filter(({ point }) =>
        live.has(leavesOf(world.source, point)),
      );
      const answer = world.explainer.recourse({ ...request, search: "live", effort: 10 });
      expectCheapest(world, request, answer, plans, label);
    });
  });

  it("keeps its plans valid and its bound true on any budget", async () => {
    const statuses = new Set();
    await forEachRequest(20_000, ({ explainer, predict }, request, label) => {
      const least = everyPlan(predict, request)[0]?.cost ?? Infinity;
      for (const effort of [1e-6, 3e-4, 6e-4, 2e-3, 1e-2]) {
        const { status, lowerBound, counterfactuals } = explainer.recourse({ ...request, effort });
        const costs = counterfactuals.map(({ instance }) => asPlan(predict, request, instance).cost);
        expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual(least);
        expect(costs.length > 0, label).toBe(status === "optimal" || status === "feasible");
        if (status === "optimal") expect(costs[0], label).toBeCloseTo(least, 9);
        statuses.add(status);
      }
    });
    expect(statuses).toEqual(new Set(["optimal", "feasible", "infeasible", "unknown"]));
  });

  it("gives ranges in which every point is valid", async () => {
    let widened = 0;
    await forEachRequest(30_000, ({ explainer, predict }, request, label) => {
      for (const plan of explainer.recourse({ ...request, explain: ["ranges"] }).counterfactuals) {
        const points = product(boxOf(plan));
        for (const point of points)
          expect(asPlan(predict, request, { ...plan.instance, ...point }), label).toBeDefined();
        if (points.length > 1) widened++;
      }
    });
    expect(widened).toBeGreaterThan(WORLDS / 2);
  });

  it("names obstacles that leave no plan", async () => {
    let named = 0;
    await forEachRequest(40_000, ({ explainer, predict }, drawn, label) => {
      const request = { ...drawn, links: [] };
      const { status, obstacles } = explainer.recourse({ ...request, explain: ["obstacles"] });
      if (status !== "infeasible") return;
      const has = (rule, feature) => obstacles.some((one) => one.rule === rule && one.feature === feature);
      const constraints = Object.entries(request.constraints).map(([name, rules]) => [
        name,
        Object.fromEntries(Object.entries(rules).filter(([rule]) => has(rule, name))),
      ]);
      const maxChanges = has("maxChanges") ? request.maxChanges : undefined;
      const relaxed = { ...request, constraints: Object.fromEntries(constraints), maxChanges };
      expect(everyPlan(predict, relaxed), label).toEqual([]);
      named += obstacles.length;
    });
    expect(named).toBeGreaterThan(WORLDS / 2);
  });
});
