// What a person reads: sentences, values, ranges, obstacles, and the errors of a wrong request.

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import * as library from "../../../src/index.ts";
import { encodeBundle } from "../../../src/library/bundles.ts";
import { compileModel } from "../../../src/model/compile.ts";

const { load, pack } = library;

const FEATURES = [
  { name: "Duration", type: "integer", min: 6, max: 72, scale: 12 },
  { name: "Rate", type: "number", min: 0, max: 1, step: 0.1, scale: 1 },
  { name: "Income", type: "number", scale: 1000 },
  { name: "Degree", type: "category", categories: ["none", "school", "college"], ordered: true },
  { name: "Housing", type: "category", categories: ["own", "rent"] },
];
const instance = { Duration: 24, Rate: 0, Income: 1500, Degree: "none", Housing: "rent" };
const target = { class: "good" };

/** Any one of four changes brings approval. */
async function open(rules = {}) {
  const leaf = (value) => ({ kind: "leaf", values: [value] });
  const stump = (input, atMost, left, right) => ({
    output: 0,
    root: { kind: "threshold", input, atMost, missingLeft: left === 0, left: leaf(left), right: leaf(right) },
  });
  const trees = [stump(0, 18.5, 2, 0), stump(1, 0.25, 0, 2), stump(2, 2345.678, 0, 2), stump(3, 0.5, 0, 2)];
  const source = {
    format: "",
    kind: "",
    link: Link.Logistic,
    precision: "double",
    start: [-1],
    scale: 1,
    offset: [0],
  };
  const bindings = FEATURES.map(({ categories }, feature) => ({
    feature,
    levels: categories && [...categories.keys(), Number.NaN, Number.NaN],
  }));
  const model = compileModel({ ...source, inputs: FEATURES, trees }, FEATURES, bindings);
  return load(
    await encodeBundle({ features: FEATURES, classes: ["bad", "good"], constraints: {}, model, ...rules }),
  );
}

const explainer = await open();
const fixed = (...names) => Object.fromEntries(names.map((name) => [name, { fixed: true }]));

describe("a plan", () => {
  it("has values that a person can act on, with their ranges in words", () => {
    const { status, counterfactuals } = explainer.recourse({
      instance,
      target,
      count: 9,
      explain: ["ranges"],
    });
    expect(status).toBe("optimal");
    expect(counterfactuals.map(({ sentence, ranges }) => [sentence, ranges[0].sentence])).toEqual([
      ["Raise Rate from 0 to 0.3", "Rate 0.3 or more"],
      ["Lower Duration from 24 to 18", "Duration 18 or less"],
      ["Raise Income from 1500 to 2345.6781", "Income 2345.6781 or more"],
      ["Change Degree from none to school", "Degree school or college"],
    ]);
    expect(counterfactuals[1].ranges[0]).toMatchObject({ feature: "Duration", min: 6, max: 18 });
    expect(counterfactuals[2].ranges[0]).toMatchObject({ min: 2345.6781, max: null });
  });

  it("has a range that ends where a constraint does", () => {
    const constraints = { ...fixed("Rate"), Duration: { maxDecrease: 12 } };
    const [plan] = explainer.recourse({ instance, target, constraints, explain: ["ranges"] }).counterfactuals;
    expect(plan.ranges[0].sentence).toBe("Duration from 12 to 18");
  });

  it("keeps the bundle's links, also in a feature without a step", async () => {
    const linked = await open({ links: [{ feature: "Degree", raises: "Income", by: 100.5 }] });
    const constraints = { ...fixed("Rate", "Duration"), Income: { max: 2000 } };
    const { status, counterfactuals } = linked.recourse({ instance, target, constraints });
    expect(linked.describe().links).toEqual([{ feature: "Degree", raises: "Income", by: 100.5 }]);
    expect(status).toBe("optimal");
    expect(counterfactuals[0].sentence).toBe(
      "Raise Income from 1500 to 1600.5 and change Degree from none to school",
    );
  });

  it("takes a category in another case or with other spaces", () => {
    const answer = explainer.recourse({ instance: { ...instance, Degree: "\u00a0College\u200b" }, target });
    expect(answer.status).toBe("already-met");
  });

  it("words a category as its list does", () => {
    const [plan] = explainer.recourse({
      instance: { ...instance, Degree: "NONE" },
      target,
      constraints: fixed("Rate", "Duration", "Income"),
    }).counterfactuals;
    expect(plan.sentence).toBe("Change Degree from none to school");
    expect(plan.changes).toEqual([{ feature: "Degree", from: "NONE", to: "school" }]);
  });

  it("is not given for an instance that needs none", () => {
    const answer = explainer.recourse({ instance, target: { class: "bad" } });
    expect(answer).toMatchObject({ status: "already-met", lowerBound: 0, counterfactuals: [] });
  });

  it("does not depend on what was asked before", async () => {
    const read = (file) => readFileSync(`examples/credit/${file}`);
    const bundle = await pack({ model: read("model.json"), data: read("data.csv"), label: "Risk" });
    const asked = JSON.parse(read("request.json"));
    const requests = [0.7, 0.95, 0.98].flatMap((minProbability) =>
      [0.002, 0.02].map((effort) => ({ ...asked, target: { ...target, minProbability }, effort, count: 2 })),
    );
    const used = await load(bundle);
    for (const request of [...requests, ...requests.toReversed()]) {
      expect(used.recourse(request)).toEqual((await load(bundle)).recourse(request));
    }
  });
});

