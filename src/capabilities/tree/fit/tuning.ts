// Chooses the depth, the complexity and the lasso's penalty that were not given (Dunn 2018, algorithm 2.7 and §5.2).
// The thesis holds out one part of the rows. Here the restarts are shared among folds, which costs no more.
// On a long table a few restarts tell the depths apart, and only the depth chosen gets them all, for its complexity.

import { createFolds } from "../../../fit/folds.ts";
import type { Session } from "../../../fit/session.ts";
import type { Problem } from "./kernel.ts";
import { Sample, type Settings } from "./objective.ts";
import { bestPrice, isLess, type Step } from "./pruning.ts";
import { hasHeats, Race } from "./race.ts";
import type { ThreadPool } from "./threads/pool.ts";
import { restartsOf } from "./trials.ts";

const FOLDS = 5;
/** The best restarts of each fold, by this share, make the batch that is pruned. */
const BATCH_SHARE = 0.1;
/** The restarts for each fold with which a long table's depths are compared. */
const SURVEY_RESTARTS = 4;
/** Past this depth, they are compared at every other one: pruning a tree one deeper makes up for those left out. */
const LAST_ODD_DEPTH = 3;
/** No tree is tried that is more than this much deeper than the best. */
const PATIENCE = 2;
/** Depths are compared at this penalty, and then the others are tried. */
export const FIRST_LASSO = 0.01;
const OTHER_LASSOS = [0.1, 0.03, 0.002, 0.0003];

interface Validated extends Settings {
  loss: number;
}

export class Tuner {
  readonly #given: Partial<Settings>;
  readonly #session: Session;
  readonly #folds: { sample: Sample; heldOut: Int32Array }[];
  /** The race that compares settings in each fold, and any larger one that settles the complexity. */
  readonly #survey: Race;
  readonly #closing?: Race;
  readonly #depths: number[];
  readonly #lassos: number[];

  constructor(problem: Problem, given: Partial<Settings>, restarts: number, session: Session) {
    const { table, targets, deepest, isLinear } = problem;
    const strata = targets.groupCount > 1 ? targets.groups : targets.outcomes;
    this.#given = given;
    this.#session = session;
    this.#folds = createFolds(strata, Math.min(FOLDS, table.rowCount), session.random).map((fold) => ({
      sample: new Sample(problem, fold.training),
      heldOut: Int32Array.from(fold.validation),
    }));
    const isSettled = given.maxDepth !== undefined && given.complexity !== undefined;
    this.#lassos = isLinear && given.lasso === undefined ? OTHER_LASSOS : [];
    const raceOf = (count: number): Race => new Race(problem, count, Math.ceil(BATCH_SHARE * count));
    const perFold = Math.ceil(restarts / this.#folds.length);
    const isBrief = hasHeats(problem) && perFold > SURVEY_RESTARTS;
    this.#depths = isSettled ? [deepest] : depthsUpTo(deepest, isBrief);
    this.#survey = raceOf(isBrief ? SURVEY_RESTARTS : perFold);
    if (isBrief && given.complexity === undefined) this.#closing = raceOf(perFold);
  }

  /** How many steps of the session `tune` takes. */
  get steps(): number {
    const isIdle = this.#given.complexity !== undefined && this.#depths.length + this.#lassos.length === 1;
    const surveys = (this.#depths.length + this.#lassos.length) * this.#survey.steps;
    return isIdle ? 0 : this.#folds.length * (surveys + (this.#closing?.steps ?? 0));
  }

  async tune(pool: ThreadPool): Promise<Settings> {
    const { complexity = 0, lasso = FIRST_LASSO } = this.#given;
    let best: Validated = { maxDepth: this.#depths[0], complexity, lasso, loss: Infinity };
    if (this.steps === 0) return best;
    for (const maxDepth of this.#depths) {
      if (maxDepth > best.maxDepth + PATIENCE)
        await this.#session.advance(this.#folds.length * this.#survey.steps);
      else best = better(best, await this.#validate({ maxDepth, complexity, lasso }, this.#survey, pool));
    }
    for (const other of this.#lassos) {
      best = better(
        best,
        await this.#validate({ maxDepth: best.maxDepth, complexity, lasso: other }, this.#survey, pool),
      );
    }
    return this.#closing ? this.#validate({ ...best, complexity }, this.#closing, pool) : best;
  }

  /** The held-out loss at the given complexity, or else at the best. */
  async #validate(settings: Settings, race: Race, pool: ThreadPool): Promise<Validated> {
    const { random } = this.#session;
    const fields = this.#folds.map(({ sample, heldOut }) =>
      restartsOf(sample.taskAt(settings), settings.maxDepth, race.restarts, random).map((trial) => ({
        ...trial,
        heldOut,
      })),
    );
    const batches = await race.run(fields, pool);
    const curves = this.#folds.flatMap(({ sample }, fold) =>
      batches[fold].map(({ curve }) =>
        curve.map(({ price, change }): Step => ({ price: price / sample.baseline, change })),
      ),
    );
    if (this.#given.complexity !== undefined)
      return { ...settings, loss: curves.reduce((sum, [{ change }]) => sum + change, 0) };
    const { price, loss } = bestPrice(curves, 1);
    return { ...settings, complexity: price, loss };
  }
}

function depthsUpTo(deepest: number, isBrief: boolean): number[] {
  const all = Array.from({ length: deepest }, (_, less) => less + 1);
  return isBrief
    ? all.filter((depth) => depth <= LAST_ODD_DEPTH || depth % 2 === 0 || depth === deepest)
    : all;
}

function better(best: Validated, other: Validated): Validated {
  return isLess(other.loss, best.loss) ? other : best;
}
