// tests/fixtures/make_shap.py has each training library write its own SHAP values.
import { describe, expect, test } from "vitest";
import { fixturesWith, modelsOf, open, readFixture, readJson } from "../../model/formats/fixtures.ts";

describe("SHAP values equal the training library's", () => {
  for (const fixture of fixturesWith("shap.json")) {
    test.each(modelsOf(fixture))("%s", async (path) => {
      const { rows, features } = readJson(`${fixture}/cases.json`);
      const { attribute, describe } = await open({ model: readFixture(path), features });
      const { classes } = describe();
      const digits = path.startsWith("xgboost") ? 5 : 8;
      for (const [row, byScore] of readJson(`${fixture}/shap.json`).entries()) {
        for (const [score, wanted] of byScore.entries()) {
          const named = byScore.length > 1 && { class: classes[score] };
          const { base, contributions } = attribute({ instance: rows[row], method: "shap", ...named });
          expect([...contributions.map(({ value }) => value), base], `row ${row}`).toEqual(
            wanted.map((value) => expect.closeTo(value, digits)),
          );
        }
      }
    });
  }
});

test("every tree model with constant leaves has covers from its file, and values that add up to its score", async () => {
  const fixtures = fixturesWith("cases.json").filter((name) => !/^onnx|linear|2\.1-vector/.test(name));
  for (const fixture of fixtures) {
    const { rows, features } = readJson(`${fixture}/cases.json`);
    const { attribute, describe } = await open({ model: readFixture(modelsOf(fixture)[0]), features });
    for (const instance of rows.slice(0, 3)) {
      const { base, contributions, prediction, class: name } = attribute({ instance });
      const score = prediction.scores[prediction.scores.length > 1 ? describe().classes.indexOf(name) : 0];
      const sum = contributions.reduce((total, { value }) => total + value, base);
      expect(Math.abs(sum - score), fixture).toBeLessThan(1e-5 * (1 + Math.abs(score)));
    }
  }
  expect(fixtures.length).toBeGreaterThan(80);
});
