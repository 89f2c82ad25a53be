// Chooses among models by cross-validation, and fits the one chosen on the folds that are left.
import { ElsewiseError } from "../core/errors.ts";
import type { Matrix } from "../nn/matrix.ts";
import type { Parameter } from "../nn/network.ts";
import { type Objective, type Schedule, type Trained, Trainer } from "../nn/trainer.ts";
import type { Split } from "./folds.ts";
import type { Session } from "./session.ts";

export interface Candidate {
  parameters: Parameter[];
  schedule: Schedule;
}

export interface Selection<Model extends Candidate> {
  objective: Objective;
  /** From the simplest up. */
  candidates: Model[];
  /** The one chosen is fitted on each of these. */
  folds: Split[];
}

export interface Selected<Model> {
  chosen: Model;
  weightsByFold: Matrix[][];
}

/** Candidates are compared on as many folds as it takes to hold out this many rows. */
const ENOUGH_ROWS = 1500;

/** The most steps that `select` will take, for `Session.plan`. */
export function stepsOf({ candidates, folds }: Selection<Candidate>): number {
  const steps = candidates.map(({ schedule }) => schedule.steps);
  const compared = comparedFolds(folds);
  return compared * steps.reduce((sum, own) => sum + own) + (folds.length - compared) * Math.max(...steps);
}

function comparedFolds(folds: readonly Split[]): number {
  return Math.min(folds.length, Math.ceil(ENOUGH_ROWS / folds[0].validation.length));
}

export async function select<Model extends Candidate>(
  { objective, candidates, folds }: Selection<Model>,
  session: Session,
): Promise<Selected<Model>> {
  const trainer = new Trainer(objective, session);
  const runOn = async ({ parameters, schedule }: Model, splits: readonly Split[]): Promise<Trained[]> => {
    const runs: Trained[] = [];
    for (const split of splits) runs.push(await trainer.run(parameters, split, schedule));
    return runs;
  };
  try {
    const compared = comparedFolds(folds);
    let [chosen, runs]: [Model | undefined, Trained[]] = [undefined, []];
    for (const candidate of candidates) {
      const own = await runOn(candidate, folds.slice(0, compared));
      if (total(own) < (chosen ? total(runs) : Infinity)) [chosen, runs] = [candidate, own];
    }
    if (!chosen) throw diverged();
    runs.push(...(await runOn(chosen, folds.slice(compared))));
    if (total(runs) === Infinity) throw diverged();
    const longest = Math.max(...candidates.map(({ schedule }) => schedule.steps));
    await session.advance((folds.length - compared) * (longest - chosen.schedule.steps));
    return { chosen, weightsByFold: runs.map(({ weights }) => weights) };
  } finally {
    trainer.dispose();
  }
}

function total(runs: readonly Trained[]): number {
  return runs.reduce((sum, { score }) => sum + score, 0);
}

function diverged(): ElsewiseError {
  const message =
    "The fit diverged: its loss on held-out rows is not a finite number. Look for wild values in the table, and take the logarithm of a column that spans many orders of magnitude.";
  return new ElsewiseError("fit-diverged", "data", message);
}
