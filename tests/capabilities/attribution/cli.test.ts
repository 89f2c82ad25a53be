import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import {
  BUNDLE,
  elsewise,
  example,
  expectRefusal,
  folder,
  instances,
  jsonLines,
  onRows,
  readCsv,
  request,
} from "../../cli/command.ts";

const { attribute } = await load(readFileSync(BUNDLE));
const { instance } = request;
const ask = (...flags) =>
  elsewise(["attribute", BUNDLE, "--request", "-", ...flags], { input: JSON.stringify({ instance }) });
const table = readFileSync(example("data.csv"), "utf8").split("\n").slice(0, 4).join("\n");

test("a person gets the reasons, and every feature's share", () => {
  const { stdout } = ask();
  const { reasons, contributions } = attribute({ instance });
  expect(stdout).toContain(`1. ${reasons[0].sentence}\n`);
  for (const { feature } of contributions) expect(stdout).toMatch(new RegExp(`^  ${feature} +[+-]?\\d`, "m"));
  expect(ask("--method", "comprehensiveness").stdout).toMatch(
    /says good in place of bad\n.*Proved the best of 455 sets/s,
  );
});

test("flags give the fields of the request", () => {
  const path = folder({ "baseline.json": JSON.stringify(instances[0]) });
  const fields = { method: "sufficiency", size: 6, search: "random", effort: 0.01, seed: 3 };
  const flags = Object.entries(fields).flatMap(([name, value]) => [`--${name}`, String(value)]);
  expect(jsonLines(ask(...flags, "--baseline", path("baseline.json"), "--json").stdout)).toEqual([
    attribute({ instance, baseline: instances[0], ...fields }),
  ]);
  expectRefusal(ask("--class", "god"), /Did you mean "good"/);
});

test("each method has its own columns in a CSV file", () => {
  const path = folder();
  onRows("attribute", table, "--class", "bad", "--out", path("shares.csv"));
  const { base, contributions } = attribute({ instance: instances[1], class: "bad" });
  expect(readCsv(path("shares.csv"))[1]).toMatchObject({
    line: 3,
    class: "bad",
    base,
    "share of Age": contributions[0].value,
  });

  onRows("attribute", table, "--method", "sufficiency", "--out", path("sets.csv"));
  const { features, score } = attribute({ instance: instances[2], method: "sufficiency" });
  expect(readCsv(path("sets.csv"))[2]).toMatchObject({
    features: features.join("; "),
    score,
    status: "optimal",
  });
});
