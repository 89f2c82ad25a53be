// Dense layers with ReLUs between them: what is learnt, its loss, and the model that the weights make.
//
// The first input is always 1, so the first layer is one matrix. Each later one is its weights and then its biases.

import { numpy as np } from "@jax-js/jax";
import { familyFor } from "../../../fit/regression/family.ts";
import { sourceOf } from "../../../fit/regression/model.ts";
import type { Binding, SourceLayer, SourceModel } from "../../../model/source.ts";
import { chain, dense, relu } from "../../../nn/layers.ts";
import { crossEntropy } from "../../../nn/losses.ts";
import { declareNetwork, type Network } from "../../../nn/network.ts";
import { rowOf, tensor, toDevice } from "../../../nn/tensors.ts";
import type { Loss, Objective } from "../../../nn/trainer.ts";
import type { Feature } from "../../../table/feature.ts";
import type { Tensor } from "../../../tensor/program.ts";
import type { Examples } from "./examples.ts";

/** Keeps the logarithm of a perfect fit's error finite. */
const LEAST_VARIANCE = 1e-4;
/** Two classes share one score, which is the second one's. */
const TO_BOTH_CLASSES = tensor([1, 2], (_, k) => k);

type Mlp = Network<"inputs", "scores">;

/** Each weight has a normal prior that is `prior` times as wide as its start. */
export function declareMlp(
  examples: Examples,
  featureCount: number,
  hidden: readonly number[],
  prior: number,
): Mlp {
  const widths = [...hidden, familyFor(examples.classCount).outputs];
  // However many columns a feature has, only one of them is set in a row.
  const deviation = 1 / Math.sqrt(featureCount);
  const first = dense(widths[0], {
    weights: { deviation, prior: (input) => (input === 0 ? Infinity : prior * deviation) },
    bias: false,
  });
  const later = hidden.map((fanIn, layer) =>
    chain(relu, dense(widths[layer + 1], { weights: { prior: prior * (1 / Math.sqrt(fanIn)) } })),
  );
  return declareNetwork({ inputs: ["batch", examples.inputCount] }, ({ inputs }) => ({
    scores: inputs.through(first, ...later),
  }));
}

export function objectiveOf(network: Mlp, examples: Examples): Objective {
  const data = examples.batch.bind(examples);
  if (examples.classCount === 0) {
    const score: Loss = (weights, [inputs, targets]) =>
      np.square(network.apply(weights, { inputs }).scores.sub(targets)).mean();
    // The normal likelihood, at the variance that fits best.
    return {
      data,
      score,
      loss: (weights, batch) => np.log(score(weights, batch).add(LEAST_VARIANCE)).mul(0.5),
    };
  }
  const loss: Loss = (weights, [inputs, targets]) => {
    const { scores } = network.apply(weights, { inputs });
    const logits = examples.classCount === 2 ? scores.mul(toDevice(TO_BOTH_CLASSES)) : scores;
    return crossEntropy(logits, targets);
  };
  return { data, loss, score: loss };
}

/** The first layer reads a row as a regression with as many outputs would. */
export function modelOf(
  { design, classCount, standard }: Examples,
  features: readonly Feature[],
  [first, ...later]: readonly Tensor[],
): [SourceModel, Binding[]] {
  const { link, outputs } = familyFor(classCount);
  const family = { kind: "neural network", link, outputs: first.shape[1] };
  const units = { centre: 0, spread: 1 };
  const [source, bindings] = sourceOf(
    { design, family, standard: units },
    features,
    Float64Array.from(first.data),
  );
  const { terms = [], layers: opening = [] } = source.network ?? {};
  const layers = opening.map((layer): SourceLayer => ({ ...layer, activation: "relu" }));
  for (let at = 0; at < later.length; at += 2) {
    const isLast = at + 2 === later.length;
    const { centre, spread } = isLast ? standard : units;
    const [weights, biases] = [later[at], [...later[at + 1].data]];
    layers.push({
      weights: biases.map((_, unit) =>
        Array.from({ length: weights.shape[0] }, (_, input) => spread * rowOf(weights, input)[unit]),
      ),
      biases: biases.map((bias) => spread * bias + centre),
      activation: isLast ? "identity" : "relu",
    });
  }
  const zeros = new Array<number>(outputs).fill(0);
  return [{ ...source, start: zeros, offset: zeros, network: { terms, layers } }, bindings];
}
