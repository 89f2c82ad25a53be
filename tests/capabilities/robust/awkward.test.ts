import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { recourseAnswerSchema } from "../../../src/capabilities/recourse/answer.ts";
import { load, pack } from "../../../src/index.ts";
import { BUNDLE, example, readCsv, request } from "../../cli/command.ts";
import { createSampler } from "../../model/random-model.ts";
import { gblinear, toCsv } from "./models.ts";

const NAMES = ["a", "b"];
const sampler = createSampler(0);
const POINTS = Array.from({ length: 200 }, () => NAMES.map(() => Number((3 * sampler.amount()).toFixed(2))));
const ASKED = { instance: [-1, -1], target: { class: "1" }, explain: ["ranges", "obstacles"] };

async function explainerOf(weights, rows, options = {}) {
  const data = toCsv([...NAMES, "y"], rows);
  return load(await pack({ model: gblinear(NAMES, weights), data, label: "y", ...options }));
}

/** JSON has no NaN or infinity, so an answer with one would not come back from it. */
function ask({ recourse }, fields) {
  const answer = recourse({ ...ASKED, ...fields });
  expect(recourseAnswerSchema.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
  return answer;
}

describe("an awkward table", () => {
  it.each([30, 1e4])(
    "that weights of %d separate has no robust plan, and says why, until it has a ridge",
    async (size) => {
      const rows = POINTS.filter(([a]) => Math.abs(a) > 0.5).map(([a, b]) => [a, b, Number(a > 0)]);
      const explainer = await explainerOf([size, 0, 0], rows);
      expect(ask(explainer, { robustness: { epsilon: 0.01 } })).toMatchObject({
        status: "infeasible",
        obstacles: [{ rule: "demand", sentence: expect.stringContaining("within 0.01") }],
      });
      const { status, counterfactuals } = ask(explainer, { robustness: { epsilon: 0.01, ridge: 0.001 } });
      expect(status).toBe("optimal");
      // Next to the ridge the Hessian is nothing, so the ellipsoid is a ball.
      const { a, b } = counterfactuals[0].instance;
      expect(counterfactuals[0].worstCase.margin).toBeCloseTo(
        size * a - Math.sqrt(20) * Math.hypot(a, b, 1),
        3,
      );
    },
  );

  it("with a column twice over keeps plans to where the two agree", async () => {
    const explainer = await explainerOf(
      [1, 1, 0],
      POINTS.map(([a, b]) => [a, a, Number(a > b)]),
    );
    const { status, counterfactuals } = ask(explainer, { robustness: { epsilon: 0.01 } });
    expect(status).toBe("optimal");
    expect(counterfactuals[0].instance.a).toBe(counterfactuals[0].instance.b);
  });

  it("with a constant column answers as if that were part of the bias", async () => {
    const rows = POINTS.map(([a, b]) => [a, 2, Number(a > b)]);
    const [one, other] = await Promise.all(
      [
        [1, 0.5, -1],
        [1, 0, 0],
      ].map((weights) => explainerOf(weights, rows)),
    );
    const fields = { instance: [-1, 2], robustness: { epsilon: 0.01 } };
    const [plan] = ask(one, fields).counterfactuals;
    expect(plan.instance.a).toBeGreaterThan(0.1);
    expect(plan.instance).toEqual(ask(other, fields).counterfactuals[0].instance);
  });

  it("with one row of a class has robust plans for the others only", async () => {
    const rows = POINTS.map(([a, b], i) => [a, b, i === 0 ? 2 : Number(a > b)]);
    const explainer = await explainerOf([-1, 1, 0, 1, -1, 0, 0, 0, -5], rows);
    const statuses = ["1", "2"].map(
      (name) =>
        ask(explainer, { instance: [-1, 1], target: { class: name }, robustness: { lossShare: 0.05 } })
          .status,
    );
    expect(statuses).toEqual(["optimal", "infeasible"]);
  });

  it("of one row, or with an instance far beyond it, gives an answer", async () => {
    const features = { features: NAMES.map((name) => ({ name, type: "number", min: -5, max: 5, scale: 1 })) };
    const explainer = await explainerOf([1, 1, 0], [[2, 1, 1]], { features });
    for (const instance of [
      [-1, -1],
      [-1e30, 1e29],
      [null, -1],
    ])
      for (const robustness of [
        { epsilon: 0.01 },
        { epsilon: 1e12, ridge: 1e-300 },
        { epsilon: 1e-300, ridge: 1e12 },
      ])
        expect(ask(explainer, { instance, robustness, effort: 0.05 }).status).not.toBe("already-met");
  });
});

describe("a request that cannot be served", async () => {
  const rows = POINTS.map(([a, b]) => [a, b, Number(a > b)]);
  const linear = await explainerOf([1, -1, 0], rows);
  const scaled = { features: NAMES.map((name) => ({ name, scale: 1 })) };
  const bare = await load(await pack({ model: gblinear(NAMES, [1, -1, 0]), features: scaled }));
  const unlabelled = await explainerOf([1, -1, 0], rows, { label: undefined });
  const manyClasses = await explainerOf(Array(3 * 342).fill(0), rows, { label: undefined });
  const regression = await load(
    await pack({
      model: gblinear(NAMES, [1, -1, 0]).replace("binary:logistic", "reg:squarederror"),
      features: scaled,
    }),
  );
  const forest = await load(readFileSync(BUNDLE));
  const robustness = { epsilon: 0.01 };

  it.each([
    ["on trees", forest, { ...request, robustness }, "robustness", /made of trees.*minProbability/],
    ["on a regression", regression, { robustness }, "robustness", /gives a value.*target\.ranges/],
    ["without a table", bare, { robustness }, "robustness", /Pack the model again/],
    ["on too many weights", manyClasses, { robustness }, "robustness", /up to 1024 weights/],
    [
      "without a label",
      unlabelled,
      { robustness: { lossShare: 0.1 } },
      "robustness.lossShare",
      /with a label/,
    ],
    [
      "without a size",
      linear,
      { robustness: { ridge: 1 } },
      "robustness.epsilon",
      /200 rows, an epsilon of 0.02/,
    ],
    ["with two sizes", linear, { robustness: { epsilon: 1, lossShare: 1 } }, "robustness.epsilon", /either/],
    [
      "with a negative ridge",
      linear,
      { robustness: { epsilon: 1, ridge: -1 } },
      "robustness.ridge",
      /at least 0/,
    ],
    [
      "for certainty",
      linear,
      { robustness, target: { class: "1", minProbability: 1 } },
      "target.minProbability",
      /ask for less/,
    ],
    ["among rows that are not kept", bare, { search: "rows" }, "search", /Pack the model with data/],
  ])("%s says what would be", (_, { recourse }, fields, field, message) => {
    expect(() => recourse({ ...ASKED, ...fields })).toThrow(
      expect.objectContaining({ field, message: expect.stringMatching(message) }),
    );
  });
});

it("leaves nothing of a robust request behind for a plain one", async () => {
  const explainer = await load(readFileSync("tests/released/fixtures/format-1/1-curvature.bin"));
  const plain = { instance: [-1, 1], target: { class: "1" } };
  const before = explainer.recourse(plain);
  const robust = explainer.recourse({ ...plain, robustness: { lossShare: 0.05 } });
  expect(robust.counterfactuals[0].cost).toBeGreaterThan(before.counterfactuals[0].cost);
  expect(explainer.recourse(plain)).toEqual(before);
});

it("seeks a forest's plans among its rows, and proves them only if it has them all", async () => {
  const [model, data] = ["model.json", "data.csv"].map((name) => readFileSync(example(name)));
  const [sample, whole] = await Promise.all(
    [false, true].map(async (realPlans) => {
      const { recourse } = await load(await pack({ model, data, label: "Risk", realPlans }));
      return recourse({ ...request, search: "rows", count: 2 });
    }),
  );
  expect(sample).toMatchObject({ status: "feasible", lowerBound: 0, rows: { searched: 256, total: 1000 } });
  expect(whole).toMatchObject({ status: "optimal", rows: { searched: 1000, total: 1000 } });
  for (const { instance, prediction } of [...sample.counterfactuals, ...whole.counterfactuals]) {
    expect(readCsv(example("data.csv"))).toContainEqual(expect.objectContaining(instance));
    expect(prediction.class).toBe("good");
  }
});
