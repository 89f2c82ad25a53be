// Seeded models of every family, over features that go in as numbers, as codes and as one-hot columns.

import { FIRST_CLASS_LINK, Link } from "../../assembly/core/abi.ts";
import { createRandom } from "../../src/core/random.ts";
import { classCount } from "../../src/kernel/layout.ts";
import { encodeBundle } from "../../src/library/bundles.ts";
import { compileModel } from "../../src/model/compile.ts";

export const KINDS = [
  "forest",
  "zero bands",
  "linear leaves",
  "linear",
  "network",
  "trees and network",
  "oblique",
  "oblique linear leaves",
];
export const LINKS = Object.values(Link).filter((link) => typeof link === "number");

const NUMBERS = 3;
const ONE_SCORE = [Link.Logistic, Link.BinaryShare];
const ACTIVATIONS = ["relu", "tanh", "sigmoid", "identity"];

/** More codes than a word of a set has bits. */
const TOWNS = Array.from({ length: 37 }, (_, code) => `town ${code}`);
const HOUSING = ["free", "own", "rent"];

export const FEATURES = [
  ...Array.from({ length: NUMBERS }, (_, f) => ({
    name: `x${f}`,
    type: "number",
    min: -3,
    max: 3,
    step: 0.25,
    scale: 1,
  })),
  { name: "town", type: "category", categories: TOWNS, open: true },
  { name: "housing", type: "category", categories: HOUSING },
];

/** The inputs: the numbers, the town's code, and a column for each kind of housing but the first. */
const TOWN = NUMBERS;
const BINDINGS = [
  ...Array.from({ length: NUMBERS }, (_, feature) => ({ feature })),
  { feature: NUMBERS, levels: [...TOWNS.keys(), TOWNS.length, Number.NaN] },
  { feature: NUMBERS + 1, levels: [0, 1, 0, 0, 0] },
  { feature: NUMBERS + 1, levels: [0, 0, 1, 0, 0] },
];
const PLAIN_INPUTS = [...BINDINGS.keys()].filter((input) => input !== TOWN);

/** What the model's own inputs are for an instance. */
export function inputsOf({ town, housing, ...numbers }) {
  const code = TOWNS.includes(town) ? TOWNS.indexOf(town) : TOWNS.length;
  return [
    ...Object.values(numbers).map((value) => value ?? Number.NaN),
    town === null ? Number.NaN : code,
    Number(housing === "own"),
    Number(housing === "rent"),
  ];
}

export function randomModel(kind, seed, { link = Link.Logistic, precision = "double" } = {}) {
  const sampler = createSampler(seed);
  const scores = link < FIRST_CLASS_LINK || ONE_SCORE.includes(link) ? 1 : 3;
  const round = precision === "single" ? Math.fround : (value) => value;
  const amounts = (length) => Array.from({ length }, () => round(sampler.amount()));
  const hasLinearLeaves = kind.endsWith("linear leaves");
  const leafWidth = !hasLinearLeaves && seed % 2 === 1 ? scores : 1;

  function leaf() {
    const inputs = PLAIN_INPUTS.filter(() => sampler.chance(0.4));
    const linear = { constant: sampler.amount(), inputs, weights: amounts(inputs.length) };
    return {
      kind: "leaf",
      values: amounts(leafWidth),
      ...(hasLinearLeaves && sampler.chance(0.8) && { linear }),
    };
  }

  function node(depth) {
    if (depth === 0 || sampler.chance(0.1)) return leaf();
    const input = sampler.below(BINDINGS.length);
    const rest = { input, missingLeft: sampler.chance(0.5), left: node(depth - 1), right: node(depth - 1) };
    if (kind.startsWith("oblique") && sampler.chance(0.6)) {
      const inputs = PLAIN_INPUTS.filter(() => sampler.chance(0.6));
      const weights = inputs.map(() => (sampler.chance(0.5) ? sampler.onGrid() : sampler.amount()));
      return { kind: "hyperplane", inputs, weights, atMost: sampler.onGrid(), ...rest };
    }
    if (input === TOWN)
      return { kind: "set", codes: [...TOWNS.keys()].filter(() => sampler.chance(0.5)), ...rest };
    const band = kind === "zero bands" && sampler.chance(0.5) && { zeroBand: sampler.pick([0, 1e-35, 0.25]) };
    return { kind: "threshold", atMost: input < NUMBERS ? sampler.onGrid() : 0.5, ...band, ...rest };
  }

  function network(hidden) {
    const terms = [
      ...[0, ...PLAIN_INPUTS].map((input) => ({
        kind: "number",
        input,
        offset: sampler.amount(),
        scale: sampler.amount(),
        fill: sampler.amount(),
      })),
      {
        kind: "category",
        input: TOWN,
        byCode: amounts(TOWNS.length),
        unlisted: sampler.amount(),
        missing: sampler.amount(),
      },
    ];
    const widths = [terms.length, ...Array.from({ length: hidden }, () => 1 + sampler.below(11)), scores];
    const layers = widths.slice(1).map((width, l) => ({
      weights: Array.from({ length: width }, () => amounts(widths[l])),
      biases: amounts(width),
      activation: l < hidden ? sampler.pick(ACTIVATIONS) : "identity",
    }));
    return { terms, layers };
  }

  const treeCount = kind === "linear" || kind === "network" ? 0 : 6;
  return {
    format: "Random",
    kind,
    inputs: BINDINGS.map((_, input) => ({ name: `f${input}`, ...(input === TOWN && { categorical: {} }) })),
    named: false,
    link,
    steepness: sampler.pick([1, 0.5, 3]),
    precision,
    start: amounts(scores),
    scale: sampler.pick([1, 0.5, -0.25]),
    offset: amounts(scores),
    trees: Array.from({ length: treeCount }, (_, tree) => ({
      output: leafWidth > 1 ? 0 : tree % scores,
      root: node(3),
    })),
    ...(kind === "linear" && { network: network(0) }),
    ...(kind.endsWith("network") && { network: network(1 + sampler.below(3)) }),
  };
}

/** Its numbers often lie on a threshold, on 0 or next to it. */
export function randomInstance(seed) {
  const sampler = createSampler(seed);
  const number = () =>
    sampler.pick([
      sampler.onGrid(),
      sampler.onGrid(),
      3 * sampler.amount(),
      sampler.pick([null, 0, 1e-35, -1e-35, 2e-35, -5e-324]),
    ]);
  return {
    ...Object.fromEntries(FEATURES.slice(0, NUMBERS).map(({ name }) => [name, number()])),
    town: sampler.chance(0.8) ? sampler.pick(TOWNS) : sampler.pick([null, "elsewhere"]),
    housing: sampler.pick([...HOUSING, null]),
  };
}

export const compile = (source) => compileModel(source, FEATURES, BINDINGS);

export function bundleOf(source) {
  const model = compile(source);
  const classes = Array.from({ length: classCount(model) }, (_, k) => `class ${k}`);
  return encodeBundle({ features: FEATURES, ...(classes.length > 0 && { classes }), constraints: {}, model });
}

export function createSampler(seed) {
  const random = createRandom(seed);
  const below = (count) => Math.floor(random() * count);
  return {
    below,
    chance: (probability) => random() < probability,
    pick: (items) => items[below(items.length)],
    amount: () => 2 * random() - 1,
    onGrid: () => (below(17) - 8) / 4,
  };
}