describe("obstacles", () => {
  it("are the rules in the way, and no others, with where they come from", async () => {
    const packed = await open({ constraints: { ...fixed("Housing"), Degree: { direction: "decrease" } } });
    const constraints = {
      Duration: { min: 20, max: 40 },
      Rate: { maxIncrease: 0.2 },
      Income: { fixed: true },
    };
    const answer = packed.recourse({ instance, target, constraints, maxChanges: 3, explain: ["obstacles"] });
    expect(answer).toMatchObject({ status: "infeasible", lowerBound: null, irreducible: true });
    expect(answer.obstacles).toEqual([
      { rule: "direction", feature: "Degree", source: "bundle", sentence: "Degree may only fall" },
      { rule: "min", feature: "Duration", source: "request", sentence: "Duration may not go below 20" },
      { rule: "maxIncrease", feature: "Rate", source: "request", sentence: "Rate may rise by at most 0.2" },
      { rule: "fixed", feature: "Income", source: "request", sentence: "Income is fixed" },
    ]);
  });

  it("are none where the model cannot meet the target at all", () => {
    const answer = explainer.recourse({
      instance,
      target: { ...target, minProbability: 0.9999 },
      explain: ["obstacles"],
    });
    expect(answer).toMatchObject({ status: "infeasible", obstacles: [], irreducible: true });
  });
});

describe("a wrong request", () => {
  it.each([
    [{ instance: { ...instance, Duraton: 1 } }, "unknown-feature", /Did you mean "Duration"/],
    [
      { instance: { ...instance, Duration: "long" } },
      "invalid-request",
      /"Duration" must be a finite number/,
    ],
    [{ instance: { ...instance, Housing: "rnt" } }, "unknown-category", /Did you mean "rent"/],
    [{ target: { class: "god" } }, "unknown-class", /Did you mean "good"/],
    [{ target: { ranges: [[0, 1]] } }, "invalid-request", /is a classifier/],
    [{ constraints: { Duration: { min: 9, max: 3 } } }, "invalid-request", /min 9 above max 3/],
    [{ constraints: { Housing: { direction: "increase" } } }, "invalid-request", /category with no order/],
    [{ cost: { weights: { Housing: { increase: 2 } } } }, "invalid-request", /neither rises nor falls/],
    [{ cost: { weights: { Age: 2 } } }, "unknown-feature", /"Age" is not a feature/],
    [{ links: [{ feature: "Rate" }] }, "invalid-request", /one of "atMost" and "raises"/],
    [{ links: [{ feature: "Rate", atMost: "Rate" }] }, "invalid-request", /linked to itself/],
    [{ links: [{ feature: "Degree", atMost: "Rate" }] }, "invalid-request", /links only numbers/],
    [{ links: [{ feature: "Rate", atMost: "Income", by: 2 }] }, "invalid-request", /only with "raises"/],
    [{ instance: { ...instance, Income: -1e300 } }, "invalid-request", /too large to price/],
    [{ cost: { weights: { Rate: 1e-200 } } }, "invalid-request", /must be 0, or at least 1e-12/],
    [{ constraints: fixed("__proto__") }, "unknown-feature", /"__proto__" is not a feature/],
    [{ target: { class: [] } }, "invalid-request", /at least 1, but is a list of 0/],
    [{ effort: 0 }, "invalid-request", /effort must be over 0/],
    [{ count: 33 }, "invalid-request", /count must be at most 32/],
    [{ efort: 2 }, "unknown-field", /Did you mean "effort"/],
    [{ search: "live" }, "unsupported-operation", /Pack the model with data/],
  ])("%j names its cause", (fields, code, message) => {
    const ask = () => explainer.recourse({ instance, target, ...fields });
    expect(ask).toThrow(message);
    expect(ask).toThrow(expect.objectContaining({ name: "ElsewiseError", code }));
  });
});

it("the library exports only what it documents", () => {
  expect(Object.keys(library).sort()).toEqual(["ElsewiseError", "load", "pack", "transport"]);
});
