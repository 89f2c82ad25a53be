// Folds a network's terms into its first layer, which then has a row of weights for each cell of the features.

import { Activation } from "../../assembly/core/abi.ts";
import { ElsewiseError, quote } from "../core/errors.ts";
import { addScaled } from "../core/vectors.ts";
import { cellCount, cellStarts, type FlatForest, type FlatNetwork } from "../kernel/layout.ts";
import type { Feature } from "../table/feature.ts";
import { checkLimit, invalid } from "./formats/refusals.ts";
import type { Binding, SourceNetwork, SourceTerm } from "./source.ts";

const ACTIVATIONS = {
  identity: Activation.Identity,
  relu: Activation.Relu,
  tanh: Activation.Tanh,
  sigmoid: Activation.Sigmoid,
};

export function compileNetwork(
  { terms, layers }: SourceNetwork,
  forest: FlatForest,
  features: readonly Feature[],
  bindings: readonly Binding[],
): FlatNetwork {
  const starts = cellStarts(forest);
  const widths = Int32Array.from(layers, ({ biases }) => biases.length);
  const sizes = layers.map((_, l) => (l === 0 ? starts[features.length] : widths[l - 1]) * widths[l]);
  const weightCount = sizes.reduce((a, b) => a + b);
  checkLimit("weights", weightCount);
  const weights = new Float64Array(weightCount);
  const biases = Float64Array.from(layers.flatMap((layer) => layer.biases));
  const required = new Set<number>();

  readTerms(terms, forest, features, bindings).forEach(({ feature, constant, byCell }, t) => {
    const first = starts[feature];
    if (Number.isNaN(byCell.at(-1))) required.add(feature);
    const column = Float64Array.from(layers[0].weights, (row) => row[t]);
    // A factor of NaN adds nothing, so that a row which requests may not give still has a finite score.
    if (constant) addScaled(biases, column, constant, widths[0]);
    for (const [cell, value] of byCell.entries())
      if (value) addScaled(weights.subarray((first + cell) * widths[0]), column, value, widths[0]);
  });

  let at = sizes[0];
  for (let l = 1; l < layers.length; l++) {
    for (let input = 0; input < widths[l - 1]; input++)
      for (const row of layers[l].weights) weights[at++] = row[input];
  }
  const isSound = terms.every(
    (term) => term.kind === "category" || Number.isFinite(term.offset * term.scale),
  );
  if (!isSound || !weights.every(Number.isFinite) || !biases.every(Number.isFinite)) {
    throw invalid("The model has a weight or a scale that is not a finite number. Train it again.");
  }
  return {
    numeric: Int32Array.from(features, ({ type }) => Number(type !== "category")),
    required: Int32Array.from(required).sort(),
    widths,
    activations: Int32Array.from(layers, ({ activation }) => ACTIVATIONS[activation]),
    weights,
    biases,
  };
}

/** A term is its constant and its cell's entry, which for a number that is not missing is multiplied by it. */
interface Reading {
  constant: number;
  /** NaN where the model has no score. */
  byCell: number[];
}

export function readTerms(
  terms: readonly SourceTerm[],
  { cutCounts }: FlatForest,
  features: readonly Feature[],
  bindings: readonly Binding[],
): (Reading & { feature: number })[] {
  return terms.map((term) => {
    const { feature, levels } = bindings[term.input];
    const reading = levels
      ? readLevels(term, levels, features[feature])
      : readNumber(term, cellCount(cutCounts[feature]));
    return { feature, ...reading };
  });
}

function readNumber(term: SourceTerm, cells: number): Reading {
  if (term.kind === "category") throw new Error("A categorical input was bound to a number.");
  const { offset, scale, fill = Number.NaN } = term;
  return { constant: -offset * scale, byCell: [...new Array(cells - 1).fill(scale), fill * scale] };
}

function readLevels(term: SourceTerm, levels: readonly number[], feature: Feature): Reading {
  const byCell = levels.map((level) => {
    if (term.kind === "category")
      return Number.isNaN(level) ? term.missing : (term.byCode[level] ?? term.unlisted);
    return ((Number.isNaN(level) ? (term.fill ?? Number.NaN) : level) - term.offset) * term.scale;
  });
  const lacking = byCell.findIndex(Number.isNaN);
  if (
    feature.type === "category" &&
    lacking >= 0 &&
    lacking < feature.categories.length + (feature.open ? 1 : 0)
  ) {
    const category =
      lacking in feature.categories ? quote(feature.categories[lacking]) : "unlisted categories";
    const message = `The model cannot score ${category} of ${quote(feature.name)}. In features, list just the categories that it was trained on.`;
    throw new ElsewiseError("invalid-features", `features.${feature.name}.categories`, message);
  }
  return { constant: 0, byCell };
}
