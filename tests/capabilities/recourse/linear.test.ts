import { describe, expect, it } from "vitest";
import { asPlan, boxOf, everyPlan, product } from "./enumeration.ts";
import { forEachRequest } from "./other-worlds.ts";
import { GRID } from "./small-world.ts";

// A longer hunt: WORLDS=3000 npm run test:hunt -- linear.test
const worlds = Number(process.env.WORLDS ?? 11);

describe.each(["linear", "scorecard"])("a %s model, against the enumeration of every plan", (kind) => {
  it("finds the cheapest plans, or proves that there is none", async () => {
    const statuses = new Set();
    await forEachRequest({ kind, worlds }, ({ explainer, predict }, request, label) => {
      const { status, lowerBound, counterfactuals } = explainer.recourse(request);
      let open = everyPlan(predict, request);
      expect(status, label).toBe(open.length > 0 ? "optimal" : "infeasible");
      expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual(open[0]?.cost ?? Infinity);
      for (const given of counterfactuals) {
        const plan = asPlan(predict, request, given.instance);
        expect(open, label).toContainEqual(plan);
        expect(given.cost, label).toBeCloseTo(open[0].cost, 9);
        open = open.filter(({ changed }) => !plan.changed.every((name) => changed.includes(name)));
      }
      if (counterfactuals.length !== (request.count ?? 1)) expect(open, label).toEqual([]);
      statuses.add(status);
    });
    expect(statuses).toEqual(new Set(["optimal", "infeasible"]));
  });

  it("keeps its plans valid and its bound true on any budget", async () => {
    const statuses = new Set();
    await forEachRequest({ kind, worlds, firstSeed: 10_000 }, ({ explainer, predict }, request, label) => {
      const least = everyPlan(predict, request)[0]?.cost ?? Infinity;
      for (const effort of [1e-6, 1.5e-4, 2e-4, 3e-4, 1e-3]) {
        const { status, lowerBound, counterfactuals } = explainer.recourse({ ...request, effort });
        const costs = counterfactuals.map(({ instance }) => asPlan(predict, request, instance).cost);
        expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual(least);
        if (status === "optimal") expect(costs[0], label).toBeCloseTo(least, 9);
        statuses.add(status);
      }
    });
    expect(statuses).toEqual(new Set(["optimal", "feasible", "infeasible", "unknown"]));
  });

  it("in floats, passes over no plan but those on the very edge of the target", async () => {
    const inset = ({ ranges, minProbability, ...rest }) =>
      ranges
        ? {
            ranges: ranges.map(([low, high]) => [
              low === null ? null : low + 1e-3,
              high === null ? null : high - 1e-3,
            ]),
          }
        : { ...rest, ...(minProbability && { minProbability: minProbability + 1e-4 }) };
    await forEachRequest(
      { kind, worlds, firstSeed: 20_000, precision: "single" },
      ({ explainer, predict }, request, label) => {
        const { status, counterfactuals } = explainer.recourse(request);
        const plans = everyPlan(predict, request);
        const isClear = ({ point }) => {
          const { scores } = predict(point);
          const isTied =
            new Set([0, 0.5, ...scores].map((score) => score.toFixed(3))).size < scores.length + 2;
          return !isTied && asPlan(predict, { ...request, target: inset(request.target) }, point);
        };
        expect(status, label).toBe(plans.length > 0 ? "optimal" : "infeasible");
        if (plans.length === 0) return;
        expect(asPlan(predict, request, counterfactuals[0].instance), label).toBeDefined();
        expect(counterfactuals[0].cost, label).toBeLessThanOrEqual(
          (plans.find(isClear)?.cost ?? Infinity) + 1e-9,
        );
      },
    );
  });

  it("asks for no change that could be undone or, at the same cost, shortened", async () => {
    await forEachRequest({ kind, worlds, firstSeed: 30_000 }, ({ explainer, predict }, drawn, label) => {
      const request = { ...drawn, links: [], count: 1 };
      const [plan] = explainer.recourse(request).counterfactuals;
      for (const { feature, from, to } of plan?.changes ?? []) {
        const between = GRID[feature].filter((value) => (value - from) * (to - value) > 0);
        for (const value of [from, ...between])
          expect(asPlan(predict, request, { ...plan.instance, [feature]: value }), label).toBeUndefined();
      }
    });
  });

  it("gives ranges in which every point is valid, and none of which could be wider", async () => {
    let widened = 0;
    await forEachRequest(
      { kind, worlds, firstSeed: 40_000 },
      ({ explainer, predict, isConvex }, request, label) => {
        for (const plan of explainer.recourse({ ...request, explain: ["ranges"] }).counterfactuals) {
          const box = boxOf(plan);
          const isValid = (choices) =>
            product(choices).every((point) => asPlan(predict, request, { ...plan.instance, ...point }));
          expect(isValid(box), label).toBe(true);
          for (const { feature, from, to } of plan.changes) {
            expect(box[feature], label).toContain(to);
            if (box[feature].length > 1) widened++;
            if (request.links.length > 0 || !isConvex) continue;
            for (const value of GRID[feature].filter((one) => one !== from && !box[feature].includes(one)))
              expect(isValid({ ...box, [feature]: [value] }), `${feature} ${value} in ${label}`).toBe(false);
          }
        }
      },
    );
    expect(widened).toBeGreaterThan(worlds);
  });
});

it("names the obstacles to a linear model's target, and shows that each is needed", async () => {
  let named = 0;
  await forEachRequest(
    { kind: "linear", worlds, firstSeed: 50_000 },
    ({ explainer, isConvex }, drawn, label) => {
      const request = { ...drawn, links: [], explain: ["obstacles"] };
      const { status, obstacles, irreducible } = explainer.recourse(request);
      // That no sum of endless steps lands in a closed range may be true, and yet have no proof.
      if (status !== "infeasible" || !isConvex || request.target.ranges?.[0][1]) return;
      expect(irreducible, label).toBe(true);
      named += obstacles.length;
    },
  );
  expect(named).toBeGreaterThan(worlds / 2);
});
