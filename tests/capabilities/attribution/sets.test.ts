import { describe, expect, test } from "vitest";
import { Link } from "../../../assembly/core/abi.ts";
import { attributeAnswerSchema } from "../../../src/capabilities/attribution/answer.ts";
import { compileModel } from "../../../src/model/compile.ts";
import {
  compile,
  createSampler,
  FEATURES,
  KINDS,
  randomInstance,
  randomModel,
} from "../../model/random-model.ts";
import { mean, mix, openModel, subsets, sum } from "./games.ts";

const NAMES = FEATURES.map(({ name }) => name);
const METHODS = ["sufficiency", "comprehensiveness"];
const ANY_MODEL = ["exhaustive", "local", "ordered", "random"];

/** A set's score by its definition, from `predict` alone. */
function scoreOf({ predict }, instance, fillers, method, features) {
  const known = Object.keys(instance).filter(
    (name) => features.includes(name) === (method === "sufficiency"),
  );
  const before = predict({ instance });
  const outputOf = (prediction) => prediction.value ?? prediction.probabilities[before.class];
  const drop =
    outputOf(before) - mean(fillers.map((row) => outputOf(predict({ instance: mix(instance, row, known) }))));
  return before.class ? drop : Math.abs(drop);
}

describe.each(KINDS)("on a model of the kind %s", (kind) => {
  const table = Array.from({ length: 20 }, (_, row) => randomInstance(row));
  const removals = [
    [{ baseline: table[3] }, [table[3]]],
    [{}, table],
    [{ removal: "missing" }, [Object.fromEntries(NAMES.map((name) => [name, null]))]],
  ];
  const searches = /^linear$|network/.test(kind) ? [...ANY_MODEL, "taylor"] : ANY_MODEL;

  test.each([Link.Logistic, Link.Softmax, Link.Exp])(
    "every search finds the best set, with link %i",
    async (link) => {
      const explainer = await openModel(compile(randomModel(kind, link + 1, { link })), FEATURES, table);
      for (const [turn, [removal, fillers]] of removals.entries()) {
        for (const method of METHODS) {
          const [instance, size] = [randomInstance(50 + turn), 1 + ((turn + link + method.length) % 5)];
          const score = (features) => scoreOf(explainer, instance, fillers, method, features);
          const scores = subsets(NAMES, size).map(score);
          const best = method === "sufficiency" ? Math.min(...scores) : Math.max(...scores);
          for (const search of searches) {
            const answer = explainer.attribute({ instance, method, size, search, ...removal });
            expect(answer).toMatchObject({
              status: "optimal",
              scored: scores.length,
              score: expect.closeTo(best, 10),
            });
            expect(score(answer.features)).toBeCloseTo(best, 10);
            expect(attributeAnswerSchema.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
          }
        }
      }
    },
  );
});

describe("among 60 features", () => {
  const sampler = createSampler(1);
  const features = Array.from({ length: 60 }, (_, f) => ({ name: `x${f}`, type: "number" }));
  const draw = () => Object.fromEntries(features.map(({ name }) => [name, sampler.amount()]));
  const layer = (inputs, outputs, activation) => ({
    weights: Array.from({ length: outputs }, () =>
      Array.from({ length: inputs }, () => sampler.amount() / 2),
    ),
    biases: new Array(outputs).fill(0),
    activation,
  });
  const terms = features.map((_, input) => ({ kind: "number", input, offset: 0, scale: 1, fill: 0 }));
  const plain = {
    ...randomModel("linear", 0),
    inputs: features,
    steepness: 1,
    start: [0],
    scale: 1,
    offset: [0],
  };
  const open = (...layers) =>
    openModel(
      compileModel(
        { ...plain, network: { terms, layers } },
        features,
        features.map((_, feature) => ({ feature })),
      ),
      features,
    );
  const [instance, baseline] = [draw(), draw()];

  test.each(["local", "ordered", "gradient", "taylor"])(
    "%s search finds a logistic model's largest terms",
    async (search) => {
      const only = layer(60, 1, "identity");
      const { attribute, predict } = await open(only);
      const side = predict({ instance }).class === "class 1" ? 1 : -1;
      const termOf = (name) => side * only.weights[0][name.slice(1)] * (instance[name] - baseline[name]);
      const largest = Object.keys(instance)
        .sort((a, b) => termOf(b) - termOf(a))
        .slice(0, 5);
      for (const method of METHODS) {
        const answer = attribute({ instance, baseline, method, size: 5, search });
        expect(answer).toMatchObject({ status: "feasible", search });
        expect(answer.features.toSorted()).toEqual(largest.toSorted());
      }
    },
  );

  test("on a network, every guided search beats random search at the same effort", async () => {
    const { attribute } = await open(layer(60, 12, "tanh"), layer(12, 1, "identity"));
    const instances = Array.from({ length: 8 }, draw);
    const total = (search) =>
      sum(
        instances.map(
          (instance) =>
            attribute({ instance, baseline, method: "comprehensiveness", size: 6, search, effort: 0.3 })
              .score,
        ),
      );
    for (const search of ["local", "ordered", "gradient", "taylor"])
      expect(total(search), search).toBeGreaterThan(total("random"));
  });

  test("the budget chooses the search, and a seed settles it", async () => {
    const { attribute } = await open(layer(60, 12, "relu"), layer(12, 1, "identity"));
    const request = { instance, baseline, method: "sufficiency", size: 2 };
    expect(attribute(request)).toMatchObject({ search: "exhaustive", status: "optimal", scored: 1770 });
    const brief = { ...request, size: 9, effort: 0.01 };
    const answer = attribute(brief);
    expect(answer).toMatchObject({ search: "local", status: "feasible" });
    expect(attribute({ ...brief, seed: 7 }).features).not.toEqual(answer.features);
    expect(attribute({ ...brief, effort: 0.1 }).scored).toBeGreaterThan(9 * answer.scored);
    expect(attribute(brief)).toEqual(answer);
    for (const search of ["local", "ordered", "random", "gradient", "taylor"])
      expect(attribute({ ...brief, search, effort: 1e-9 })).toMatchObject({
        scored: 1,
        features: { length: 9 },
      });
  });

  test("the evidence is the fall in log-odds, and the sentence says whether the decision stands", async () => {
    const { attribute, predict } = await open(layer(60, 1, "identity"));
    const answer = attribute({ instance, baseline, method: "comprehensiveness", size: 20 });
    const before = predict({ instance });
    const after = predict({ instance: mix(baseline, instance, answer.features) });
    expect(answer.evidence).toBeCloseTo(Math.abs(before.scores[0] - after.scores[0]), 8);
    expect(answer.after).toEqual({ class: after.class, output: after.probabilities[before.class] });
    expect(answer.sentence).toMatch(
      new RegExp(`^Without x.* and x\\d+, the model says ${after.class} in place of ${before.class}$`),
    );
    expect(attribute({ instance, baseline, method: "sufficiency", size: 20 }).sentence).toMatch(
      /^With only .* still says/,
    );
  });
});
