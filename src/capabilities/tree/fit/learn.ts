// From a problem to the splits of one tree, or of a forest.

import type { Session } from "../../../fit/session.ts";
import type { Problem, Shape } from "./kernel.ts";
import { Sample, type Settings } from "./objective.ts";
import { Race } from "./race.ts";
import type { ThreadPool } from "./threads/pool.ts";
import { ranked, restartsOf, type Trial } from "./trials.ts";
import { FIRST_LASSO, Tuner } from "./tuning.ts";

/** The exact search's steps for one feature at the root, and for all. A step is one row on one feature. */
const FEATURE_BUDGET = 4e8;
const EXACT_BUDGET = 4e9;
/** A forest's trees may fit their samples closely, since their errors average out. */
const FOREST_COMPLEXITY = 0.002;

export interface Learnt {
  settings: Settings;
  trees: { sample: Sample; shape: Shape }[];
  /** Whether the tree is proved the best. Absent where no proof was sought. */
  isProved?: boolean;
}

export interface FitContext {
  problem: Problem;
  given: Partial<Settings>;
  restarts: number;
  pool: ThreadPool;
  session: Session;
}

export async function learnTree({ problem, given, restarts, pool, session }: FitContext): Promise<Learnt> {
  const { rowCount, unordered } = problem.table;
  const tuner = new Tuner(problem, given, restarts, session);
  const race = new Race(problem, restarts, 1);
  session.plan(tuner.steps + race.steps + unordered.length);
  const settings = await tuner.tune(pool);
  const sample = new Sample(problem, [...Array(rowCount).keys()]);
  const task = sample.taskAt(settings);
  const [[found]] = await race.run([restartsOf(task, settings.maxDepth, restarts, session.random)], pool);

  const isPlain = !problem.hasPlanes && !problem.isLinear && problem.loss !== "Prescription";
  // At depth 1, a search has tried every split.
  const roots = isPlain && settings.maxDepth === 2 ? [...unordered.keys()] : [];
  const budget = Math.min(FEATURE_BUDGET, EXACT_BUDGET / unordered.length);
  const solved = await pool.run(
    roots.map((feature): Trial => ({ ...task, kind: "exact", feature, ceiling: found.loss, budget })),
  );
  await session.advance(unordered.length - roots.length);
  const trees = [{ sample, shape: ranked([found, ...solved])[0].shape }];
  // The best set of categories for leaves of a least size need not be among those that are tried.
  const triesAllSets = problem.minLeaf === 1 || !unordered.includes(1);
  if (!isPlain || settings.maxDepth > 2 || !triesAllSets) return { settings, trees };
  return { settings, trees, isProved: !solved.some(({ isCutShort }) => isCutShort) };
}

/** Each tree is the best of its restarts on a bootstrap sample (Breiman 1996). */
export async function learnForest(context: FitContext, count: number): Promise<Learnt> {
  const { problem, given, restarts, pool, session } = context;
  const { rowCount } = problem.table;
  const { complexity = FOREST_COMPLEXITY, lasso = FIRST_LASSO } = given;
  const settings = { maxDepth: problem.deepest, complexity, lasso };
  const draw = (): number => Math.floor(session.random() * rowCount);
  const samples = Array.from(
    { length: count },
    () => new Sample(problem, Int32Array.from({ length: rowCount }, draw)),
  );
  const race = new Race(problem, restarts, 1);
  session.plan(count * race.steps);
  const winners = await race.run(
    samples.map((sample) => restartsOf(sample.taskAt(settings), settings.maxDepth, restarts, session.random)),
    pool,
  );
  return { settings, trees: samples.map((sample, tree) => ({ sample, shape: winners[tree][0].shape })) };
}
