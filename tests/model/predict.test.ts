import { describe, expect, test } from "vitest";
import { Family, Link } from "../../assembly/core/abi.ts";
import { load } from "../../src/index.ts";
import { familyOf } from "../../src/kernel/layout.ts";
import { outputsOf, scoresOf } from "./evaluate.ts";
import { bundleOf, compile, inputsOf, KINDS, LINKS, randomInstance, randomModel } from "./random-model.ts";

const TOLERANCE = { single: 1e-6, double: 1e-13 };
const farthest = (found, wanted) =>
  Math.max(...wanted.map((value, k) => Math.abs(found[k] - value) / (1 + Math.abs(value))));

describe.each(KINDS)("%s", (kind) => {
  test.each(["single", "double"])("predicts as its definition says, in %s precision", async (precision) => {
    for (let seed = 0; seed < 2 * LINKS.length; seed++) {
      const source = randomModel(kind, seed, { link: LINKS[seed % LINKS.length], precision });
      const { predict } = await load(await bundleOf(source));
      for (let row = 0; row < 30; row++) {
        const instance = randomInstance(100 * seed + row);
        const prediction = predict({ instance });
        const scores = scoresOf(source, inputsOf(instance));
        const outputs = prediction.probabilities
          ? Object.values(prediction.probabilities)
          : [prediction.value];
        const where = `seed ${seed}, row ${row}`;
        // Trees are summed in the library's own order, so they agree to the last bit.
        expect(farthest(prediction.scores, scores), where).toBeLessThanOrEqual(
          source.network ? TOLERANCE[precision] : 0,
        );
        expect(farthest(outputs, outputsOf(source, prediction.scores)), where).toBeLessThan(
          TOLERANCE[precision],
        );
        if (prediction.class)
          expect(prediction.probabilities[prediction.class], where).toBe(Math.max(...outputs));
      }
    }
  });
});

test("a model's family says which search applies", () => {
  const families = Object.fromEntries(KINDS.map((kind) => [kind, familyOf(compile(randomModel(kind, 1)))]));
  expect(families).toMatchObject({
    forest: Family.Forest,
    "zero bands": Family.Forest,
    "linear leaves": Family.Other,
    linear: Family.Linear,
    network: Family.Other,
    "trees and network": Family.Other,
    oblique: Family.Oblique,
    "oblique linear leaves": Family.Oblique,
  });
});

describe("a model whose scores are constants", () => {
  const predictScores = async (link, start) => {
    const source = {
      ...randomModel("forest", 0, { link }),
      trees: [],
      start,
      scale: 1,
      offset: [0, 0, 0],
      steepness: 1,
    };
    return (await load(await bundleOf(source))).predict({ instance: randomInstance(0) });
  };

  test("ranks classes by score where their sigmoids round to 1", async () => {
    expect((await predictScores(Link.OneVersusAll, [40, 60, 50])).class).toBe("class 1");
  });

  test("has probabilities where every sigmoid rounds to 0", async () => {
    const { probabilities } = await predictScores(Link.NormalisedSigmoids, [-900, -900, -2000]);
    expect(Object.values(probabilities)).toEqual([0.5, 0.5, 0]);
  });
});

test("a threshold at either infinity parts values from missing ones", async () => {
  const [left, right] = [1, 2].map((value) => ({ kind: "leaf", values: [value] }));
  const tree = (atMost, missingLeft) => ({
    output: 0,
    root: { kind: "threshold", input: 0, atMost, missingLeft, left, right },
  });
  const source = {
    ...randomModel("forest", 0),
    trees: [tree(-Infinity, true), tree(Infinity, false), tree(-Infinity, false)],
  };
  const { predict } = await load(await bundleOf(source));
  for (const x0 of [null, -1e300, 1e300]) {
    const instance = { ...randomInstance(0), x0 };
    expect(predict({ instance }).scores).toEqual(scoresOf(source, inputsOf(instance)));
  }
});

describe("what a network cannot score", () => {
  const complete = { x0: 1, x1: 1, x2: 1, town: "town 1", housing: "own" };
  const withTerms = (change) => {
    const source = randomModel("linear", 0);
    source.network.terms = source.network.terms.map((term) => ({ ...term, ...change(term) }));
    return source;
  };

  test.each([
    ["x1", ({ input }) => input === 1 && { fill: undefined }],
    ["town", ({ kind }) => kind === "category" && { missing: Number.NaN }],
  ])("a missing %s with nothing to fill in is refused by name", async (name, change) => {
    const { predict, recourse } = await load(await bundleOf(withTerms(change)));
    const instance = { ...complete, [name]: null };
    const error = expect.objectContaining({ code: "invalid-request", field: `instance.${name}` });
    expect(() => predict({ instance })).toThrow(error);
    expect(() => recourse({ instance, target: { class: "class 1" } })).toThrow(error);
    expect(predict({ instance: { ...complete, x0: null } }).scores[0]).not.toBeNaN();
  });

  test("a feature cannot be open if its encoder takes no unlisted category", () => {
    const source = withTerms(({ kind }) => kind === "category" && { unlisted: Number.NaN });
    expect(() => compile(source)).toThrow(/cannot score unlisted categories of "town"/);
  });

  test.each([Number.NaN, Infinity])("a scale of %d is refused when the model is packed", (scale) => {
    expect(() => compile(withTerms(({ input }) => input === 2 && { scale }))).toThrow(/not a finite number/);
  });

  test("values so large that a score overflows are refused", async () => {
    const { predict } = await load(await bundleOf(randomModel("linear", 0, { precision: "single" })));
    expect(() => predict({ instance: { ...complete, x1: 1e300 } })).toThrow(/too large/);
  });
});
