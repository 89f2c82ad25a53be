// tests/model/formats holds CatBoost's predictions with no table. These are its hashes, names, refusals and damage.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { load, pack } from "../../src/index.ts";
import { hashCategory } from "../../src/table/category-hash.ts";
import { exercise, unlessRefused } from "./exercise.ts";
import { mutateJson } from "./mutate-json.ts";
import { createSampler } from "./random-model.ts";

const read = (path) => readFileSync(`tests/fixtures/catboost/${path}`, "utf8");
const modelOf = (name) => read(`1.2-${name}/model.json`);
const DATA = read("data.csv");
const TOWNS = ["Bad Ems", "Köln", "None", "Ulm", "__proto__"];
/** A case's first rows are the table's. */
const SEEN_ROWS = 30;

async function open(name, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warning.startsWith("No feature is fixed") || warnings.push(warning);
  const explainer = await load(await pack({ model: modelOf(name), onWarning, ...options }));
  const features = Object.fromEntries(
    explainer.describe().features.map((feature) => [feature.name, feature]),
  );
  return { ...explainer, features, warnings };
}

function expectScores({ predict }, name, count = Infinity) {
  const { rows, scores } = JSON.parse(read(`1.2-${name}/cases.json`));
  expect(rows.slice(0, count).map((instance) => predict({ instance }).scores)).toEqual(
    scores.slice(0, count),
  );
}

test("texts of every length have CatBoost's hashes", () => {
  const { text, byLength } = JSON.parse(read("hashes.json"));
  const lengths = Object.keys(byLength);
  expect(lengths.length).toBeGreaterThan(180);
  expect(lengths.map((length) => hashCategory(text.slice(0, length)) >>> 0)).toEqual(Object.values(byLength));
});

describe("categories get their names", () => {
  test.each(["one-hot", "statistics", "depthwise", "combinations"])(
    "from the table, for %s",
    async (name) => {
      const explainer = await open(name, { data: DATA });
      const { town, grade, owner } = explainer.features;
      expect([grade.categories, owner.categories]).toEqual([
        [-5, 7, 10, 30],
        ["False", "True"],
      ]);
      expect(TOWNS).toEqual(expect.arrayContaining(town.categories));
      expectScores(explainer, name, SEEN_ROWS);
    },
  );

  test("in the model's spelling, whatever the table's letter case and decimals", async () => {
    const data = DATA.replaceAll("Ulm", " ULM").replace("Bad Ems", "bad ems").replaceAll(",30,", ",30.0,");
    const [clean, retyped] = await Promise.all(
      [DATA, data].map((own) => pack({ model: modelOf("statistics"), data: own })),
    );
    expect(Buffer.from(retyped).equals(clean)).toBe(true);
  });

  test("though training kept the space after a comma, which a table's cells lose", async () => {
    const model = TOWNS.reduce(
      (text, town) => text.replaceAll(hashCategory(town), hashCategory(` ${town}`)),
      modelOf("one-hot"),
    );
    expect(model).not.toBe(modelOf("one-hot"));
    expectScores(await open("one-hot", { model, data: DATA }), "one-hot", SEEN_ROWS);
  });

  test("from features, in its order", async () => {
    const categories = TOWNS.toReversed();
    const explainer = await open("combinations", { features: [{ name: "town", categories }] });
    expect(explainer.features.town).toEqual({ name: "town", type: "category", categories });
    expectScores(explainer, "combinations", SEEN_ROWS);
    const instance = [0, "Kiel", 1, 7, true];
    expect(() => explainer.predict({ instance })).toThrow(
      expect.objectContaining({ code: "unknown-category" }),
    );
  });

  test("from a file that was saved with its pool", async () => {
    expect((await open("statistics-multiclass")).features.town).toMatchObject({
      categories: TOWNS,
      open: true,
    });
  });

  test.each(["statistics", "combinations"])(
    "and those that the table lacks are still scored, for %s",
    async (name) => {
      const explainer = await open(name, { data: DATA.replace(/^.*(Köln|,30,).*\n/gm, "") });
      expect(explainer.features.town).toMatchObject({
        categories: TOWNS.filter((town) => town !== "Köln"),
        open: true,
      });
      expect(explainer.warnings).toEqual([]);
      expectScores(explainer, name);
    },
  );

  test("with a warning if cells are missing where the model saw none", async () => {
    const { warnings } = await open("statistics", { data: DATA.replace(",30,", ",,") });
    expect(warnings).toEqual([expect.stringMatching(/Missing cells of "grade"/)]);
  });

  test("with a warning if the table codes them another way", async () => {
    const { warnings } = await open("statistics", { data: DATA.replace(/Ulm|Köln|Bad Ems|None/g, "D-$&") });
    expect(warnings).toEqual([
      expect.stringMatching(/knows 6 categories of "town", and 4 of them are none of/),
    ]);
  });
});

