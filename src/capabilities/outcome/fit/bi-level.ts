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
import { matrix } from "../../../nn/matrix.ts";
import { applyNetwork, networkParameters, type Parameter } from "../../../nn/network.ts";
import type { Loss } from "../../../nn/trainer.ts";
import { asLikelihood, pinball, type QuantileEstimator } from "./estimator.ts";

/** How many other rows' levels each outcome is paired with. */
const PAIRINGS = 2;
/** h's target has no noise, so its loss should outweigh its prior by far. */
const RESTORING_WEIGHT = 1000;
/** About what a squared error in a quantile adds to the pinball loss. */
const JUDGING_WEIGHT = 0.1;

export const biLevel: QuantileEstimator = {
  objective: ({ inputs, mask, outcomes }, { random }) => ({
    data: [inputs, mask, outcomes, matrix(outcomes.rows, 1, () => boxMuller(1 - random(), random()))],
    loss,
    score,
  }),
  parameters(shape, prior, free) {
    const last = shape.inputs - 1;
    const network = networkParameters(shape, () => ({
      weights: prior,
      ownBias: Infinity,
      free: [...free, last],
    }));
    const rising = network.with(-2, risingIn(network[network.length - 2], last));
    return [...rising, ...rising];
  },
};

const loss: Loss = (weights, [inputs, mask, outcomes, drawn]) => {
  drawn.dispose();
  const [g, h] = halves(weights);
  const scores = applyTo(h, inputs.ref, outcomes.ref, mask.ref);
  const restored = applyTo(tree.ref(g).map(lax.stopGradient), inputs.ref, scores.ref, mask.ref);
  const upper = np.square(outcomes.ref.sub(restored)).mean();

  const held = lax.stopGradient(scores);
  const others = np.concatenate(Array.from({ length: PAIRINGS }, (_, i) => np.roll(held.ref, i + 1, 0)));
  held.dispose();
  const [allInputs, allMask, allOutcomes] = [inputs, mask, outcomes].map((rows) =>
    np.tile(rows, [PAIRINGS, 1]),
  );
  const errors = allOutcomes.sub(applyTo(g, allInputs, others.ref, allMask));
  return asLikelihood(pinball(errors, levelOf(others))).add(upper.mul(RESTORING_WEIGHT));
};

/** Levels drawn once judge g, since h could lower the pinball loss by favouring the tails. */
const score: Loss = (weights, [inputs, mask, outcomes, drawn]) => {
  const [g, h] = halves(weights);
  const scores = applyTo(h, inputs.ref, outcomes.ref, mask.ref);
  const restored = applyTo(tree.ref(g), inputs.ref, scores, mask.ref);
  const upper = np.square(outcomes.ref.sub(restored)).mean();
  return pinball(outcomes.sub(applyTo(g, inputs, drawn.ref, mask)), levelOf(drawn)).add(
    upper.mul(JUDGING_WEIGHT),
  );
};

function halves(weights: np.Array[]): np.Array[][] {
  return [weights.slice(0, weights.length / 2), weights.slice(weights.length / 2)];
}

function applyTo(network: np.Array[], inputs: np.Array, last: np.Array, mask: np.Array): np.Array {
  return applyNetwork(network, np.concatenate([inputs, last], 1), mask);
}

function levelOf(scores: np.Array): np.Array {
  return scipySpecial.erf(scores.mul(Math.SQRT1_2)).add(1).mul(0.5);
}

/** Heads whose shared weight on one input starts at 1, so that g and h start as each other's inverse. */
function risingIn({ start, precision }: Parameter, input: number): Parameter {
  return {
    start: (random) => {
      const weights = start(random);
      weights.values[input * weights.columns] = 1;
      return weights;
    },
    precision,
  };
}
