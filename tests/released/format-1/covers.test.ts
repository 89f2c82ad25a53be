import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readContainer, writeContainer } from "../../../src/bundle/container.ts";
import { load } from "../../../src/index.ts";
import { near } from "../../capabilities/attribution/games.ts";
import { readJson } from "../../model/formats/fixtures.ts";

// The file is xgboost/3.4-categories as version 1 packed it, and is never made again.
describe("a released bundle with covers", () => {
  const bytes = readFileSync("tests/released/fixtures/format-1/1-covers.bin");

  test("still gives XGBoost's values", async () => {
    const [instance] = readJson("xgboost/3.4-categories/cases.json").rows;
    const [[wanted]] = readJson("xgboost/3.4-categories/shap.json");
    const { base, contributions } = (await load(bytes)).attribute({ instance });
    expect([...contributions.map(({ value }) => value), base]).toEqual(near(wanted, 5));
  });

  test.each([
    ["short", (covers) => covers.slice(1)],
    ["negative", (covers) => covers.with(0, -1)],
    ["not numbers", (covers) => covers.with(0, Number.NaN)],
  ])("is refused if they are %s", async (_, spoil) => {
    const sections = await readContainer(bytes);
    sections.set("covers.leaves", spoil(sections.get("covers.leaves")));
    await expect(load(await writeContainer(sections))).rejects.toThrow(/covers do not fit/);
  });
});
