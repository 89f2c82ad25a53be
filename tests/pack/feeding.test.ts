import { describe, expect, test } from "vitest";
import { readFixture } from "../model/formats/fixtures.ts";
import { optionsFor, packFed, pick, rows } from "./fed.ts";
import { expectRefusal, packed, range } from "./models.ts";

const outputOf = ({ value, probabilities }) => value ?? probabilities[1];
const FED = [
  ["sparse.ubj", { sparse: true }],
  ["sparse.ubj", { missing: 0 }],
  ["dense.ubj", {}],
  ["coded.ubj", { missing: -999 }],
  ["coded.ubj", { features: [{ name: "debt", missing: [-999] }] }],
  ["base_margin.ubj", { exposure: "years" }],
  ["init_score.txt", { offset: "shift" }],
  ["baseline.cbm", { offset: "shift" }],
  ["infinite.txt", {}],
];

describe.each(FED)("%s with %j", async (file, features) => {
  const column = file.split(".")[0];
  const { explainer, model, ...description } = await packFed(file, { features, predictions: column });
  const instanceOf = (row) =>
    pick(
      row,
      description.features.map(({ name }) => name),
    );
  const output = (instance) => outputOf(explainer.predict({ instance }));

  test("predicts as its library does, and says that it was checked", () => {
    for (const row of rows) expect(output(instanceOf(row)) / row[column]).toBeCloseTo(1, 5);
    expect(model.checked).toEqual({
      rows: rows.length,
      against: description.classes ? "probabilities" : "values",
    });
  });

  test("proves the plan that enumeration finds", () => {
    const free = description.features.filter(({ name }) => ["age", "cards", "debt"].includes(name));
    const constraints = Object.fromEntries(
      description.features
        .filter(({ name }) => ["town", "ratio"].includes(name))
        .map(({ name }) => [name, { fixed: true }]),
    );
    let plans = 0;
    for (const instance of rows.slice(0, 40).map(instanceOf)) {
      const least = output(instance) + 0.15 * Math.abs(output(instance));
      let grid = [{ row: instance, cost: 0 }];
      for (const { name, min, max, scale } of free.filter(({ name }) => instance[name] !== -999)) {
        grid = grid.flatMap(({ row, cost }) =>
          range(max - min + 1, (at) => ({
            row: { ...row, [name]: min + at },
            cost: cost + Math.abs(min + at - instance[name]) / scale,
          })),
        );
      }
      const cheapest = Math.min(...grid.filter(({ row }) => output(row) >= least).map(({ cost }) => cost));
      if (description.classes && least >= 1) continue;
      const target = description.classes
        ? { class: "1", minProbability: least }
        : { ranges: [[least, null]] };
      const { status, counterfactuals } = explainer.recourse({
        instance,
        target,
        constraints,
        explain: ["ranges", "obstacles"],
      });
      if (file !== "baseline.cbm") expect(status).toBe(cheapest < Infinity ? "optimal" : "infeasible");
      expect(counterfactuals[0]?.cost ?? Infinity).toBeCloseTo(cheapest, 9);
      plans += counterfactuals.length;
    }
    expect(plans).toBeGreaterThan(10);
  });

  test("has SHAP values that add up to the score", () => {
    for (const instance of rows.slice(0, 10).map(instanceOf)) {
      const { base, contributions, prediction } = explainer.attribute({ instance });
      expect(contributions.reduce((sum, { value }) => sum + value, base)).toBeCloseTo(
        prediction.scores[0],
        5,
      );
    }
  });

  test("plans for a population with the outputs that its rows get", () => {
    const people = rows.slice(0, 30).map(instanceOf);
    const target = { shift: 0.2, ...(description.classes && { class: "1" }) };
    const answer = explainer.population({ rows: people, target, effort: 0.2 });
    expect(answer.outputs.after).toEqual(answer.rows.map(output));
    const moved = answer.plans.flatMap(({ changes }) => changes);
    expect(moved.length).toBeGreaterThan(0);
    expect(
      moved.filter(
        ({ feature, from }) => ["years", "shift"].includes(feature) || from === "inf" || from === -999,
      ),
    ).toEqual([]);
  });
});

