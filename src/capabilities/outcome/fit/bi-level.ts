// The pair of networks of §4.2 of the paper that docs/outcome.md cites. The lower, g, gives the quantile at a level,
// and learns from the pinball loss at the levels that the upper gives (eq 9). The upper, h, gives an outcome's level,
// and learns to make g give that outcome back (eq 10). Levels pass between them as normal scores.
//
// - As in Appendix G, a row's outcome is paired with other rows' levels. With its own, g could learn to undo h and
//   say nothing of quantiles.
// - g takes the level as an input, so its optimum at any level is the same whichever levels h favours. The implicit
//   term of the hypergradient (eq 11) is then 0, and the two can step together.
import { lax, numpy as np, scipySpecial, tree } from "@jax-js/jax";
import { boxMuller } from "../../../core/random.ts";
import { tensor } from "../../../nn/tensors.ts";
import { asLikelihood, pinball, type QuantileEstimator } from "./estimator.ts";
import { declarePerceptron, type Perceptron } from "./network.ts";

/** How many other rows' levels each outcome is paired with. */
const PAIRINGS = 2;
/** h's target has no noise, so its loss should outweigh its prior by far. */
const RESTORING_WEIGHT = 1000;
/** About what a squared error in a quantile adds to the pinball loss. */
const JUDGING_WEIGHT = 0.1;

export const biLevel: QuantileEstimator = {
  data: ({ inputs, mask, outcomes }, random) => [
    inputs,
    mask,
    outcomes,
    tensor(outcomes.shape, () => boxMuller(1 - random(), random())),
  ],
  model(shape, prior, free) {
    const last = shape.inputs - 1;
    // g and h are one network with two sets of weights. Each starts as its last input, and so as the other's inverse.
    const network = declarePerceptron(
      shape,
      () => ({ weights: prior, ownBias: Infinity, free: [...free, last] }),
      last,
    );
    return {
      parameters: [...network.parameters, ...network.parameters],
      loss: (weights, batch) => loss(network, weights, batch),
      score: (weights, batch) => score(network, weights, batch),
    };
  },
};

function loss(
  network: Perceptron,
  weights: np.Array[],
  [inputs, mask, outcomes, drawn]: np.Array[],
): np.Array {
  drawn.dispose();
  const [g, h] = halves(weights);
  const scores = applyTo(network, h, inputs.ref, outcomes.ref, mask.ref);
  const restored = applyTo(network, tree.ref(g).map(lax.stopGradient), inputs.ref, scores.ref, mask.ref);
  const upper = np.square(outcomes.ref.sub(restored)).mean();

  const held = lax.stopGradient(scores);
  const others = np.concatenate(Array.from({ length: PAIRINGS }, (_, i) => np.roll(held.ref, i + 1, 0)));
  held.dispose();
  const [allInputs, allMask, allOutcomes] = [inputs, mask, outcomes].map((rows) =>
    np.tile(rows, [PAIRINGS, 1]),
  );
  const errors = allOutcomes.sub(applyTo(network, g, allInputs, others.ref, allMask));
  return asLikelihood(pinball(errors, levelOf(others))).add(upper.mul(RESTORING_WEIGHT));
}

/** Levels drawn once judge g, since h could lower the pinball loss by favouring the tails. */
function score(
  network: Perceptron,
  weights: np.Array[],
  [inputs, mask, outcomes, drawn]: np.Array[],
): np.Array {
  const [g, h] = halves(weights);
  const scores = applyTo(network, h, inputs.ref, outcomes.ref, mask.ref);
  const restored = applyTo(network, tree.ref(g), inputs.ref, scores, mask.ref);
  const upper = np.square(outcomes.ref.sub(restored)).mean();
  return pinball(outcomes.sub(applyTo(network, g, inputs, drawn.ref, mask)), levelOf(drawn)).add(
    upper.mul(JUDGING_WEIGHT),
  );
}

function halves(weights: np.Array[]): np.Array[][] {
  return [weights.slice(0, weights.length / 2), weights.slice(weights.length / 2)];
}

function applyTo(
  network: Perceptron,
  weights: np.Array[],
  inputs: np.Array,
  last: np.Array,
  mask: np.Array,
): np.Array {
  return network.apply(weights, { inputs: np.concatenate([inputs, last], 1), mask }).outputs;
}

function levelOf(scores: np.Array): np.Array {
  return scipySpecial.erf(scores.mul(Math.SQRT1_2)).add(1).mul(0.5);
}
