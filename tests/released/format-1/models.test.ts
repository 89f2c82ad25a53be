// These files are the bundles of tests/bundle/samples.ts as version 1 wrote them, and are never made again. Their scores are
// CatBoost's own, or those of tests/model/evaluate.ts.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";

const read = (name) => readFileSync(`tests/released/fixtures/format-1/${name}`);
const CASES = JSON.parse(read("cases.json").toString());

test.each(Object.keys(CASES))("%s still loads, and scores as it did", async (name) => {
  const { rows, scores } = CASES[name];
  const { predict } = await load(read(name));
  const found = rows.flatMap((instance) => predict({ instance }).scores);
  expect(found).toEqual(scores.flat().map((score) => expect.closeTo(score, 12)));
});

test("its live regions and its rules still serve recourse", async () => {
  const { describe, predict, recourse } = await load(read("1-forest.bin"));
  expect(describe()).toMatchObject({
    constraints: { count: { direction: "increase" } },
    regions: { count: 20 },
  });
  const plans = CASES["1-forest.bin"].rows.flatMap(
    (instance) => recourse({ instance, target: { class: "good" }, search: "live" }).counterfactuals,
  );
  expect(plans.length).toBeGreaterThan(0);
  for (const { instance } of plans) expect(predict({ instance }).class).toBe("good");
});