describe("a sparse matrix", () => {
  const sparseWarnings = async (...given) =>
    (await packFed(...given)).warnings.filter((own) => own.includes("--sparse"));

  test("is seen in the thresholds, and with a label in the fit", async () => {
    expect(await sparseWarnings("sparse.ubj")).toEqual([
      expect.stringMatching(/gaps in "cat__town_.*no gaps\./),
    ]);
    expect(await sparseWarnings("sparse.ubj", { label: "risk" })).toEqual([
      expect.stringMatching(/fits "risk" clearly better/),
    ]);
  });

  test.each([
    ["dense.ubj", { label: "risk" }],
    ["dense.ubj", {}],
    ["base_margin.ubj", { label: "claims" }],
    ["sparse.ubj", { features: { sparse: false } }],
    ["sparse.ubj", { features: { sparse: true } }],
  ])("is not spoken of for %s with %j", async (file, options) => {
    expect(await sparseWarnings(file, options)).toEqual([]);
  });

  test("does not apply to LightGBM", async () => {
    await expectRefusal(
      optionsFor("infinite.txt", { features: { sparse: true } }),
      "invalid-features",
      "sparse",
      /as zeros/,
    );
  });
});

describe("a ColumnTransformer's names", () => {
  test("give the table's own columns", async () => {
    const { features, warnings } = await packFed("dense.ubj");
    expect(features.map(({ name, type }) => [name, type])).toEqual([
      ["town", "category"],
      ["age", "integer"],
      ["cards", "integer"],
    ]);
    expect(warnings).toEqual([]);
  });

  test("bring a warning where a step has scaled a column", async () => {
    expect((await packFed("scaled.ubj")).warnings).toEqual([expect.stringMatching(/"age".*probably scaled/)]);
  });

  test("do not hide a column that the table lacks", async () => {
    await expectRefusal(
      optionsFor("dense.ubj", { data: "town,age\nUlm,3\nBonn,4\nKiel,5\n" }),
      "missing-column",
      "data.cards",
      /"cards"/,
    );
  });
});

describe("an offset", () => {
  const options = { features: { exposure: "years" } };

  test("is fixed, described, and needed in every request", async () => {
    const { explainer, model, constraints } = await packFed("base_margin.ubj", options);
    expect([model.exposure, constraints]).toEqual(["years", { years: { fixed: true } }]);
    for (const years of [0, -1, null])
      expect(() => explainer.predict({ instance: { age: 30, cards: 1, years } })).toThrow(/exposure.*over 0/);
  });

  test("counts when features are removed", async () => {
    const { explainer } = await packFed("base_margin.ubj", options);
    const [instance, baseline] = [10, 0.25].map((years) => ({ age: 30, cards: 1, years }));
    const { features, after } = explainer.attribute({
      instance,
      baseline,
      method: "comprehensiveness",
      size: 1,
    });
    expect([features, after.output]).toEqual([["years"], explainer.predict({ instance: baseline }).value]);
  });

  test.each([
    ["base_margin.ubj", { exposure: "yeers" }, "missing-column", "data.yeers", /Did you mean "years"/],
    ["base_margin.ubj", { exposure: "shift" }, "invalid-table", "data.shift", /Line \d+.*over 0/],
    [
      "base_margin.ubj",
      { exposure: "years", offset: "shift" },
      "invalid-features",
      "exposure",
      /one already/,
    ],
  ])("%s refuses %j", async (file, features, ...error) => {
    await expectRefusal(optionsFor(file, { features }), ...error);
  });
});

test("an old file that records its missing value is read with it", async () => {
  const text = readFixture("xgboost/1.3-binary/model.json")
    .toString()
    .replace('missing\\": NaN', 'missing\\": -999');
  const { score } = await packed({ model: text });
  expect(score([-999, -999, -999])).toBe(score([null, null, null]));
  expect(score([-998, -998, -998])).not.toBe(score([null, null, null]));
});

describe("infinity", () => {
  test("has no say in a feature's range, and may be written in any way", async () => {
    const { features, score } = await packFed("infinite.txt");
    expect(features[1].max).toBe(Math.max(...rows.map(({ ratio }) => ratio).filter(Number.isFinite)));
    for (const ratio of ["Infinity", "+INF", Infinity])
      expect(score({ age: 30, ratio })).toBe(score({ age: 30, ratio: "inf" }));
    expect(score({ age: 30, ratio: "-inf" })).toBe(score({ age: 30, ratio: -1e300 }));
  });

  test("is refused by a linear model", async () => {
    const model = readFixture("xgboost/3.4-linear/model.json");
    await expectRefusal(
      { model, data: "rate,count,income\n1,2,3\ninf,2,3\n" },
      "invalid-table",
      "data.rate",
      /Only trees/,
    );
    const { score } = await packed({ model });
    expect(() => score(["inf", 1, 1])).toThrow(/finite number/);
  });
});
