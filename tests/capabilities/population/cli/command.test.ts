import { existsSync, readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { load } from "../../../../src/index.ts";
import { BUNDLE, elsewise, expectRefusal, folder, instances, onRows, readCsv } from "../../../cli/command.ts";
import { refusalOf } from "../../../cli/refusal.ts";

const explainer = await load(readFileSync(BUNDLE));
const table = Papa.unparse(instances.map((row, at) => ({ id: `=id${at}`, ...row })));
const run = (flags, ...more) => onRows("population", table, ...flags.split(" "), ...more);
const refusal = (flags, ...more) =>
  refusalOf(["population", BUNDLE, "--rows", folder({ rows: table })("rows"), ...flags.split(" "), ...more]);

describe("flags state the library's request", () => {
  const answerTo = (request) => explainer.population({ rows: instances, ...request });

  test.each([
    [
      "--rate 1 --cutoff 0.6 --max-rows 3 --max-changes 1 --max-cost 2 --fix Savings",
      {
        target: { rate: 1, cutoff: 0.6 },
        maxRows: 3,
        maxChanges: 1,
        maxCost: 2,
        constraints: { Savings: { fixed: true } },
      },
    ],
    [
      "--shift -0.1 --balance 0.7 --input-limit 9 --output-limit 1 --level 0.5 --seed 3 --effort 0.5",
      {
        target: { shift: -0.1 },
        balance: 0.7,
        limits: { input: 9, output: 1, level: 0.5 },
        seed: 3,
        effort: 0.5,
      },
    ],
  ])("%s", (flags, request) => {
    const wanted = answerTo({ ...request, target: { class: "good", ...request.target } });
    expect(JSON.parse(run(`--class good --json ${flags}`).stdout)).toEqual(wanted);
  });

  test("a file of outputs replaces the request's rate, and the rest of the request stays", () => {
    const request = { rows: instances, target: { class: "good", rate: 1, cutoff: 0.9 }, maxRows: 2 };
    const path = folder({ "request.json": JSON.stringify(request), "want.csv": "n,p\n1,0.9\n2,0.8" });
    const flags = [
      "--request",
      path("request.json"),
      "--outputs",
      path("want.csv"),
      "--column",
      "p",
      "--json",
    ];
    const wanted = answerTo({ target: { class: "good", outputs: [0.9, 0.8] }, maxRows: 2 });
    expect(JSON.parse(elsewise(["population", BUNDLE, ...flags]).stdout)).toEqual(wanted);
  });
});

test("the CSV has the rows that change, and the model approves each", () => {
  const out = folder()("changes.csv");
  const { stdout } = run("--class good --rate 1 --keep id --out", out);
  const records = readCsv(out);
  expect(records).toHaveLength(
    instances.filter((instance) => explainer.predict({ instance }).class === "bad").length,
  );
  expect(stdout).toMatch(new RegExp(`${records.length} of 20 rows change.\nRate met`));
  for (const record of records) {
    const before = instances[record.line - 2];
    const after = Object.entries(before).map(([name, value]) => [name, record[`new ${name}`] ?? value]);
    const { probabilities } = explainer.predict({ instance: Object.fromEntries(after) });
    expect(record).toMatchObject({ id: `'=id${record.line - 2}`, "output after": probabilities.good });
    expect(probabilities.good).toBeGreaterThan(0.5);
  }
});

test.each([
  ["--rate 1 --max-rows 0", /No row changes.\nRate not met/],
  ["--shift 0.2 --input-limit 0 --output-limit 0", /Uncertified: .*over 0/],
  ["--shift 0.1 --input-limit 1 --output-limit 1", /Certified: .*within 1/],
])("%s: a person is told whether it holds", (flags, verdict) => {
  expect(run(`--class good ${flags}`)).toMatchObject({ status: 0, stdout: expect.stringMatching(verdict) });
});

test.each([
  ["--class good", /There is no target/],
  ["--rate 0.8", /Give --class as one of "bad", "good"/],
  ["--class good --rate 80", /--rate must be at most 1/],
  ["--class good --shift 10", /--shift is 10, but the model's outputs lie from 0 to 1/],
  ["--class good --shift 0.1 --input-limit 1", /--output-limit is required/],
  ["--class good --rate 1 --fix Saving", /Did you mean "Savings"/],
  ["--class good --rate 1 --column p", /Give it with --outputs/],
  ["--class good --rate 1 --keep id --json", /--keep/],
])("%s is refused", async (flags, cause) => {
  expect(await refusal(flags)).toMatch(cause);
});

test.each([
  ["p\n", /--outputs has no rows/],
  ["p,q\n0.5,0.5", /Name one with --column/],
  ["p\n0.5\ninf", /Line 3 of the table of --outputs has "inf"/],
  ["p\n0.5\n70", /line 3 of --outputs: the output is 70, but/],
])("the outputs %j are refused", async (content, cause) => {
  expect(await refusal("--class good --outputs", folder({ "want.csv": content })("want.csv"))).toMatch(cause);
});

test("a bad row is named by its line, and nothing is written", () => {
  const report = folder()("report.html");
  const rows = Papa.unparse(instances.with(2, { ...instances[2], Age: "old" }));
  expectRefusal(
    onRows("population", rows, "--class", "good", "--rate", "1", "--report", report),
    /line 4 of --rows: .*Age/,
  );
  expect(existsSync(report)).toBe(false);
});

test("--report writes a page with every row that changes", () => {
  const report = folder()("report.html");
  const { plans } = JSON.parse(run("--class good --shift 0.2 --keep id --json --report", report).stdout);
  const named = readFileSync(report, "utf8").match(/(?<=<td>=id)\d+/g);
  expect(named.map(Number).sort((a, b) => a - b)).toEqual(plans.map(({ row }) => row));
});
