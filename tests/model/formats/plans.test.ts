// plans.json holds plans that the training library confirmed: see tests/fixtures/confirm_plans.py.
import { describe, expect, test } from "vitest";
import { expectOutputs, fixturesWith, modelsOf, open, readFixture, readJson } from "./fixtures.ts";

describe.each(fixturesWith("plans.json"))("%s", (fixture) => {
  const { features, plans, ...confirmed } = readJson(`${fixture}/plans.json`);
  const opened = open({ model: readFixture(modelsOf(fixture)[0]), features });

  test("the confirmed plans are predicted as the library predicted them", async () => {
    expectOutputs(await opened, confirmed);
  });

  test("today's plans cost no more", async () => {
    const explainer = await opened;
    for (const { request, cost } of plans) {
      const { counterfactuals, lowerBound } = explainer.recourse(request);
      expect(counterfactuals[0]?.cost, JSON.stringify(request)).toBeLessThanOrEqual(cost * (1 + 1e-6));
      expect(lowerBound).toBeLessThanOrEqual(cost * (1 + 1e-6));
    }
  });
});
