import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import { elsewise, expectRefusal, folder, readCsv } from "../../cli/command.ts";
import { toCsv } from "../../fit/tables.ts";
import { table, twoClasses } from "./support.ts";

test("the command line fits, and answers for a request and for rows", async () => {
  const instance = { a: -1, b: 6 };
  const at = folder({
    "data.csv": toCsv(table(200, twoClasses)),
    "one.json": JSON.stringify({ instance }),
    "rows.csv": toCsv([instance]),
  });
  const bundle = at("fit.bin");
  const { stdout } = elsewise([
    "fit",
    "predictive-clt",
    "--data",
    at("data.csv"),
    "--label",
    "y",
    "--out",
    bundle,
  ]);
  expect(stdout).toMatch(/Uncertainty +predictive-clt, 1,000 refits from 200 rows/);

  const flags = ["--class", "1", "--level", "0.9", "--along", "a", "--value", "-2", "--value", "0.50"];
  const { uncertainty } = await load(readFileSync(bundle));
  const { interval, band } = uncertainty({ instance, class: "1", level: 0.9, along: "a", values: [-2, 0.5] });
  const text = elsewise(["uncertainty", bundle, "--request", at("one.json"), ...flags]).stdout;
  expect(text).toContain(`a 90% interval of ${(100 * interval[0]).toFixed(1)}% to`);
  expect(text).toMatch(/\n {2}a 0.5 +[\d.]+%/);
  elsewise(["uncertainty", bundle, "--rows", at("rows.csv"), "--out", at("out.csv"), ...flags]);
  expect(readCsv(at("out.csv"))).toMatchObject([
    { of: "probability of 1", at: null, low: expect.closeTo(interval[0], 9) },
    ...band.map(({ simultaneous }) => ({ "simultaneous high": expect.closeTo(simultaneous[1], 9) })),
  ]);

  const plan = elsewise([
    "recourse",
    bundle,
    "--request",
    at("one.json"),
    "--class",
    "1",
    "--min-refit-share",
    "0.95",
  ]);
  expect(plan.stdout).toMatch(/It holds in 95\.\d% of plausible refits/);
  expectRefusal(elsewise(["distribution", bundle]), /a column in place of a label/);
});
