// What an ONNX file's types and spelling mean for the plans that it gets.
import { describe, expect, test } from "vitest";
import { expectRefusal, packed } from "../../pack/models.ts";
import { readFixture, readJson } from "./fixtures.ts";

const read = (name) => readFixture(`onnx/1.20-${name}/model.onnx`);

describe("an integer input", () => {
  const model = read("logistic-integers");

  test.each([undefined, "number"])(
    "is an integer feature, where features gives the type %s",
    async (type) => {
      const { features } = await packed({ model, features: [{ name: "f1", type }] });
      expect(features[1]).toEqual({ name: "f1", type: "integer" });
    },
  );

  test("takes no fractional step", async () => {
    const features = [{ name: "f1", step: 0.5 }];
    await expectRefusal({ model, features }, "invalid-features", "features.f1.step", /as an integer/);
  });
});

test("two mirrored scores are one, so a least probability is proved", async () => {
  const features = [0.7, 1, 3e7].map((scale, at) => ({ name: `f${at}`, scale }));
  const { explainer } = await packed({ model: read("logistic-doubles"), features });
  const [instance] = readJson("onnx/1.20-logistic-doubles/cases.json").rows;
  const { status, prediction, counterfactuals } = explainer.recourse({
    instance,
    target: { class: "0", minProbability: 0.8 },
  });
  // f0 buys the most score for its cost: the file's weight over its divisor, times the scale.
  const rate = (0.9491600045719815 / 0.9881230068638974) * 0.7;
  expect(status).toBe("optimal");
  expect(prediction.scores).toHaveLength(1);
  expect(counterfactuals[0].cost).toBeCloseTo((prediction.scores[0] + Math.log(4)) / rate, 5);
});

test("a score that overflows is an error in recourse, as in predict", async () => {
  const features = ["f0", "f1", "f2"].map((name) => ({ name, scale: 1 }));
  const { explainer } = await packed({ model: read("linear-svm"), features });
  const instance = [1e60, 0, 0];
  expect(() => explainer.predict({ instance })).toThrow(/overflows/);
  expect(() => explainer.recourse({ instance, target: { class: "0" } })).toThrow(/overflows/);
});

test.each([
  ["forest-scaled", [expect.stringMatching(/without the scaler/)]],
  ["tree-doubles", [expect.stringMatching(/as float32/)]],
  ["forest", []],
  ["logistic-doubles", []],
])("%s is warned of only if its thresholds are not scikit-learn's", async (name, warnings) => {
  expect((await packed({ model: read(name) })).warnings).toEqual(warnings);
});
