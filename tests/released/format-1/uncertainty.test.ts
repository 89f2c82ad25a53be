// The bundles are real fits of version 1, cut down to a few refits or knots. Never make them again.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createApp } from "../../../functions/index.ts";
import { load } from "../../../src/index.ts";
import { elsewise } from "../../cli/command.ts";

const fixture = (name) => readFileSync(`tests/released/fixtures/format-1/uncertainty/${name}`);
const CASES = JSON.parse(fixture("cases.json").toString());
const nearly = (answer) =>
  JSON.parse(JSON.stringify(answer), (_, value) =>
    typeof value === "number" ? expect.closeTo(value, 9) : value,
  );

test.each(Object.keys(CASES))("the frozen bundle of %s answers as it did, over HTTP too", async (name) => {
  const { operation, request, answer } = CASES[name];
  const bundle = fixture(`${name}.bin`);
  expect((await load(bundle))[operation](request)).toEqual(nearly(answer));
  const init = { method: "POST", body: JSON.stringify(request) };
  const response = await createApp({ models: { own: bundle } }).request(
    `/v1/models/own/${operation}`,
    init,
    {},
  );
  expect(await response.json()).toEqual(nearly(answer));
});

test("the command line shows a column's distribution", () => {
  const { quantiles, shares } = CASES.distribution.answer;
  const flags = ["--quantile", "0.3", "--at-most", "0.1"];
  const { stdout } = elsewise([
    "distribution",
    "tests/released/fixtures/format-1/uncertainty/distribution.bin",
    ...flags,
  ]);
  expect(stdout).toMatch(new RegExp(`30% quantile +${Number(quantiles[0].estimate.toPrecision(4))} `));
  expect(stdout).toMatch(new RegExp(`Share at most 0.1 +${(100 * shares[0].estimate).toFixed(1)}%`));
});
