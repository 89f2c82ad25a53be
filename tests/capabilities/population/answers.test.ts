// What a person states and reads: targets, plans, sums, and the errors of a wrong request.
import { describe, expect, test } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { createApp } from "../../../functions/app.ts";
import { explainerOf } from "../recourse/other-worlds.ts";
import { openCredit } from "./reference.ts";

const FEATURES = [
  { name: "Income", type: "number", scale: 1000 },
  { name: "Housing", type: "category", categories: ["own", "rent"] },
];
const leaf = (value) => ({ kind: "leaf", values: [value] });
const stump = (input, atMost, left, right) => ({
  output: 0,
  root: { kind: "threshold", input, atMost, missingLeft: true, left: leaf(left), right: leaf(right) },
});

/** An income over 2,000 scores 1, and so does owning. */
async function open(link) {
  const trees = [stump(0, 2000, 0, 1), stump(1, 0.5, 1, 0)];
  const inputs = FEATURES.map(({ name }) => ({ name }));
  const source = { inputs, link, precision: "double", start: [0], scale: 1, offset: [0], trees };
  const bindings = [{ feature: 0 }, { feature: 1, levels: [0, 1, Number.NaN, Number.NaN] }];
  return (await explainerOf(source, FEATURES, bindings)).explainer;
}

const [regressor, classifier, counter] = await Promise.all(
  [Link.Identity, Link.Logistic, Link.Exp].map(open),
);
const rows = [
  [1900, "rent"],
  [null, "Rent"],
  [1500, "rent"],
  [5000, "own"],
];

describe("an answer", () => {
  const answer = regressor.population({ rows, target: { rate: 1, cutoff: 1 } });

  test("says who changes and how, in short decimals just past the threshold", () => {
    expect(
      answer.plans.map(({ row, sentence }) => [row, sentence.replace(/2000\.0+\d\d?$/, "2000+")]),
    ).toEqual([
      [0, "Raise Income from 1900 to 2000+"],
      [1, "Change Housing from rent to own"],
      [2, "Raise Income from 1500 to 2000+"],
    ]);
    expect(answer.costs).toEqual([0.1, 1, 0.5, 0].map((cost) => expect.closeTo(cost, 6)));
    expect(answer.rows[1]).toEqual({ Income: null, Housing: "own" });
    expect(answer.rate).toEqual({ before: 0.25, after: 1 });
  });

  test("sums the changes up by feature", () => {
    expect(answer.byFeature).toEqual([
      { feature: "Income", rows: 2, raised: 2, meanChange: expect.closeTo(300, 3) },
      { feature: "Housing", rows: 1, switches: [{ from: "rent", to: "own", rows: 1 }] },
    ]);
  });

  test("falls short of a rate that the caps do not allow, and says so", () => {
    const ask = (caps) => regressor.population({ rows, target: { rate: 1, cutoff: 1 }, ...caps }).rate.after;
    expect([{ maxCost: 0.6 }, { maxRows: 1 }, { maxChanges: 0 }].map(ask)).toEqual([0.75, 0.5, 0.25]);
  });
});

describe("a target", () => {
  const sampleOf = (explainer, target) => explainer.population({ rows, target }).outputs.target;

  test("is a sample, a shift or a rate", () => {
    expect(sampleOf(regressor, { outputs: [3, -1] })).toEqual([-1, 3]);
    expect(sampleOf(regressor, { shift: -0.5 })).toEqual([-0.5, -0.5, -0.5, 1.5]);
    expect(sampleOf(classifier, { class: "class 1", shift: 0.25 })).toEqual([0.75, 0.75, 0.75, 1]);
    expect(sampleOf(regressor, { rate: 0.6, cutoff: 1 })).toEqual([0, 1, 1, 2]);
  });

  test("counts a probability of one half as refused, and leaves a rate alone that is met", () => {
    const { rate, plans } = classifier.population({ rows, target: { class: "class 1", rate: 0.1 } });
    expect([rate, plans]).toEqual([{ before: 0.25, after: 0.25 }, []]);
  });
});

const good = { class: "class 1" };

test.each([
  ["rows", regressor, { rows: [] }, "at least 1"],
  ["rows.1", regressor, { rows: [rows[0], [1]] }, "has 1 values"],
  ["rows.0.Housing", regressor, { rows: [{ Income: 1 }] }, "lacks"],
  ["rows.0.Income", regressor, { rows: [[Number.NaN, "own"]] }, "finite"],
  ["rows.0.Income", regressor, { rows: [[1e200, "own"]] }, "too large"],
  ["target.outputs", regressor, { target: { outputs: [] } }, "at least 1"],
  ["target.outputs.1", regressor, { target: { outputs: [1, Infinity] } }, "finite"],
  ["target.outputs.0", regressor, { target: { outputs: [1e200] } }, "units"],
  ["target.outputs.1", classifier, { target: { ...good, outputs: [0.5, 80] } }, "from 0 to 1"],
  ["target.outputs.0", counter, { target: { outputs: [-1] } }, "from 0"],
  ["target.shift", classifier, { target: { ...good, shift: 10 } }, "from 0 to 1"],
  ["target.rate", classifier, { target: { ...good, rate: 60 } }, "at most 1"],
  ["target.cutoff", classifier, { target: { ...good, rate: 0.5, cutoff: 70 } }, "from 0 to 1"],
  ["target.cutoff", regressor, { target: { rate: 0.5 } }, "needs"],
  ["target.cutoff", regressor, { target: { shift: 1, cutoff: 1 } }, "only with"],
  ["target.outputs", regressor, { target: {} }, "has none"],
  ["target.rate", regressor, { target: { shift: 1, rate: 1 } }, "one of"],
  ["target.class", classifier, {}, '"class 0", "class 1"'],
  ["target.class", regressor, { target: { ...good, shift: 1 } }, "no class"],
  ["balance", classifier, { target: { ...good, rate: 1 }, balance: 0.5 }, "maxRows"],
  ["limits.output", regressor, { limits: { input: 1 } }, "required"],
  ["constraints.Incom", regressor, { constraints: { Incom: { fixed: true } } }, '"Income"'],
  ["links.0.atMost", regressor, { links: [{ feature: "Income", atMost: "Housing" }] }, "only numbers"],
])("a wrong %s is an error that names it (%#)", (field, explainer, fields, words) => {
  expect(() => explainer.population({ rows, target: { shift: 1 }, ...fields })).toThrow(
    expect.objectContaining({ name: "ElsewiseError", field, message: expect.stringContaining(words) }),
  );
});

test("the service answers as the library does, and sends on what is too heavy", async () => {
  const { bundle, explainer, rows: table } = await openCredit();
  const app = createApp({ models: { credit: bundle } });
  const request = { rows: table.slice(0, 30), target: { class: "good", shift: 0.1 } };
  const post = (json) =>
    app.request("/v1/models/credit/population", { method: "POST", body: JSON.stringify(json) }, {});
  expect(await (await post(request)).json()).toEqual(explainer.population(request));
  expect(await (await post({ ...request, effort: 1000 })).json()).toMatchObject({
    status: 422,
    code: "limit-exceeded",
    detail: expect.stringContaining("elsewise population"),
  });
});
