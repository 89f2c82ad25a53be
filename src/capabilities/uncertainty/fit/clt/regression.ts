// The predictive central limit theorem for a regression: equations 1 and 2 of "A Principled Framework for Uncertainty
// Decomposition in TabPFN". A score is linear in the weights, so the covariance Σ (k/n)² Δₖ Δₖᵀ of the weights' moves
// gives that of the scores' moves at any instances whatever, and a bundle needs neither the rows nor the learner.
//
// A regression's first prefixes are degenerate, and their wild moves would swell that sum. So it starts after a fifth
// of the rows and is scaled up, which has the same limit. A small table is gone through once with each fifth first.
import type { Bundle } from "../../../../bundle/bundle.ts";
import { type Random, shuffle } from "../../../../core/random.ts";
import {
  addSquare,
  divideByRoot,
  multiplyByRoot,
  normalVector,
  rootOf,
  type Square,
  solve,
  zeros,
} from "../../../../core/symmetric.ts";
import type { LabelledOptions } from "../../../../fit/labelled.ts";
import type { Materials } from "../../../../fit/method.ts";
import type { Sample } from "../../../../fit/regression/sample.ts";
import type { Session } from "../../../../fit/session.ts";
import type { Regression } from "../newton.ts";
import { fitWithRefits, REFITS } from "../refits.ts";
import { unshownCovariance } from "../separation.ts";
import { OnlineRegression } from "./online-regression.ts";

const PARTS = 5;
/** Steps of progress. Any number of passes divides them. */
const STEPS = 60;
/** The multiplications that the passes may take between them, if there is to be more than one. */
const PASS_BUDGET = 1e8;
/** A classifier is fitted anew when it has seen these shares of the rows. */
const SETTLINGS = [0.25, 0.32, 0.4, 0.5, 0.7];

export function fitClt(options: LabelledOptions, materials: Materials): Promise<Bundle> {
  return fitWithRefits(options, materials, STEPS, async ({ sample, fitted, separation }, session) => {
    const { weightCount, family } = sample;
    const rows = shuffle(sample.rows, session.random);
    const affordable = Math.floor(PASS_BUDGET / (rows.length * family.outputs * weightCount ** 2));
    const passes = Math.max(1, Math.min(PARTS, affordable));
    const covariance = zeros(weightCount + 1);
    for (let pass = 0; pass < passes; pass++) {
      const first = Math.floor((pass * rows.length) / PARTS);
      const order = [...rows.slice(first), ...rows.slice(0, first)];
      await addMoves(sample, fitted, order, 1 / passes, covariance, session);
    }
    const unshown = rootOf(unshownCovariance(sample, fitted, separation, 1));
    for (let i = 0; i < weightCount; i++) {
      const column = Float64Array.from({ length: weightCount + 1 }, (_, j) => unshown[j]?.[i] ?? 0);
      addSquare(covariance, solve(fitted.root, column), 1);
    }
    await session.advance(0);

    const root = rootOf(covariance);
    const refits = standardDraws(root.length, session.random)
      .map((draw) => multiplyByRoot(root, draw))
      .map((deviation) => ({ deviation, noiseRatio: Math.exp(deviation[weightCount]) }));
    return { method: "predictive-clt", refits };
  });
}

/** Adds a `share` of one pass's covariance: over the weights, and then the logarithm of the noise. */
export async function addMoves(
  sample: Sample,
  fitted: Regression,
  order: readonly number[],
  share: number,
  covariance: Square,
  session: Session,
): Promise<void> {
  const { classCount, labels, weightCount } = sample;
  const count = order.length;
  const start = Math.floor(count / PARTS);
  const settlings = [start, ...(classCount > 0 ? SETTLINGS.map((part) => Math.floor(part * count)) : [])];
  const learner = new OnlineRegression(sample, fitted);
  const move = new Float64Array(weightCount + 1);
  for (let earlier = start, told = 0; earlier < count; earlier++) {
    if (settlings.includes(earlier)) await learner.settle(order.slice(0, earlier), () => session.advance(0));
    const [row, seen] = [order[earlier], earlier + 1];
    learner.learn(row, move);
    if (classCount === 0) {
      // A row adds to the sum of squares its residual before it was learnt, times its residual after.
      const after = labels[row] - sample.dot(row, learner.weights);
      move[weightCount] = ((after * (after + sample.dot(row, move))) / fitted.temper - 1) / (2 * seen);
    }
    addSquare(covariance, move, (share * seen ** 2) / (count * (count - start)));
    const due = Math.floor((Math.round(share * STEPS) * seen) / count);
    if (due > told) await session.advance(due - told);
    told = due;
  }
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
