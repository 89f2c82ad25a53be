import type { Bundle } from "../../../bundle/bundle.ts";
import { bundleOf } from "../../../fit/labelled.ts";
import type { Materials } from "../../../fit/method.ts";
import { rankTable } from "../../../fit/ranked-table.ts";
import { DEEPEST_TREE, treePart } from "../part.ts";
import { type Aim, readAim } from "./aim.ts";
import { describeTree } from "./describe.ts";
import { type Problem, Searcher } from "./kernel.ts";
import { learnForest, learnTree } from "./learn.ts";
import { LeafMaker } from "./leaves.ts";
import { modelOf } from "./model.ts";
import { DEEPEST_LINEAR, optionError, type TreeOptions } from "./options.ts";
import { chooseTerms, flattenTerms, type ScaledTerm } from "./terms.ts";
import { ThreadPool } from "./threads/pool.ts";

const FOREST_DEPTH = 6;
const LINEAR_MIN_LEAF = 10;
/** By default a tree has 100 restarts, or as many as sweep this many cells or rows, but at least 10. */
const RESTART_CELLS = 2e7;
const RESTART_ROWS = 1e6;
/** Hyperplanes and linear leaves count as this many sweeps of a table. */
const WEIGHTED_SWEEPS = 30;

export async function fitTrees(options: TreeOptions, materials: Materials): Promise<Bundle> {
  const { session, warn } = materials;
  const { label, treatment, trees: count = 1 } = options;
  const aim = readAim(options, materials);
  const { labelled } = aim;
  const terms =
    options.hyperplanes || options.leaves === "linear" ? chooseTerms(labelled, aim.targets, warn) : [];
  const problem = problemOf(options, aim, terms);
  const searcher = await Searcher.create(problem);
  const pool = new ThreadPool(problem, searcher, session, options.threads);
  const restarts = options.restarts ?? (count > 1 ? 1 : defaultRestarts(problem));
  const context = { problem, given: options, restarts, pool, session };
  const learning = count > 1 ? learnForest(context, count) : learnTree(context);
  const { settings, trees, isProved } = await learning.finally(() => pool.close());

  if (isProved === false)
    warn("The exact search ran out of budget, so this tree is the best found and is not proved optimal.");
  const described = trees.map(({ sample, shape }) => {
    const lasso = problem.isLinear
      ? { searcher, terms, penalty: sample.taskAt(settings).penalty }
      : undefined;
    return describeTree(shape, sample.rows, labelled, terms, new LeafMaker(aim, lasso));
  });
  if (treatment === undefined && described.every(([root]) => !("question" in root || "formula" in root)))
    warn(
      "No split was worth its cost, so every row gets the same answer. Add rows or columns, or lower complexity.",
    );
  const { source, bindings } = modelOf(described, labelled.schema);
  const { maxDepth, complexity } = settings;
  const lasso = problem.isLinear ? settings.lasso : undefined;
  const tree = {
    label,
    treatment,
    maxDepth,
    complexity,
    lasso,
    optimal: isProved === true,
    trees: described,
  };
  return treePart.addTo(await bundleOf(source, bindings, labelled, options, materials.packSteps), tree);
}

function problemOf(options: TreeOptions, aim: Aim, terms: readonly ScaledTerm[]): Problem {
  const { labelled, loss, targets, minTreated } = aim;
  const table = rankTable(labelled.schema.features, labelled.entries);
  const isLinear = options.leaves === "linear";
  const half = Math.floor(table.rowCount / 2);
  const {
    minLeaf = isLinear ? Math.min(LINEAR_MIN_LEAF, half) : 1,
    trees = 1,
    prescriptionFactor = 0.5,
  } = options;
  if (minLeaf > half)
    throw optionError(
      "minLeaf",
      `minLeaf is ${minLeaf}, but two leaves of ${table.rowCount} rows have at most ${half} each.`,
    );
  return {
    table,
    targets,
    terms: flattenTerms(terms, table.rowCount),
    loss,
    hasPlanes: options.hyperplanes === true && terms.length > 1,
    isLinear,
    deepest: options.maxDepth ?? (trees > 1 ? FOREST_DEPTH : isLinear ? DEEPEST_LINEAR : DEEPEST_TREE),
    minLeaf,
    prescriptionFactor,
    minTreated,
  };
}

function defaultRestarts({ table, terms }: Problem): number {
  const cells = table.cells.length + WEIGHTED_SWEEPS * terms.values.length;
  const affordable = Math.min(RESTART_CELLS / cells, RESTART_ROWS / table.rowCount);
  return Math.max(10, Math.min(100, Math.round(affordable)));
}
