// The small world's features and requests, under seeded models that are not plain forests.

import { FIRST_CLASS_LINK, Link } from "../../../assembly/core/abi.ts";
import { load } from "../../../src/index.ts";
import { classCount } from "../../../src/kernel/layout.ts";
import { encodeBundle } from "../../../src/library/bundles.ts";
import { compileModel } from "../../../src/model/compile.ts";
import { createSampler, LINKS } from "../../model/random-model.ts";
import { meets } from "./enumeration.ts";
import { BINDINGS, drawRequest, FEATURES, GRID } from "./small-world.ts";

const REQUESTS = 10;
const NUMBERS = [0, 1, 2];

/** An explainer for a source model whose inputs are the features, with a category's place as its code. */
export async function explainerOf(source, features, bindings) {
  const model = compileModel(
    { format: "Random", kind: "random", named: true, ...source },
    features,
    bindings,
  );
  const classes = Array.from({ length: classCount(model) }, (_, k) => `class ${k}`);
  const bundle = { features, ...(classes.length > 0 && { classes }), constraints: {}, model };
  return { explainer: await load(await encodeBundle(bundle)), classes };
}

/** A "scorecard" is linear with round weights, so plans tie with each other and with the target. */
export function randomSource(sampler, kind, link, precision) {
  const scores = link < FIRST_CLASS_LINK || link === Link.Logistic || link === Link.BinaryShare ? 1 : 3;
  const amount = () =>
    kind === "scorecard" ? sampler.pick([-1, -0.5, 0, 0.5, 1]) : Math.fround(sampler.amount());
  const amounts = (length) => Array.from({ length }, amount);
  const node = (depth) => {
    if (depth === 0) {
      const inputs = NUMBERS.filter(() => sampler.chance(0.5));
      const weights = amounts(inputs.length).map((weight) => weight / 4);
      return { kind: "leaf", values: amounts(1), linear: { constant: amount(), inputs, weights } };
    }
    const input = sampler.below(FEATURES.length);
    const rest = { input, missingLeft: sampler.chance(0.5), left: node(depth - 1), right: node(depth - 1) };
    if (!NUMBERS.includes(input))
      return { kind: "set", codes: [0, 1, 2, 3].filter(() => sampler.chance(0.4)), ...rest };
    return { kind: "threshold", atMost: sampler.pick(GRID[FEATURES[input].name]), ...rest };
  };
  const terms = FEATURES.map((_, input) =>
    NUMBERS.includes(input)
      ? { kind: "number", input, offset: 2, scale: 0.5, fill: amount() }
      : { kind: "category", input, byCode: amounts(4), unlisted: amount(), missing: amount() },
  );
  const widths = [terms.length, ...(kind === "network" ? sampler.pick([[8], [12, 6]]) : []), scores];
  const layers = widths.slice(1).map((width, l) => ({
    weights: Array.from({ length: width }, () => amounts(widths[l])),
    biases: amounts(width),
    activation: l < widths.length - 2 ? sampler.pick(["relu", "tanh", "sigmoid"]) : "identity",
  }));
  const trees = Array.from({ length: 9 }, (_, tree) => ({ output: tree % scores, root: node(3) }));
  return {
    inputs: FEATURES.map(({ name }) => ({ name })),
    link,
    precision,
    steepness: sampler.pick([1, 2]),
    start: Array(scores).fill(0),
    scale: sampler.pick([1, -0.5]),
    offset: amounts(scores),
    ...(kind === "linear leaves" ? { trees } : { trees: [], network: { terms, layers } }),
  };
}

/** Calls back with each seeded request that is not met already. */
export async function forEachRequest({ kind, precision = "double", worlds, firstSeed = 0 }, check) {
  for (let seed = firstSeed; seed < firstSeed + worlds; seed++) {
    const sampler = createSampler(seed);
    const source = randomSource(sampler, kind, LINKS[seed % LINKS.length], precision);
    const { explainer, classes } = await explainerOf(source, FEATURES, BINDINGS);
    const predictions = new Map();
    const predict = (instance) => {
      const key = Object.values(instance).join();
      if (!predictions.has(key)) predictions.set(key, explainer.predict({ instance }));
      return predictions.get(key);
    };
    for (let i = 0; i < REQUESTS; i++) {
      const request = drawRequest(sampler, classes, predict);
      // These scores are no shares, so what a Shares link gives may be no probability.
      if (request.target.minProbability < 0 || meets(predict(request.instance), request.target)) continue;
      const { class: wanted, ranges, minProbability } = request.target;
      const isLoose = minProbability && source.link === Link.NormalisedSigmoids;
      const isConvex = (ranges ?? [wanted].flat()).length === 1 && !isLoose;
      check({ explainer, predict, source, isConvex }, request, `seed ${seed}: ${JSON.stringify(request)}`);
    }
  }
}
