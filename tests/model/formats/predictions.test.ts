import { readFileSync } from "node:fs";
import { describe, test } from "vitest";
import { expectOutputs, fixturesWith, modelsOf, open, readFixture, readJson } from "./fixtures.ts";

describe("predictions equal the training library's", () => {
  for (const fixture of fixturesWith("cases.json")) {
    test.each(modelsOf(fixture))("%s", async (path) => {
      const cases = readJson(`${fixture}/cases.json`);
      expectOutputs(await open({ model: readFixture(path), features: cases.features }), cases);
    });
  }

  test("the example, in its table's own columns", async () => {
    const [model, data] = ["model.json", "data.csv"].map((name) => readFileSync(`examples/credit/${name}`));
    expectOutputs(await open({ model, data, label: "Risk" }), readJson("credit-cases.json"));
  });
});
