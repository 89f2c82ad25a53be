// The predictive central limit theorem for a regression: equations 1 and 2 of "A Principled Framework for Uncertainty
// Decomposition in TabPFN". A score is linear in the weights, so the covariance Σ (k/n)² Δₖ Δₖᵀ of the weights' moves
// gives that of the scores' moves at any instances whatever, and a bundle needs neither the rows nor the learner.
import type { Bundle } from "../../bundle/bundle.ts";
import { type Random, shuffle } from "../../random.ts";
import type { LabelledOptions } from "../labelled.ts";
import type { Materials } from "../method.ts";
import { priorPrecisions, type Regression } from "../regression/newton.ts";
import { fitWithRefits, REFITS } from "../regression/posterior.ts";
import type { Sample } from "../regression/sample.ts";
import {
  addSquare,
  divideByRoot,
  inverseOf,
  multiplyByRoot,
  normalVector,
  rootOf,
  type Square,
  zeros,
} from "../regression/symmetric.ts";
import type { Session } from "../session.ts";
import { OnlineRegression } from "./online-regression.ts";

const STEPS = 50;
/** A classifier is settled when it has seen these shares of the rows. Earlier moves weigh next to nothing. */
const SETTLINGS = [0.06, 0.12, 0.25, 0.5];

export function fitClt(options: LabelledOptions, materials: Materials): Promise<Bundle> {
  return fitWithRefits(options, materials, STEPS, async (sample, fitted, session) => {
    const covariance = await covarianceOfMoves(sample, fitted, shuffle(sample.rows, session.random), session);
    // What the table leaves open never moves, and stays as uncertain as the prior has it.
    const precisions = priorPrecisions(sample);
    for (const [i, line] of inverseOf(fitted.root).entries())
      addSquare(covariance, Float64Array.of(...line, 0), fitted.temper ** 2 * precisions[i]);
    await session.advance(0);
    const root = rootOf(covariance);
    const refits = standardDraws(root.length, session.random).map((draw) => ({
      deviation: multiplyByRoot(root, draw),
      noiseRatio: Math.exp(draw[sample.weightCount]),
    }));
    return { method: "predictive-clt", refits };
  });
}

/** Over the weights, and then the logarithm of the noise. */
export async function covarianceOfMoves(
  sample: Sample,
  fitted: Regression,
  order: readonly number[],
  session: Session,
): Promise<Square> {
  const { classCount, labels, weightCount } = sample;
  const learner = new OnlineRegression(sample, fitted);
  const settlings = classCount > 0 ? SETTLINGS.map((share) => Math.ceil(share * order.length)) : [];
  const [covariance, move] = [zeros(weightCount + 1), new Float64Array(weightCount + 1)];
  let told = 0;
  for (const [earlier, row] of order.entries()) {
    const seen = earlier + 1;
    learner.learn(row, move);
    if (classCount === 0) {
      // A row adds to the sum of squares its residual before it was learnt, times its residual after.
      const after = labels[row] - sample.dot(row, learner.weights);
      move[weightCount] = ((after * (after + sample.dot(row, move))) / fitted.temper - 1) / (2 * seen);
    }
    addSquare(covariance, move, (seen / order.length) ** 2);
    if (settlings.includes(seen)) await learner.settle(() => session.advance(0));
    const due = Math.floor((STEPS * seen) / order.length);
    if (due > told) await session.advance(due - told);
    told = due;
  }
  return covariance;
}

/** Normal vectors in opposite pairs. Where there are enough, their own covariance is made exactly the identity. */
function standardDraws(size: number, random: Random): Float64Array[] {
  const draws = Array.from({ length: REFITS / 2 }, () => normalVector(size, random));
  if (size < draws.length / 2) {
    const covariance = zeros(size);
    for (const draw of draws) addSquare(covariance, draw, 1 / draws.length);
    const root = rootOf(covariance);
    for (const draw of draws) divideByRoot(root, draw);
  }
  return draws.flatMap((draw) => [draw, draw.map((entry) => -entry)]);
}
