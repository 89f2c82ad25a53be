import { describe, expect, test } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { compileModel } from "../../../src/model/compile.ts";
import { nodesOf } from "../../../src/model/formats/nodes.ts";
import { scoresOf } from "../../model/evaluate.ts";
import {
  compile,
  createSampler,
  FEATURES,
  inputsOf,
  randomInstance,
  randomModel,
} from "../../model/random-model.ts";
import { mean, mix, near, openModel, shapleyValues, sum } from "./games.ts";

const NAMES = FEATURES.map(({ name }) => name);
/** The feature that each of a random model's inputs comes from. */
const OWNERS = [...NAMES, "housing"];

const leavesOf = (root) => [...nodesOf([root])].filter(({ kind }) => kind === "leaf");
const valuesOf = ({ contributions }) => contributions.map(({ value }) => value);

function goesLeft(node, inputs) {
  const probe = { ...node, left: { kind: "leaf", values: [1] }, right: { kind: "leaf", values: [0] } };
  return (
    scoresOf({ start: [0], scale: 1, offset: [0], trees: [{ output: 0, root: probe }] }, inputs)[0] === 1
  );
}

/** Lundberg, Erion and Lee's Algorithm 1: follow the row at a known feature, and else the covers. */
function expectedScore({ trees, start, scale, offset }, score, instance, known) {
  const coverOf = (node) => sum(leavesOf(node).map(({ cover }) => cover));
  function expected(node, place) {
    if (node.kind === "leaf") return node.values[place] ?? 0;
    const share = known.includes(OWNERS[node.input])
      ? Number(goesLeft(node, inputsOf(instance)))
      : coverOf(node) > 0
        ? coverOf(node.left) / coverOf(node)
        : 0.5;
    return share * expected(node.left, place) + (1 - share) * expected(node.right, place);
  }
  return (
    (start[score] + sum(trees.map(({ root, output }) => expected(root, score - output)))) * scale +
    offset[score]
  );
}

function expectShapley(explainer, source, instance) {
  source.start.forEach((_, score) => {
    const answer = explainer.attribute({
      instance,
      ...(source.start.length > 1 && { class: `class ${score}` }),
    });
    const worth = (known) => expectedScore(source, score, instance, known);
    expect([answer.base, ...valuesOf(answer)]).toEqual(near([worth([]), ...shapleyValues(NAMES, worth)]));
  });
}

describe("trees", () => {
  test.each([0, 1, 2, 3, 4, 5])(
    "give the Shapley values of the user's features, with seed %i",
    async (seed) => {
      const link = [Link.Identity, Link.Softmax, Link.Logistic][seed % 3];
      const source = randomModel(seed < 4 ? "forest" : "zero bands", seed, { link });
      const sampler = createSampler(seed);
      for (const { root } of source.trees)
        for (const leaf of leavesOf(root)) leaf.cover = sampler.pick([0, 1, 50 * (1 + sampler.amount())]);
      const explainer = await openModel(compile(source), FEATURES);
      for (let turn = 0; turn < 2; turn++) expectShapley(explainer, source, randomInstance(10 * seed + turn));
    },
  );

  test.each([0, 1])("whose file has no covers count the table's rows, with seed %i", async (seed) => {
    const source = randomModel("forest", seed, { link: Link.Softmax });
    const table = Array.from({ length: 300 }, (_, row) => randomInstance(row));
    const explainer = await openModel(compile(source), FEATURES, table);
    for (const { root } of source.trees) {
      for (const leaf of leavesOf(root)) leaf.cover = 0;
      for (const row of table) {
        let node = root;
        while (node.kind !== "leaf") node = goesLeft(node, inputsOf(row)) ? node.left : node.right;
        node.cover++;
      }
    }
    expectShapley(explainer, source, randomInstance(1000));
    const scores = table.map((instance) => explainer.predict({ instance }).scores[2]);
    expect(explainer.attribute({ instance: table[0], class: "class 2" }).base).toBeCloseTo(mean(scores), 10);
  });

  // All the features must be low for the one leaf that counts, so by symmetry they share its surprise equally.
  test.each([1, 4, 5, 9, 64, 1000])("stay exact on a path of %i features", async (depth) => {
    const features = Array.from({ length: depth }, (_, f) => ({ name: `x${f}`, type: "number" }));
    let root = { kind: "leaf", values: [1], cover: 0.9 ** depth };
    for (let input = depth - 1; input >= 0; input--) {
      const right = { kind: "leaf", values: [0], cover: 0.1 * 0.9 ** input };
      root = { kind: "threshold", input, atMost: 0, missingLeft: false, left: root, right };
    }
    const plain = { ...randomModel("forest", 0, { link: Link.Identity }), start: [0], scale: 1, offset: [0] };
    const source = { ...plain, inputs: features, trees: [{ output: 0, root }] };
    const bindings = features.map((_, feature) => ({ feature }));
    const { attribute } = await openModel(compileModel(source, features, bindings), features);
    const answer = attribute({ instance: features.map(() => -1) });
    expect(valuesOf(answer)).toEqual(
      near(
        features.map(() => (1 - 0.9 ** depth) / depth),
        12,
      ),
    );
  });
});