describe("recourse", () => {
  const refused = { rate: -0.5, town: "Bad Ems", count: 1, grade: 7, owner: false };
  const constraints = { rate: { fixed: true }, count: { fixed: true } };

  test.each(["one-hot", "statistics", "combinations"])(
    "on %s finds the cheapest change of categories",
    async (name) => {
      const { predict, recourse, features } = await open(name, { data: DATA });
      const choices = features.town.categories.flatMap((town) =>
        features.grade.categories.flatMap((grade) => [false, true].map((owner) => ({ town, grade, owner }))),
      );
      const changesTo = (choice) => Object.keys(choice).filter((key) => choice[key] !== refused[key]).length;
      let plans = 0;
      for (const rate of [-2, -1, -0.5, 0, 0.5, 1, null]) {
        const instance = { ...refused, rate };
        const wanted = predict({ instance }).class === "good" ? "bad" : "good";
        const least = Math.min(
          ...choices
            .filter((choice) => predict({ instance: { ...instance, ...choice } }).class === wanted)
            .map(changesTo),
        );
        const { status, counterfactuals } = recourse({ instance, target: { class: wanted }, constraints });
        expect(counterfactuals[0]?.cost ?? Infinity, `rate ${rate}`).toBe(least);
        if (name !== "combinations") expect(status).toBe(least < Infinity ? "optimal" : "infeasible");
        plans += counterfactuals.length;
      }
      expect(plans).toBeGreaterThan(0);
    },
  );

  test("never goes to a category that has no name", async () => {
    const features = ["rate", "count"].map((name) => ({ name, scale: 1 }));
    const { recourse } = await open("statistics", { features });
    expect(recourse({ instance: refused, target: { class: "good" }, constraints }).status).toBe("infeasible");
  });
});

describe("is refused by name", () => {
  const loss = (type) => (file) => Object.assign(file.model_info.params.loss_function, { type });
  test.each([
    ["several targets", loss("MultiRMSE"), "unsupported-model", /"MultiRMSE"/],
    [
      "another threshold",
      (file) => Object.assign(file.model_info, { binclass_probability_threshold: "0.7" }),
      "unsupported-model",
      /0\.7.*minProbability/,
    ],
    [
      "an unknown statistic",
      (file) => Object.assign(file.features_info.ctrs[0], { ctr_type: "Median" }),
      "unsupported-model",
      /"Median"/,
    ],
    ["a loss that does not fit the leaves", loss("MultiClass"), "invalid-model", /MultiClass/],
    ["no tables of statistics", (file) => delete file.ctr_data, "invalid-model", /ctr_data/],
    [
      "borders that have shifted",
      (file) => file.features_info.float_features[0].borders.pop(),
      "invalid-model",
      /border/,
    ],
    ["a lost leaf", (file) => file.oblivious_trees[0].leaf_values.pop(), "invalid-model", /leaves/],
  ])("%s", async (_, edit, code, message) => {
    const file = JSON.parse(modelOf("statistics"));
    edit(file);
    await expect(pack({ model: JSON.stringify(file) })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test("a tree that is too deep", async () => {
    const file = JSON.parse(modelOf("lossguide"));
    const opening = `{"split":${JSON.stringify(file.trees[0].split)},"right":{"value":1},"left":`;
    const tree = `${opening.repeat(5000)}{"value":0}${"}".repeat(5000)}`;
    const model = JSON.stringify({ ...file, trees: ["TREE"] }).replace('"TREE"', tree);
    await expect(pack({ model })).rejects.toMatchObject({ code: "limit-exceeded" });
  });
});

test.each(["one-hot", "statistics-multiclass", "depthwise", "combinations"])(
  "a damaged %s model is refused, or packs into a bundle that loads and answers",
  async (name) => {
    const rounds = Number(process.env.FUZZ_ROUNDS ?? 40);
    const data = DATA.split("\n", 25).join("\n");
    let [packed, answers] = [0, 0];
    for (let seed = 0; seed < rounds; seed++) {
      const sampler = createSampler(seed);
      const file = JSON.parse(modelOf(name));
      mutateJson(file, sampler);
      const bundle = await unlessRefused(seed, () =>
        pack({ model: JSON.stringify(file), ...(seed % 2 && { data }) }),
      );
      if (!bundle) continue;
      packed++;
      answers += await exercise(await load(bundle), sampler, seed);
    }
    expect(answers).toBeGreaterThan(0);
    expect(packed).toBeLessThan(rounds);
  },
);
