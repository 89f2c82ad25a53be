import { describe, expect, test } from "vitest";
import { createRandom, normal } from "../../../src/core/random.ts";
import { load } from "../../../src/index.ts";
import { fit as learn } from "../../../src/train/index.ts";
import { mean } from "./games.ts";

const random = createRandom(1);
const times = (length, make) => Array.from({ length }, make);
const csv = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join()).join("\n");
const train = (rows, options) =>
  learn({ method: "mlp", data: csv(rows), label: "y", hidden: [12], ...options });
const accuracy = ({ predict }, rows) =>
  mean(rows.map(({ y, ...instance }) => Number(predict({ instance }).class === y)));

describe("a fitted network", () => {
  /** No straight line parts the first two classes, and a gap in `b` tells the third. */
  function draw() {
    const [a, b, side] = [1e6 + 50 * normal(random), normal(random), random() < 0.5 ? "left" : "right"];
    if (random() < 0.15) return { a, b: null, side, y: "gap" };
    return { a, b, side, y: a > 1e6 === (side === "left") ? "same" : "other" };
  }

  test("learns three classes from numbers, categories and gaps, and serves every operation", async () => {
    const explainer = await load(await train(times(300, draw)));
    expect(accuracy(explainer, times(500, draw))).toBeGreaterThan(0.95);
    expect(explainer.describe()).toMatchObject({
      classes: ["gap", "other", "same"],
      model: { kind: "neural network" },
    });

    const instance = { a: 1e6 + 60, b: 0.3, side: "left" };
    const [plan] = explainer.recourse({ instance, target: { class: "other" } }).counterfactuals;
    expect(explainer.predict({ instance: plan.instance }).class).toBe("other");
    const answer = explainer.attribute({ instance, method: "sufficiency", size: 2, search: "taylor" });
    expect(answer).toMatchObject({ features: ["a", "side"], removal: "rows" });
    expect(() => explainer.attribute({ instance })).toThrow(/a neural network.*"sufficiency"/);
  });

  test("learns a value in its own units, through two layers", async () => {
    const rows = times(200, () => ({ x: 4 * random() - 2 })).map(({ x }) => ({
      x,
      y: 1000 + 300 * Math.abs(x),
    }));
    const { predict } = await load(await train(rows, { hidden: [8, 4] }));
    for (const x of [-1.5, -0.5, 1])
      expect(Math.abs(predict({ instance: { x } }).value - 1000 - 300 * Math.abs(x))).toBeLessThan(15);
  });

  test("survives separable rows and a class with one row, and is the same for the same seed", async () => {
    const rows = times(30, (_, x) => ({ x, y: x === 29 ? "rare" : x < 15 ? "low" : "high" }));
    const bundle = await train(rows, { hidden: [4] });
    expect(accuracy(await load(bundle), rows)).toBeGreaterThan(0.85);
    expect(await train(rows, { hidden: [4] })).toEqual(bundle);
  });

  test("needs enough rows, and a layer", async () => {
    await expect(train(times(19, draw))).rejects.toThrow(/at least 20 rows/);
    await expect(train(times(30, draw), { hidden: [] })).rejects.toMatchObject({ field: "hidden" });
  });
});

// Eight noisy readings of one class, so any of them tells something, and the right probability has a closed form.
test("counterfactual training keeps a network right on inputs with features removed", async () => {
  const NAMES = times(8, (_, f) => `x${f}`);
  const [PRIOR, SHIFT] = [0.75, 1.5];
  function draw() {
    const isYes = random() < PRIOR;
    return {
      ...Object.fromEntries(NAMES.map((name) => [name, SHIFT * isYes + normal(random)])),
      y: isYes ? "yes" : "no",
    };
  }
  const truthOf = (instance) => {
    const known = NAMES.filter((name) => instance[name] !== null);
    const logOdds = known.reduce(
      (sum, name) => sum + SHIFT * (instance[name] - SHIFT / 2),
      Math.log(PRIOR / (1 - PRIOR)),
    );
    return 1 / (1 + Math.exp(-logOdds));
  };
  const [table, whole] = [times(600, draw), times(2000, draw)];
  const ablated = whole.map((row, at) => ({
    ...row,
    ...Object.fromEntries(NAMES.filter((_, f) => (f + at) % 8 >= 2).map((name) => [name, null])),
  }));
  const plain = await load(await train(table));
  const trained = await load(await train(table, { counterfactual: true }));
  const errorOf = ({ predict }) =>
    mean(
      ablated.map(({ y: _, ...instance }) =>
        Math.abs(predict({ instance }).probabilities.yes - truthOf(instance)),
      ),
    );

  expect(accuracy(trained, ablated)).toBeGreaterThan(accuracy(plain, ablated) + 0.05);
  expect(errorOf(trained)).toBeLessThan(errorOf(plain) / 2);
  expect(accuracy(trained, whole)).toBeGreaterThan(accuracy(plain, whole) - 0.01);

  const { y: _, ...instance } = whole[0];
  expect(trained.attribute({ instance, method: "sufficiency" }).removal).toBe("missing");
});
