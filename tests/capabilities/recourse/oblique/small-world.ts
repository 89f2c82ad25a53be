// The small world's forests, with most of their splits made into hyperplanes.
import { pathOf } from "../../../model/evaluate.ts";
import { BINDINGS, createWorld, FEATURES, randomForest } from "../small-world.ts";

/** After the features' own inputs: the degree's rank, and a column for each kind of housing. */
const ALL_BINDINGS = [
  ...BINDINGS,
  { feature: 3, levels: [0, 1, 2, 3, 0, 0] },
  ...[0, 1, 2, 3].map((own) => ({
    feature: 4,
    levels: [0, 1, 2, 3, 4, 5].map((level) => Number(level === own)),
  })),
];
const SUMMED = [0, 1, 2, 5, 6, 7, 8, 9];
const MIDDLES = [3, 0.5, 2, 0, 0, 1.5, 0, 0, 0, 0];

function obliqueForest(sampler, link) {
  const forest = randomForest(sampler, link);
  // Coarse weights put many points of the grid on a hyperplane, and tenths leave their side to rounding.
  const weight = sampler.pick([
    sampler.amount,
    () => sampler.pick([-1, 0.5, 1]),
    () => sampler.pick([-0.3, 0.1, 0.2]),
  ]);
  const hasLinearLeaves = sampler.chance(0.3);
  const drawSum = () => {
    const inputs = SUMMED.filter((input) => sampler.chance(input < 6 ? 0.6 : 0.3));
    return { inputs, weights: inputs.map(weight) };
  };
  const tilt = (node, isRoot) => {
    if (node.kind === "leaf") {
      const isLinear = hasLinearLeaves && node.values.length === 1;
      return isLinear ? { ...node, linear: { constant: node.values[0], ...drawSum() } } : node;
    }
    const children = { left: tilt(node.left, false), right: tilt(node.right, false) };
    if (!isRoot && sampler.chance(0.3)) return { ...node, ...children, zeroBand: undefined };
    const { inputs, weights } = drawSum();
    const atMost = inputs.reduce((sum, input, i) => sum + weights[i] * MIDDLES[input], weight());
    return { kind: "hyperplane", inputs, weights, atMost, missingLeft: node.missingLeft, ...children };
  };
  const trees = forest.trees.slice(0, sampler.pick([1, 1, 3, 4]));
  const [{ root }] = trees;
  if (root.kind === "leaf") trees[0].root = { missingLeft: true, left: root, right: root };
  return {
    ...forest,
    inputs: ALL_BINDINGS.map((_, input) => ({ name: `f${input}` })),
    scale: Math.max(forest.scale, Math.sign(forest.scale) / trees.length),
    trees: trees.map(({ output, root }) => ({ output, root: tilt(root, true) })),
  };
}

export const createObliqueWorld = (seed) => createWorld(seed, obliqueForest, ALL_BINDINGS);

/** The leaves that an instance ends in, as a text. */
export function leavesOf({ trees }, instance) {
  const inputs = ALL_BINDINGS.map(({ feature, levels }) => {
    const { name, categories } = FEATURES[feature];
    return levels ? levels.at(categories.indexOf(instance[name])) : (instance[name] ?? Number.NaN);
  });
  return trees.map(({ root }) => pathOf(root, inputs)).join("");
}
