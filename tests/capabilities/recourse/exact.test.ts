import { describe, expect, it } from "vitest";
import { asPlan, boxOf, everyPlan, product } from "./enumeration.ts";
import { expectCheapest } from "./expect-cheapest.ts";
import { huntIn } from "./hunt.ts";
import { createWorld, GRID, leavesOf } from "./small-world.ts";

// A longer hunt: WORLDS=3000 npm run test:hunt -- exact
const WORLDS = Number(process.env.WORLDS ?? 33);
/** Values outside the ranges, as far out as a threshold or a link can matter. */
const BEYOND = { age: [-1, 7, 8, 9, 10, 11, 12, 13], debt: [-1.5, 2.5, 3, 3.5, 4, 4.5, 5], years: [-1, 5] };

const forEachRequest = huntIn(createWorld, { worlds: WORLDS, requests: 12 });

describe("against the enumeration of every plan", () => {
  it("finds the cheapest plans, or proves that there is none", async () => {
    const statuses = new Set();
    await forEachRequest(0, (world, request, label) => {
      const answer = world.explainer.recourse(request);
      expectCheapest(world, request, answer, everyPlan(world.predict, request), label);
      statuses.add(answer.status);
    });
    expect(statuses).toEqual(new Set(["optimal", "infeasible"]));
  });

  it("finds the cheapest in the regions that hold a row", async () => {
    await forEachRequest(10_000, (world, request, label) => {
      const live = new Set(world.table.map((row) => leavesOf(world.source, row)));
      const plans = everyPlan(world.predict, request).filter(({ point }) =>
        live.has(leavesOf(world.source, point)),
      );
      expectCheapest(world, request, world.explainer.recourse({ ...request, search: "live" }), plans, label);
    });
  });

  it("keeps its plans valid and its bound true on any budget", async () => {
    const statuses = new Set();
    await forEachRequest(20_000, ({ explainer, predict }, request, label) => {
      const least = everyPlan(predict, request)[0]?.cost ?? Infinity;
      for (const effort of [1e-6, 2e-4, 5e-4, 2e-3]) {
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

  it("asks for no change that could be undone or, at the same cost, shortened", async () => {
    await forEachRequest(30_000, ({ explainer, predict }, drawn, label) => {
      const request = { ...drawn, links: [], count: 1 };
      const [plan] = explainer.recourse(request).counterfactuals;
      for (const { feature, from, to } of plan?.changes ?? []) {
        const between = GRID[feature].filter((value) => (value - from) * (to - value) > 0);
        for (const value of [from, ...between]) {
          expect(asPlan(predict, request, { ...plan.instance, [feature]: value }), label).toBeUndefined();
        }
      }
    });
  });

  it("gives ranges in which every point is valid, and none of which could be wider", async () => {
    let widened = 0;
    await forEachRequest(40_000, ({ explainer, predict }, request, label) => {
      for (const plan of explainer.recourse({ ...request, explain: ["ranges"] }).counterfactuals) {
        const box = boxOf(plan);
        const isValid = (choices) =>
          product(choices).every((point) => asPlan(predict, request, { ...plan.instance, ...point }));
        expect(isValid(box), label).toBe(true);
        for (const { feature, from, to } of plan.changes) {
          expect(box[feature], label).toContain(to);
          if (box[feature].length > 1) widened++;
          if (request.links.length > 0) continue;
          const isNext = (value, i, all) =>
            typeof value === "string" || box[feature].some((v) => v === all[i - 1] || v === all[i + 1]);
          for (const value of GRID[feature].filter(isNext)) {
            if (value === from || box[feature].includes(value)) continue;
            expect(isValid({ ...box, [feature]: [value] }), `${feature} ${value} in ${label}`).toBe(false);
          }
        }
      }
    });
    expect(widened).toBeGreaterThan(WORLDS);
  });

  it("names obstacles that leave no plan, and of which each is needed", async () => {
    let named = 0;
    await forEachRequest(50_000, ({ explainer, predict }, request, label) => {
      const { status, obstacles, irreducible } = explainer.recourse({ ...request, explain: ["obstacles"] });
      if (status !== "infeasible") return expect(obstacles).toBeUndefined();
      const under = (kept) => {
        const has = (rule, feature) => kept.some((one) => one.rule === rule && one.feature === feature);
        const constraints = Object.entries(request.constraints).map(([name, rules]) => [
          name,
          Object.fromEntries(Object.entries(rules).filter(([rule]) => has(rule, name))),
        ]);
        const links = request.links.filter(({ feature, atMost, raises }) =>
          kept.some(
            (one) =>
              one.rule === "link" && one.feature === feature && one.sentence.includes(atMost ?? raises),
          ),
        );
        const maxChanges = has("maxChanges") ? request.maxChanges : undefined;
        const beyond = Object.entries(BEYOND).map(([name, values]) => [
          name,
          [...GRID[name], ...(has("range", name) ? [] : values)],
        ]);
        const relaxed = { ...request, constraints: Object.fromEntries(constraints), links, maxChanges };
        return everyPlan(predict, relaxed, { ...GRID, ...Object.fromEntries(beyond) });
      };
      expect(irreducible, label).toBe(true);
      expect(under(obstacles), label).toEqual([]);
      for (const lifted of obstacles)
        expect(under(obstacles.filter((one) => one !== lifted)), label).not.toEqual([]);
      named += obstacles.length;
    });
    expect(named).toBeGreaterThan(WORLDS / 2);
  });
});
