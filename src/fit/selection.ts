// Chooses among models by cross-validation, and fits the one chosen on the folds that are left.
import { ElsewiseError } from "../core/errors.ts";
import type { Split } from "../nn/batches.ts";
import type { Checkpoint, Trained } from "../nn/checkpoint.ts";
import type { Parameter } from "../nn/parameter.ts";
import type { Schedule } from "../nn/schedule.ts";
import { type Objective, Trainer, type TrainingSession } from "../nn/trainer.ts";
import type { Tensor } from "../tensor/program.ts";

export interface Candidate {
  objective: Objective;
  parameters: readonly Parameter[];
  schedule: Schedule;
}

export interface Selection<Model extends Candidate> {
  /** From the simplest up. Their scores must be comparable. */
  candidates: Model[];
  /** The one chosen is fitted on each of these. */
  folds: Split[];
}

export interface Selected<Model> {
  chosen: Model;
  weightsByFold: Tensor[][];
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

/** `checkpointOf` gives each run a checkpoint of its own, so that a selection that was cut repeats no run. */
export async function select<Model extends Candidate>(
  { candidates, folds }: Selection<Model>,
  session: TrainingSession,
  checkpointOf?: (candidate: number, fold: number) => Checkpoint,
): Promise<Selected<Model>> {
  // A step is compiled once for each objective, however many candidates and folds share it.
  const trainers = new Map(candidates.map(({ objective }) => [objective, new Trainer(objective, session)]));
  const runOn = async (candidate: Model, from: number, to: number): Promise<Trained[]> => {
    const { objective, parameters, schedule } = candidate;
    const trainer = trainers.get(objective) as Trainer;
    const runs: Trained[] = [];
    for (let fold = from; fold < to; fold++) {
      const checkpoint = checkpointOf?.(candidates.indexOf(candidate), fold);
      runs.push(await trainer.run(parameters, folds[fold], schedule, checkpoint));
    }
    return runs;
  };
  try {
    const compared = comparedFolds(folds);
    let [chosen, runs]: [Model | undefined, Trained[]] = [undefined, []];
    for (const candidate of candidates) {
      const own = await runOn(candidate, 0, compared);
      if (total(own) < (chosen ? total(runs) : Infinity)) [chosen, runs] = [candidate, own];
    }
    if (!chosen) throw diverged();
    runs.push(...(await runOn(chosen, compared, folds.length)));
    if (total(runs) === Infinity) throw diverged();
    const longest = Math.max(...candidates.map(({ schedule }) => schedule.steps));
    await session.advance((folds.length - compared) * (longest - chosen.schedule.steps));
    return { chosen, weightsByFold: runs.map(({ weights }) => weights) };
  } finally {
    for (const trainer of trainers.values()) trainer.dispose();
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
