// Seeded forests over so few points that every plan can be listed, and seeded requests with every kind of rule.

import { FIRST_CLASS_LINK, Link } from "../../../assembly/core/abi.ts";
import { load } from "../../../src/index.ts";
import { classCount } from "../../../src/kernel/layout.ts";
import { encodeBundle } from "../../../src/library/bundles.ts";
import { compileModel } from "../../../src/model/compile.ts";
import { findLiveRegions } from "../../../src/pack/live-regions.ts";
import { RowCodec } from "../../../src/table/row-codec.ts";
import { createSampler } from "../../model/random-model.ts";

const DEGREES = ["none", "school", "college", "doctor"];
const HOUSING = ["free", "own", "rent", "other"];

export const FEATURES = [
  { name: "age", type: "integer", min: 0, max: 6, scale: 2 },
  { name: "debt", type: "number", min: -1, max: 2, step: 0.5, scale: 0.7, special: [-9, 1] },
  { name: "years", type: "integer", min: 0, max: 4, scale: 1.3 },
  { name: "degree", type: "category", categories: DEGREES, ordered: true },
  { name: "housing", type: "category", categories: HOUSING },
];

/** The values that a change can go to. */
export const GRID = {
  age: [0, 1, 2, 3, 4, 5, 6],
  debt: [-1, -0.5, 0, 0.5, 1.5, 2],
  years: [0, 1, 2, 3, 4],
  degree: DEGREES,
  housing: HOUSING,
};
/** Values that only an instance can have. */
const ODD = { age: [null, 8], debt: [null, -9, 1, 0.3], years: [-1], degree: [null], housing: [null] };

const CODES = [0, 1, 2, 3, Number.NaN, Number.NaN];
export const BINDINGS = FEATURES.map(({ type }, feature) => ({
  feature,
  ...(type === "category" && { levels: CODES }),
}));
const LINKS = Object.values(Link).filter((link) => typeof link === "number");

export function randomForest(sampler, link) {
  const isBinary = link === Link.Logistic || link === Link.BinaryShare;
  const scores = link < FIRST_CLASS_LINK || isBinary ? 1 : 3;
  const treeCount = sampler.pick([2, 6, 12]);
  const width = sampler.pick([1, scores]);
  const votes = link === Link.Shares || link === Link.BinaryShare;
  // Coarse leaves make exact ties, both between plans and with the target.
  const isCoarse = sampler.chance(0.4);
  const amount = () => {
    const value = isCoarse ? sampler.pick([-1, 0, 1]) : Math.fround(sampler.amount());
    return votes ? Math.abs(value) : value;
  };
  const node = (depth) => {
    if (depth === 0 || sampler.chance(0.1))
      return { kind: "leaf", values: Array.from({ length: width }, amount) };
    const input = sampler.below(FEATURES.length);
    const rest = { input, missingLeft: sampler.chance(0.5), left: node(depth - 1), right: node(depth - 1) };
    if (input >= 3) return { kind: "set", codes: [0, 1, 2, 3].filter(() => sampler.chance(0.4)), ...rest };
    const atMost = sampler.pick(GRID[FEATURES[input].name]) + sampler.pick([0, 0.1, 0.2]);
    return { kind: "threshold", atMost, ...(input === 1 && isCoarse && { zeroBand: 0 }), ...rest };
  };
  return {
    format: "Random",
    kind: "trees",
    inputs: FEATURES.map(({ name }) => ({ name })),
    named: true,
    link,
    precision: sampler.pick(["single", "double"]),
    start: Array(scores).fill(0),
    scale: votes ? 1 / treeCount : sampler.pick([1, 0.5, -0.5]),
    offset: Array(scores).fill(0),
    trees: Array.from({ length: treeCount }, (_, t) => ({
      output: width > 1 ? 0 : t % scores,
      root: node(4),
    })),
  };
}

