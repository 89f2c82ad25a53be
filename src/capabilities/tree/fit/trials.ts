// The pieces of work that a fit is made of. Each result depends on its trial alone, whichever thread runs it.

import type { Random } from "../../../core/random.ts";
import type { Searcher, Shape, Task } from "./kernel.ts";
import { prune, type Step } from "./pruning.ts";

/** A heat is only the first pass of its restart, and gives only a loss. */
export type Restart = Task & { kind: "restart" | "heat"; depth: number; seed: number; heldOut?: Int32Array };

export type Trial = Restart | (Task & { kind: "exact"; feature: number; ceiling: number; budget: number });

export interface Result {
  loss: number;
  /** Left out where rows were held out. */
  shape: Shape;
  /** The loss on those rows, as the tree is pruned. */
  curve: Step[];
  isCutShort: boolean;
}

export function restartsOf(task: Task, depth: number, count: number, random: Random): Restart[] {
  return Array.from({ length: count }, () => ({ ...task, kind: "restart", depth, seed: random() * 2 ** 32 }));
}

export function runTrial(searcher: Searcher, trial: Trial): Result {
  if (trial.kind === "exact") {
    const solved = searcher.solve(trial, trial.feature, trial.ceiling, trial.budget);
    return { ...solved, shape: searcher.shape(), curve: [] };
  }
  if (trial.kind === "heat")
    return {
      loss: searcher.search(trial, trial.depth, trial.seed, 1),
      shape: null,
      curve: [],
      isCutShort: false,
    };
  const loss = searcher.search(trial, trial.depth, trial.seed);
  if (trial.heldOut)
    return { loss, shape: null, curve: prune(searcher.appraise(trial.heldOut)), isCutShort: false };
  return { loss, shape: searcher.shape(), curve: [], isCutShort: false };
}

/** Least loss first. Equals keep their order. */
export function ranked<Entrant extends { loss: number }>(results: readonly Entrant[]): Entrant[] {
  return results.toSorted((a, b) => a.loss - b.loss);
}
