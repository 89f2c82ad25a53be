import { expect, it } from "vitest";
import { plannerOf } from "../../../src/capabilities/recourse/index.ts";
import { openEngine } from "../../../src/library/bundles.ts";
import { asPlan, everyPlan, meets } from "./enumeration.ts";
import { createWorld } from "./small-world.ts";

it("keeps a demand that is only a test, with true statuses and bounds, and mostly at the least cost", async () => {
  const tally = { possible: 0, found: 0, cheapest: 0, unproved: 0 };
  for (let seed = 0; seed < 11; seed++) {
    const { bytes, table, predict, drawRequest } = await createWorld(seed);
    const engine = await openEngine(bytes);
    const [planner, codec] = [plannerOf(engine), engine.codec];
    const encode = (instance) => {
      const row = new Float64Array(5);
      codec.encode(Object.values(instance), row, "row");
      return row;
    };
    // Two islands, which no cut could describe.
    const margin = ([age, , years, degree]) => Math.abs((age || 0) + years - 5) - 2 - Number(degree === 2);
    const anchors = table.map(encode).filter((row) => margin(row) >= 0);
    const demand = {
      sentence: "Keep off the middle",
      bindsInstance: false,
      steps: 10,
      margin,
      anchors: () => anchors,
    };
    const addOn = { fields: (row) => ({ margin: margin(row) }), demand };
    for (let i = 0; i < 10; i++) {
      const request = { ...drawRequest(), explain: ["ranges", "obstacles"] };
      const label = `seed ${seed}: ${JSON.stringify(request)}`;
      const { status, lowerBound, counterfactuals } = planner.recourse(request, [addOn]);
      expect(status === "already-met", label).toBe(meets(predict(request.instance), request.target));
      if (status === "already-met") continue;
      const plans = everyPlan(predict, request).filter(({ point }) => margin(encode(point)) >= 0);
      const least = plans[0]?.cost ?? Infinity;
      expect(lowerBound ?? Infinity, label).toBeLessThanOrEqual(least);
      for (const plan of counterfactuals) {
        expect(plans, label).toContainEqual(asPlan(predict, request, plan.instance));
        expect(plan.margin, label).toBe(margin(encode(plan.instance)));
      }
      if (status === "optimal") expect(counterfactuals[0].cost, label).toBeCloseTo(least, 9);
      tally.possible += Number(plans.length > 0);
      tally.found += Number(counterfactuals.length > 0);
      tally.cheapest += Number(counterfactuals[0]?.cost < least + 1e-9);
      tally.unproved += Number(status === "feasible");
    }
  }
  expect(tally.unproved).toBeGreaterThan(10);
  expect(tally.found).toBeGreaterThan(0.95 * tally.possible);
  expect(tally.cheapest).toBeGreaterThan(0.8 * tally.possible);
}, 60_000);
