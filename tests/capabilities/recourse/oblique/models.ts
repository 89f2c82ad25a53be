// Oblique models over numbers alone, whose inputs are the features in order.

import { Link } from "../../../../assembly/core/abi.ts";
import { load } from "../../../../src/index.ts";
import { encodeBundle } from "../../../../src/library/bundles.ts";
import { compileModel } from "../../../../src/model/compile.ts";
import { assemble } from "../../../../src/pack/assemble.ts";

export const YES = { class: "yes" };

export const leaf = (value) => ({ kind: "leaf", values: [value] });

/** Each leaf is its tree's probability of "yes". */
export async function bundleOfTrees(features, roots, table) {
  const source = {
    format: "Test",
    kind: "oblique trees",
    inputs: features.map(({ name }) => ({ name })),
    named: true,
    link: Link.BinaryShare,
    precision: "double",
    start: [0],
    scale: 1 / roots.length,
    offset: [0],
    trees: roots.map((root) => ({ output: 0, root })),
  };
  const bindings = features.map((_, feature) => ({ feature }));
  const model = compileModel(source, features, bindings);
  const rows = table && { count: table.length, read: (row, into) => into.set(table[row]) };
  return encodeBundle(
    await assemble(
      { features, classes: ["no", "yes"], constraints: {} },
      model,
      rows,
      { source, bindings },
      { steps: [] },
    ),
  );
}

/** A tree that says "yes" just where every one of some sums is at most its threshold. */
export async function loadPolytope(features, sides) {
  const root = sides.reduceRight(
    (left, side) => ({ kind: "hyperplane", ...side, missingLeft: false, left, right: leaf(0) }),
    leaf(1),
  );
  return load(await bundleOfTrees(features, [root]));
}

/** Their units differ by many orders of magnitude. */
export function drawFeatures(sampler, count) {
  return Array.from({ length: count }, (_, f) => {
    const scale = sampler.pick([1, 1, 0.001, 3000]);
    return { name: `x${f}`, type: "number", min: -4 * scale, max: 4 * scale, scale };
  });
}

export const drawRow = (sampler, features) => features.map(({ scale }) => 3 * scale * sampler.amount());

/** A hyperplane that passes `room` scales beyond a row. */
export function drawSide(sampler, features, row, room, weight = sampler.amount) {
  const first = sampler.below(features.length);
  const inputs = [...features.keys()].filter((f) => f === first || sampler.chance(0.6));
  const weights = inputs.map((f) => weight() / features[f].scale);
  return { inputs, weights, atMost: inputs.reduce((sum, f, i) => sum + weights[i] * row[f], room) };
}

export function drawTree(sampler, features, depth) {
  if (depth === 0) return leaf(sampler.pick([0, 0, 0.3, 0.8, 1]));
  const [left, right] = [drawTree(sampler, features, depth - 1), drawTree(sampler, features, depth - 1)];
  const row = drawRow(sampler, features).map((value) => value / 2);
  const input = sampler.below(features.length);
  const test = sampler.chance(0.2)
    ? { kind: "threshold", input, atMost: row[input] }
    : { kind: "hyperplane", ...drawSide(sampler, features, row, 0) };
  return { ...test, missingLeft: false, left, right };
}
