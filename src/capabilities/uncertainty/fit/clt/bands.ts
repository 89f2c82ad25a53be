// The predictive central limit theorem for any learner: equations 1 and 2, and appendix E, of "A Principled Framework
// for Uncertainty Decomposition in TabPFN".
import * as z from "zod";
import { ElsewiseError } from "../../../../core/errors.ts";
import { normalQuantile } from "../../../../core/normal.ts";
import { createRandom, type Random, shuffle } from "../../../../core/random.ts";
import {
  addSquare,
  multiplyByRoot,
  normalVector,
  rootOf,
  type Square,
  zeros,
} from "../../../../core/symmetric.ts";
import { fields, validate } from "../../../../core/validate.ts";
import { functionSchema, type Listeners, listenerFields } from "../../../../fit/session.ts";
import type { Interval } from "../../answer.ts";
import { SupT } from "../../draws.ts";
import { splitByMoments } from "../../entropy.ts";
import { DEFAULT_LEVEL, levelSchema, MAX_POINTS } from "../../request.ts";

/** Anything that learns a row at a time, and can predict before the first row and after each. */
export interface SequentialLearner<Row, Point> {
  learn(row: Row): unknown;
  /** For each point, the probability of each outcome: of the classes, or of a value at most and over a threshold. */
  predict(points: readonly Point[]): Probabilities | Promise<Probabilities>;
}

type Probabilities = readonly (readonly number[])[];

export interface PredictiveCltOptions<Row, Point> extends Listeners {
  /** It must have learnt nothing yet. If `learn` returns a promise, that is awaited. */
  learner: SequentialLearner<Row, Point>;
  /** They are given to the learner in a random order. */
  rows: readonly Row[];
  points: readonly Point[];
  /** The place of the outcome whose probability is wanted; the last by default. */
  outcome?: number;
  /** 0.95 by default. */
  level?: number;
  seed?: number;
}

export interface BandPoint {
  estimate: number;
  interval: Interval;
  /** These hold the truth at all of the points together. */
  simultaneous: Interval;
  /** Entropy in nats: what more rows would remove, and what would remain. */
  epistemic: number;
  aleatoric: number;
}

const DRAWS = 4000;
/** How far from 1 probabilities may add up, as they do in single precision. */
const TOLERANCE = 1e-4;
/** Timers, and so signals, get a turn this many times. */
const PAUSES = 100;

const optionsSchema = fields({
  learner: z.object({ learn: functionSchema, predict: functionSchema }),
  rows: z.array(z.unknown()).min(2),
  points: z.array(z.unknown()).min(1).max(MAX_POINTS),
  outcome: z.int().min(0).optional(),
  level: levelSchema,
  seed: z.int().optional(),
  ...listenerFields,
});

/**
 * Pointwise and simultaneous bands for a learner's predictions, from how they moved as it learnt.
 *
 * @example
 * const [{ estimate, interval, epistemic }] = await predictiveClt({ learner, rows, points: [applicant] });
 */
export async function predictiveClt<Row, Point>(
  options: PredictiveCltOptions<Row, Point>,
): Promise<BandPoint[]> {
  validate(optionsSchema, options, "invalid-request", "the options of predictiveClt");
  const { learner, rows, points, level = DEFAULT_LEVEL, seed = 0, signal, onProgress } = options;
  const random = createRandom(seed);
  let latest = checked(await learner.predict(points), points.length, 0);
  const outcomes = latest[0].length;
  const { outcome = outcomes - 1 } = options;
  if (outcome >= outcomes) {
    const message = `outcome is ${outcome}, but the learner predicts only ${outcomes}. They count from 0.`;
    throw new ElsewiseError("invalid-request", "outcome", message);
  }

  const [covariance, variances] = [zeros(points.length), new Float64Array(points.length)];
  for (const [earlier, row] of shuffle([...rows], random).entries()) {
    if (earlier % Math.ceil(rows.length / PAUSES) === 0) await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    await learner.learn(row);
    const [before, factor] = [latest, ((earlier + 1) / rows.length) ** 2];
    latest = checked(await learner.predict(points), points.length, earlier + 1, outcomes);
    const moves = latest.map((own, j) => own.map((probability, k) => probability - before[j][k]));
    addSquare(
      covariance,
      Float64Array.from(moves, (move) => move[outcome]),
      factor,
    );
    for (const [j, move] of moves.entries()) for (const change of move) variances[j] += factor * change ** 2;
    onProgress?.(earlier + 1, rows.length);
  }

  const pointwise = normalQuantile((1 + level) / 2);
  const together = Math.max(pointwise, simulate(covariance, random).reach(level));
  return latest.map((own, j) => {
    const [estimate, error] = [own[outcome], Math.sqrt(covariance[j][j])];
    const within = (reach: number): Interval => [
      Math.max(0, estimate - reach * error),
      Math.min(1, estimate + reach * error),
    ];
    return {
      estimate,
      interval: within(pointwise),
      simultaneous: within(together),
      ...splitByMoments(own, variances[j]),
    };
  });
}

function simulate(covariance: Square, random: Random): SupT {
  const root = rootOf(covariance);
  const draws = Array.from({ length: DRAWS }, () => multiplyByRoot(root, normalVector(root.length, random)));
  const band = new SupT(DRAWS);
  for (const [j, line] of covariance.entries())
    band.add(
      Float64Array.from(draws, (draw) => draw[j]),
      0,
      Math.sqrt(line[j]),
    );
  return band;
}

/** A copy, since a learner may write over its answer. */
function checked(answer: Probabilities, pointCount: number, seen: number, outcomes?: number): number[][] {
  const copy = Array.isArray(answer) ? answer.map((own): number[] => Array.from(own ?? [])) : [];
  const isSound = (own: number[]): boolean =>
    own.length === Math.max(2, outcomes ?? copy[0].length) &&
    own.every((probability) => probability >= 0 && probability <= 1) &&
    Math.abs(own.reduce((sum, probability) => sum + probability) - 1) < TOLERANCE;
  if (copy.length === pointCount && copy.every(isSound)) return copy;
  const message = `After ${seen} of the rows, the learner's prediction is not a list with, for each of the ${pointCount} points, two or more probabilities that add up to 1. It must give as many each time, and a guess before the first row.`;
  throw new ElsewiseError("invalid-request", "learner.predict", message);
}