describe("a linear model", () => {
  const source = randomModel("linear", 3, { link: Link.Softmax });
  const table = Array.from({ length: 20 }, (_, row) => randomInstance(row));

  test.each([
    ["the table", table, {}],
    ["a baseline", [table[4]], { baseline: table[4] }],
  ])("gives the Shapley values against %s", async (_, fillers, request) => {
    const { attribute } = await openModel(compile(source), FEATURES, table);
    for (const instance of [randomInstance(100), { ...randomInstance(101), x1: null, town: null }]) {
      const answer = attribute({ instance, class: "class 1", ...request });
      const worth = (known) =>
        mean(fillers.map((row) => scoresOf(source, inputsOf(mix(instance, row, known)))[1]));
      expect([answer.base, ...valuesOf(answer)]).toEqual(near([worth([]), ...shapleyValues(NAMES, worth)]));
    }
  });
});

describe("classes and reasons", () => {
  const table = Array.from({ length: 50 }, (_, row) => randomInstance(row));
  const openLink = (link) => openModel(compile(randomModel("linear", 5, { link })), FEATURES, table);
  const strongest = (weights) =>
    NAMES.map((feature, f) => ({ feature, value: weights[f] }))
      .filter(({ value }) => value > 0)
      .sort((a, b) => b.value - a.value);

  test.each([
    [Link.Logistic, 0],
    [Link.BinaryShare, 1],
  ])("one score is the second class's, and the first has its opposite", async (link, total) => {
    const { attribute } = await openLink(link);
    for (const instance of table.slice(0, 8)) {
      const [second, first] = [attribute({ instance }), attribute({ instance, class: "class 0" })];
      expect([second.class, first.class]).toEqual(["class 1", "class 0"]);
      expect([first.base, ...valuesOf(first)]).toEqual(
        near([total - second.base, ...valuesOf(second).map((v) => -v)]),
      );
      const decided = first.prediction.class === "class 0" ? first : second;
      expect(first.reasons).toMatchObject(strongest(valuesOf(decided)).slice(0, 4));
      expect(second.reasons).toEqual(first.reasons);
    }
  });

  test("among several classes, reasons set the decision against the class asked for, or else the next best", async () => {
    const { attribute, predict } = await openLink(Link.Softmax);
    for (const instance of table.slice(0, 8)) {
      const { probabilities } = predict({ instance });
      const [top, next, last] = Object.keys(probabilities).sort(
        (a, b) => probabilities[b] - probabilities[a],
      );
      const sharesOf = (name) => valuesOf(attribute({ instance, class: name }));
      const leadOver = (rival) => sharesOf(top).map((value, f) => value - sharesOf(rival)[f]);
      expect(attribute({ instance, reasons: 9 })).toMatchObject({
        class: top,
        reasons: strongest(leadOver(next)),
      });
      const { reasons } = attribute({ instance, class: last, reasons: 2 });
      expect(reasons).toMatchObject(strongest(leadOver(last)).slice(0, 2));
      for (const { feature, sentence } of reasons)
        expect(sentence).toBe(
          `${feature} is ${instance[feature] ?? "missing"}, which counts for ${top} and against ${last}`,
        );
    }
  });

  test("a value's reasons go either way, and there may be none", async () => {
    const { attribute } = await openLink(Link.Identity);
    const answer = attribute({ instance: table[0], reasons: 5 });
    expect(answer.reasons.map(({ feature }) => feature)).toEqual(
      strongest(valuesOf(answer).map(Math.abs)).map(({ feature }) => feature),
    );
    for (const { value, sentence } of answer.reasons)
      expect(sentence).toContain(value > 0 ? "raises" : "lowers");
    expect(attribute({ instance: table[0], reasons: 0 }).reasons).toEqual([]);
    expect(attribute({ instance: table[0], baseline: table[0] }).reasons).toEqual([]);
  });
});
