// Seeded linear models of a real size, whose features have all sorts of scales and steps.
import { Link } from "../../../assembly/core/abi.ts";
import { createSampler } from "../../model/random-model.ts";
import { explainerOf } from "./other-worlds.ts";

/** Each is a step, or none, and the feature's scale. A feature's range is four scales to either side of 0. */
const RULERS = {
  coarse: [
    [1, 1],
    [1, 2.5],
    [0.5, 1.5],
    [5, 20],
  ],
  mixed: [
    [1, 1],
    [1, 3],
    [1, 12],
    [0.1, 2],
    [0.01, 1],
    [1, 1000],
    [0.001, 0.25],
  ],
  fine: [
    [0.01, 1],
    [0.01, 2],
    [1, 150],
  ],
  tenths: [
    [0.1, 1],
    [1, 8],
    [0.5, 6],
  ],
  stepless: [
    [undefined, 1],
    [undefined, 300],
    [undefined, 0.02],
  ],
  some: [
    [undefined, 1],
    [1, 1],
    [1, 12],
    [0.01, 1],
  ],
};

export async function createLinearWorld(
  seed,
  { size, classCount = 2, rulers = "mixed", precision = "double", categories = 0.2, hidden = [] },
) {
  const sampler = createSampler(seed);
  const bell = () => sampler.amount() + sampler.amount() + sampler.amount();
  const features = Array.from({ length: size }, (_, f) => {
    const name = `f${f}`;
    if (sampler.chance(categories)) {
      const levels = Array.from({ length: 2 + sampler.below(6) }, (_, level) => `level ${level}`);
      return { name, type: "category", categories: levels };
    }
    const [step, scale] = sampler.pick(RULERS[rulers]);
    return { name, type: "number", step, scale, min: -4 * scale, max: 4 * scale };
  });
  const columns = features.flatMap(({ categories, scale }, feature) =>
    categories
      ? categories.map((_, level) => ({
          feature,
          level,
          levels: [...categories, "", ""].map((_, at) => Number(at === level)),
        }))
      : [{ feature, scale }],
  );
  const scores = classCount > 2 ? classCount : 1;
  const widths = [columns.length, ...hidden, scores];
  const layers = widths.slice(1).map((width, l) => ({
    weights: Array.from({ length: width }, () =>
      Array.from({ length: widths[l] }, () =>
        Math.fround((2 * bell()) / Math.sqrt(l === 0 ? size : widths[l])),
      ),
    ),
    biases: Array.from({ length: width }, () => Math.fround(bell())),
    activation: l < hidden.length ? "relu" : "identity",
  }));
  const terms = columns.map(({ scale = 1 }, input) => ({
    kind: "number",
    input,
    offset: 0,
    scale: 1 / scale,
    fill: 0,
  }));
  const zeros = Array(scores).fill(0);
  const source = {
    inputs: columns.map((_, input) => ({ name: `c${input}` })),
    link: [Link.Identity, Link.Logistic][classCount - 1] ?? Link.Softmax,
    precision,
    start: zeros,
    scale: 1,
    offset: zeros,
    trees: [],
    network: { terms, layers },
  };
  const { explainer, classes } = await explainerOf(source, features, columns);

  const drawValue = ({ categories, step, scale }) => {
    if (categories) return sampler.pick(categories);
    return step ? Number((Math.round((bell() * scale) / step) * step).toFixed(3)) + 0 : bell() * scale;
  };
  /** An instance, a target that it does not meet, and constraints on some of the features. */
  const drawRequest = () => {
    const instance = Object.fromEntries(features.map((feature) => [feature.name, drawValue(feature)]));
    const now = explainer.predict({ instance });
    const low = now.value + sampler.pick([-3, -1, 1, 3]);
    const target = now.class
      ? { class: sampler.pick(classes.filter((name) => name !== now.class)) }
      : { ranges: [[low, low + 0.1]] };
    const rules = features
      .filter(() => sampler.chance(0.3))
      .map(({ name, categories }) => [
        name,
        categories || sampler.chance(0.5)
          ? { fixed: true }
          : { direction: sampler.pick(["increase", "decrease"]) },
      ]);
    return { instance, target, constraints: Object.fromEntries(rules) };
  };
  /** What a feature's value adds to a score. */
  const termOf = (score, f, value) => {
    const level = features[f].categories?.indexOf(value);
    const input = columns.findIndex((column) => column.feature === f && column.level === level);
    return layers[0].weights[score][input] * (level === undefined ? value / features[f].scale : 1);
  };
  return { explainer, features, columns, classes, source, drawRequest, termOf };
}
