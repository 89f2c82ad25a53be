import { expect, test } from "vitest";
import { readOutcomeTable } from "../../src/capabilities/outcome/fit/table.ts";
import { readTable } from "../../src/table/read-table.ts";
import * as training from "../../src/train/index.ts";
import { toCsv, trial } from "./tables.ts";

const ROLES = { treatment: "x", outcome: "y" };
const run = (rows, options = {}) =>
  training.fit({ method: "quantile", data: toCsv(rows), ...ROLES, ...options });

function study(rows, declared = []) {
  const warnings = [];
  return {
    ...readOutcomeTable(readTable(toCsv(rows)), ROLES, declared, (message) => warnings.push(message)),
    warnings,
  };
}

test.each([
  ["a constant treatment", trial(60, () => ({ x: 1 })), {}, /"x" is 1 in every row/],
  ["a text outcome", trial(60, () => ({ y: "well" })), {}, /Line 2 .* the outcome must be a number/],
  ["a constant outcome", trial(60, () => ({ y: 3 })), {}, /"y" is 3 in every row/],
  ["too few rows", trial(49), {}, /at least 50 rows .* has 49/],
  ["too few whole rows", trial(60, (row) => (row < 20 ? { y: "" } : {})), {}, /has 40/],
  ["an arm of three", trial(60, (row) => ({ x: row < 3 ? "a" : "b" })), {}, /"a" in 3 of the rows/],
  [
    "a slip among numbers",
    trial(60, (row) => (row === 7 ? { z: "O.5" } : {})),
    {},
    /Line 9 .* a number is wanted/,
  ],
  ["a misspelt column", trial(60, () => ({ weight: 1 })), { outcome: "wieght" }, /Did you mean "weight"/],
  ["a column in two roles", trial(60), { covariates: ["z", "y"] }, /"y" is named twice/],
  ["a misspelt option", trial(60), { covariate: ["z"] }, /Did you mean "covariates"/],
  ["an unknown method", trial(60), { method: "magic" }, /one of "quantile"/],
  [
    "rules that it would ignore",
    trial(60),
    { features: { constraints: { z: { fixed: true } } } },
    /no use for "constraints"/,
  ],
  ["something else to add to", trial(60), { onto: new Uint8Array(99) }, /not a bundle/],
  ["a GPU that is not there", trial(60), { device: "gpu" }, /no GPU/],
])("refuses %s", async (_, rows, options, message) => {
  await expect(run(rows, options)).rejects.toMatchObject({
    name: "ElsewiseError",
    message: expect.stringMatching(message),
  });
});

test("counts the rows that it leaves out, and keeps those that lack only a covariate", () => {
  const gaps = [{ x: "" }, { y: "NA" }, { z: "" }, { z: -9 }, { z: "?" }];
  const { rows, flagged, spreads, warnings } = study(
    trial(60, (row) => gaps[row]),
    [{ name: "z", special: [-9] }],
  );
  expect(rows).toEqual({ used: 58, incomplete: 3, skipped: 2 });
  expect([...flagged]).toEqual([0, 0, 1]);
  expect(spreads[2]).toBeLessThan(0.5);
  expect(warnings).toEqual([
    expect.stringMatching(/Left out.* 2 of the 60/),
    expect.stringMatching(/Kept.* 3 of the 60/),
  ]);
});

test.each([
  [
    ["yes", "no"],
    ["no", "yes"],
  ],
  [
    [5, 0],
    [0, 5],
  ],
  [
    ["None", "drug", "Drug"],
    ["None", "drug"],
  ],
  [[1, 2, 3], undefined],
])("takes a treatment of %j to have the arms %j", (cells, arms) => {
  expect(study(trial(60, (row) => ({ x: cells[row % cells.length] }))).features[0].categories).toEqual(arms);
});

test("says what it does with labels, with many categories, and with ties", () => {
  const { features, warnings } = study(
    trial(300, (row) => ({ id: `p${row}`, town: `t${row % 70}`, ...(row % 3 === 0 && { y: 0 }) })),
  );
  expect(features.map(({ name }) => name)).toEqual(["x", "y", "z", "town"]);
  expect(features[3].open).toBe(true);
  expect(warnings).toEqual(
    [/"id" seems to label/, /"town" has over 64/, /"y" is 0 in over 20%/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test("keeps a wild value from setting a column's scale, and says so", () => {
  const { spreads, warnings } = study(trial(60, (row) => [{ y: 1e6 }, { z: -1e300 }][row]));
  expect([...spreads]).toEqual([1, expect.closeTo(1.25, 0), expect.closeTo(0.3, 1)]);
  expect(warnings).toEqual(
    [/"y" lies far outside .* in 1 of/, /"z" lies far/].map((text) => expect.stringMatching(text)),
  );
});

test("stops when it is told to", async () => {
  const controller = new AbortController();
  let heard = 0;
  const onProgress = () => {
    heard++;
    controller.abort(new Error("Enough."));
  };
  await expect(run(trial(60), { signal: controller.signal, onProgress })).rejects.toThrow("Enough.");
  expect(heard).toBe(1);
});
