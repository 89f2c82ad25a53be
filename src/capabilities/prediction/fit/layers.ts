// Dense layers with ReLUs between them: what is learnt, its loss, and the model that the weights make.
//
// The first input is always 1, so the first layer is one matrix. Each later one is its weights and then its biases.
import { type Device, nn, numpy as np } from "@jax-js/jax";
import { familyFor } from "../../../fit/regression/family.ts";
import { sourceOf } from "../../../fit/regression/model.ts";
import type { Binding, SourceLayer, SourceModel } from "../../../model/source.ts";
import { type Matrix, matrix, rowOf, toDevice } from "../../../nn/matrix.ts";
import { type Parameter, parameter } from "../../../nn/network.ts";
import type { Loss, Objective } from "../../../nn/trainer.ts";
import type { Feature } from "../../../table/feature.ts";
import type { Examples } from "./examples.ts";

/** Keeps the logarithm of a perfect fit's error finite. */
const LEAST_VARIANCE = 1e-4;
/** Two classes share one score, which is the second one's. */
const TO_BOTH_CLASSES = matrix(1, 2, (_, k) => k);

/** Each weight has a normal prior that is `prior` times as wide as its start. */
export function layerParameters(
  examples: Examples,
  featureCount: number,
  hidden: readonly number[],
  prior: number,
): Parameter[] {
  const widths = [...hidden, familyFor(examples.classCount).outputs];
  return widths.flatMap((width, layer) => {
    // However many columns a feature has, only one of them is set in a row.
    const deviation = 1 / Math.sqrt(layer === 0 ? featureCount : widths[layer - 1]);
    if (layer === 0) {
      return parameter(examples.inputCount, width, deviation, (_, row) =>
        row === 0 ? Infinity : prior * deviation,
      );
    }
    return [
      parameter(widths[layer - 1], width, deviation, () => prior * deviation),
      parameter(1, width, 0, () => Infinity),
    ];
  });
}

export function objectiveOf(examples: Examples, device: Device): Objective {
  const data = examples.batch.bind(examples);
  if (examples.classCount === 0) {
    const score: Loss = (weights, [inputs, targets]) =>
      np.square(applyLayers(weights, inputs).sub(targets)).mean();
    // The normal likelihood, at the variance that fits best.
    return {
      data,
      score,
      loss: (weights, batch) => np.log(score(weights, batch).add(LEAST_VARIANCE)).mul(0.5),
    };
  }
  const loss: Loss = (weights, [inputs, targets]) => {
    const scores = applyLayers(weights, inputs);
    const logits = examples.classCount === 2 ? scores.mul(toDevice(TO_BOTH_CLASSES, device)) : scores;
    return nn.logSoftmax(logits, 1).mul(targets).sum(1).mean().neg();
  };
  return { data, loss, score: loss };
}

function applyLayers(weights: readonly np.Array[], inputs: np.Array): np.Array {
  let sums = np.dot(inputs, weights[0]);
  for (let at = 1; at < weights.length; at += 2)
    sums = np.dot(nn.relu(sums), weights[at]).add(weights[at + 1]);
  return sums;
}

/** The first layer reads a row as a regression with as many outputs would. */
export function modelOf(
  { design, classCount, standard }: Examples,
  features: readonly Feature[],
  [first, ...later]: readonly Matrix[],
): [SourceModel, Binding[]] {
  const { link, outputs } = familyFor(classCount);
  const family = { kind: "neural network", link, outputs: first.columns };
  const units = { centre: 0, spread: 1 };
  const [source, bindings] = sourceOf(
    { design, family, standard: units },
    features,
    Float64Array.from(first.values),
  );
  const { terms = [], layers: opening = [] } = source.network ?? {};
  const layers = opening.map((layer): SourceLayer => ({ ...layer, activation: "relu" }));
  for (let at = 0; at < later.length; at += 2) {
    const isLast = at + 2 === later.length;
    const { centre, spread } = isLast ? standard : units;
    const [weights, biases] = [later[at], [...later[at + 1].values]];
    layers.push({
      weights: biases.map((_, unit) =>
        Array.from({ length: weights.rows }, (_, input) => spread * rowOf(weights, input)[unit]),
      ),
      biases: biases.map((bias) => spread * bias + centre),
      activation: isLast ? "identity" : "relu",
    });
  }
  const zeros = new Array<number>(outputs).fill(0);
  return [{ ...source, start: zeros, offset: zeros, network: { terms, layers } }, bindings];
}