export async function createWorld(seed, drawModel = randomForest, bindings = BINDINGS) {
  const sampler = createSampler(seed);
  const source = drawModel(sampler, LINKS[seed % LINKS.length]);
  const model = compileModel(source, FEATURES, bindings);
  const classes = Array.from({ length: classCount(model) }, (_, k) => `class ${k}`);
  const table = Array.from({ length: 900 }, () => drawInstance(sampler));
  const codec = new RowCodec(FEATURES);
  const read = (row, into) => codec.encode(Object.values(table[row]), into, "row");
  const regions = await findLiveRegions(model, FEATURES, { count: table.length, read }, {});
  const bundle = {
    features: FEATURES,
    ...(classes.length > 0 && { classes }),
    constraints: {},
    model,
    regions,
  };
  const bytes = await encodeBundle(bundle);
  const explainer = await load(bytes);

  const predictions = new Map();
  const predict = (instance) => {
    const key = Object.values(instance).join();
    if (!predictions.has(key)) predictions.set(key, explainer.predict({ instance }));
    return predictions.get(key);
  };
  return {
    bytes,
    explainer,
    source,
    table,
    predict,
    drawRequest: () => drawRequest(sampler, classes, predict),
  };
}

/** The leaves that an instance ends in, as a text. Instances share a region when they share this. */
export function leavesOf({ trees }, instance) {
  const inputs = FEATURES.map(({ name, categories }) =>
    instance[name] === null ? Number.NaN : (categories?.indexOf(instance[name]) ?? instance[name]),
  );
  const path = (node) => {
    if (node.kind === "leaf") return " ";
    const value = inputs[node.input];
    const passes = node.kind === "set" ? node.codes.includes(value) : value <= node.atMost;
    const left = Number.isNaN(value) || Math.abs(value) <= node.zeroBand ? node.missingLeft : passes;
    return left ? `l${path(node.left)}` : `r${path(node.right)}`;
  };
  return trees.map(({ root }) => path(root)).join("");
}

export function drawInstance(sampler) {
  return Object.fromEntries(
    FEATURES.map(({ name }) => [name, sampler.pick((sampler.chance(0.1) ? ODD : GRID)[name])]),
  );
}

export function drawRequest(sampler, classes, predict) {
  const maybe = (fields, chance = 0.3) => (sampler.chance(chance) ? fields : {});
  // A target on the very edge of what some point gives.
  const edge = predict(drawInstance(sampler));
  const wanted = sampler.pick(classes);
  const [low, high] = [edge.value, edge.value + sampler.pick([0, 0.05, 0.5])];
  const reached = Math.min(1, edge.probabilities?.[wanted] || 0.5);
  const target = wanted
    ? {
        class: sampler.pick([wanted, classes.slice(1)]),
        ...maybe({ minProbability: sampler.pick([0.3, 0.7, reached]) }, 0.5),
      }
    : {
        ranges: sampler.pick([
          [[low, null]],
          [[low, high]],
          [
            [null, low - 1],
            [low, high],
          ],
        ]),
      };
  const direction = sampler.pick(["increase", "decrease"]);
  return {
    instance: drawInstance(sampler),
    target,
    constraints: {
      ...maybe({ age: sampler.pick([{ fixed: true }, { direction }, { maxIncrease: 2, maxDecrease: 1 }]) }),
      ...maybe({
        debt: sampler.pick([{ fixed: true }, { min: -0.5, max: 1.5 }, { maxDecrease: 0.8, direction }]),
      }),
      ...maybe({ years: sampler.pick([{ fixed: true }, { min: 3 }]) }),
      ...maybe({
        degree: sampler.pick([{ direction }, { maxIncrease: 1 }, { allowed: ["none", "doctor"] }]),
      }),
      ...maybe({ housing: sampler.pick([{ fixed: true }, { allowed: ["own", "rent"] }]) }),
    },
    links: [
      { feature: "years", atMost: "age" },
      { feature: "degree", raises: "age", by: 1.5 },
      { feature: "years", raises: "debt", by: 0.5 },
    ].filter(() => sampler.chance(0.2)),
    cost: {
      norm: sampler.pick(["l1", "l2", "l0"]),
      ...maybe({ weights: { age: { increase: 3 }, degree: { increase: 0.6, decrease: 2 }, housing: 0.4 } }),
      ...maybe({ weights: { years: 0, debt: { decrease: 0 } } }, 0.1),
    },
    ...maybe({ maxChanges: sampler.below(4) }),
    ...maybe({ count: 4 }),
  };
}
