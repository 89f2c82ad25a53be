import { describe, expect, it } from "vitest";
import { asPlan, everyPlan, product } from "./enumeration.ts";
import { createLinearWorld } from "./linear-world.ts";
import { explainerOf, forEachRequest } from "./other-worlds.ts";
import { GRID } from "./small-world.ts";

// A longer hunt: WORLDS=3000 npm run test:hunt -- local.test
const worlds = Number(process.env.WORLDS ?? 11);
const effort = 0.1;

describe.each(["network", "linear leaves"])("%s, against the enumeration of every plan", (kind) => {
  it.each(["single", "double"])(
    "finds valid plans, nearly always the cheapest, and claims no proof (%s)",
    async (precision) => {
      let [solvable, cheapest] = [0, 0];
      await forEachRequest({ kind, worlds, precision }, ({ explainer, predict }, request, label) => {
        const { status, lowerBound, counterfactuals } = explainer.recourse({ ...request, effort });
        expect([status, lowerBound], label).toEqual([counterfactuals.length > 0 ? "feasible" : "unknown", 0]);
        for (const { instance, cost } of counterfactuals)
          expect(asPlan(predict, request, instance).cost, label).toBeCloseTo(cost, 9);
        // A range that is one number is a needle, which only an exact search finds.
        const [least] = request.target.ranges?.some(([low, high]) => low === high)
          ? []
          : everyPlan(predict, request);
        if (least) solvable++;
        if (counterfactuals[0]?.cost < least?.cost + 1e-9) cheapest++;
      });
      expect(solvable).toBeGreaterThan(worlds);
      expect(cheapest / solvable).toBeGreaterThan(0.95);
    },
  );

  it("gives ranges in which every point is valid", async () => {
    let widened = 0;
    await forEachRequest({ kind, worlds, firstSeed: 10_000 }, ({ explainer, predict }, request, label) => {
      for (const plan of explainer.recourse({ ...request, effort, explain: ["ranges"] }).counterfactuals) {
        const box = plan.ranges.map(({ feature, categories, min, max }) => [
          feature,
          categories ?? GRID[feature].filter((value) => value >= min && value <= max),
        ]);
        for (const [feature, values] of box) expect(values, label).toContain(plan.instance[feature]);
        for (const point of product(Object.fromEntries(box)))
          expect(asPlan(predict, request, { ...plan.instance, ...point }), label).toBeDefined();
        if (box.some(([, values]) => values.length > 1)) widened++;
      }
    });
    expect(widened).toBeGreaterThan(worlds / 4);
  });
});

describe("a network of a real size", () => {
  it.each(["l1", "l2", "l0"])(
    "comes near the proved optimum of the linear model that it computes (%s)",
    async (norm) => {
      for (let seed = 0; seed < worlds / 4; seed++) {
        const world = await createLinearWorld(seed, { size: 25, classCount: 2 + (seed % 2), rulers: "some" });
        // relu(s) − relu(−s) is s.
        const [{ weights, biases }] = world.source.network.layers;
        const twice = (rows, negate) => [...rows, ...rows.map(negate)];
        const layers = [
          {
            weights: twice(weights, (row) => row.map((w) => -w)),
            biases: twice(biases, (b) => -b),
            activation: "relu",
          },
          {
            weights: biases.map((_, k) =>
              twice(
                biases.map((__, j) => Number(j === k)),
                (w) => -w,
              ),
            ),
            biases: biases.map(() => 0),
            activation: "identity",
          },
        ];
        const source = { ...world.source, network: { ...world.source.network, layers } };
        const { explainer } = await explainerOf(source, world.features, world.columns);
        const request = { ...world.drawRequest(), cost: { norm } };
        const [found, least] = [explainer, world.explainer].map(
          (one) => one.recourse(request).counterfactuals[0].cost,
        );
        expect(found / least, `seed ${seed}`).toBeLessThan(1.02);
      }
    },
  );

  it("gives the same answer whatever was asked before", async () => {
    const { explainer, drawRequest } = await createLinearWorld(1, { size: 20, hidden: [16] });
    const [request, other] = [drawRequest(), drawRequest()].map((one) => ({ ...one, count: 2, effort }));
    const first = explainer.recourse(request);
    explainer.recourse(other);
    expect(first.counterfactuals).toHaveLength(2);
    expect(explainer.recourse(request)).toEqual(first);
  });

  it("reaches a narrow range through features that have neither steps nor ends", async () => {
    const { source, features, columns, drawRequest } = await createLinearWorld(2, {
      size: 6,
      classCount: 1,
      rulers: "stepless",
      hidden: [16],
      categories: 0,
    });
    const unbounded = features.map(({ min, max, ...rest }) => rest);
    const { explainer } = await explainerOf(source, unbounded, columns);
    const { instance } = drawRequest();
    const { value } = explainer.predict({ instance: drawRequest().instance });
    const { counterfactuals } = explainer.recourse({ instance, target: { ranges: [[value, value + 1e-4]] } });
    expect(counterfactuals[0].prediction.value).toBeCloseTo(value, 3);
  });
});
