// The gbtree and dart boosters: which of the file's trees a prediction uses, and the score that each adds to.
import type { ModelInput, SourceModel, SourceTree } from "../../source.ts";
import { checkLimit, unsupported } from "../refusals.ts";
import { damaged, type Forest, type Learner, parseForest, type Version } from "./file.ts";
import { readInputs } from "./inputs.ts";
import { leafSize, readTree } from "./tree.ts";
import { countTreesInUse, readParallelTrees } from "./wrapper.ts";

export function readForest(
  learner: Learner,
  version: Version,
  scores: number,
): Pick<SourceModel, "kind" | "inputs" | "trees" | "stopsEarly"> {
  const forest = parseForest(learner);
  checkCounts(forest);
  const inputs = readInputs(learner, version, forest.cats?.enc);
  const parallel = countParallelTrees(learner, forest, scores);
  const trees = readTrees(forest, countTreesInUse(learner, forest, parallel * scores), inputs, scores);
  const kind = parallel > 1 && trees.length <= parallel * scores ? "random forest" : "boosted trees";
  return { kind, inputs, trees, stopsEarly: trees.length < forest.trees.length };
}

function checkCounts({ trees, tree_info, weight_drop, gbtree_model_param }: Forest): void {
  checkLimit("trees", trees.length);
  checkLimit(
    "nodes",
    trees.reduce((sum, tree) => sum + tree.left_children.length, 0),
  );
  const counts = {
    num_trees: gbtree_model_param.num_trees,
    tree_info: tree_info.length,
    weight_drop: weight_drop?.length ?? trees.length,
  };
  for (const [field, count] of Object.entries(counts)) {
    if (count !== trees.length) throw damaged(`it has ${trees.length} trees, but ${field} counts ${count}`);
  }
}

/** The trees that a round grows for each score. Files before 1.6 may show it only by its effects. */
function countParallelTrees(learner: Learner, forest: Forest, scores: number): number {
  const { best_iteration: best, best_ntree_limit: limit } = learner.attributes;
  const stated = forest.gbtree_model_param.num_parallel_tree ?? readParallelTrees(learner);
  if (stated !== undefined) return stated;
  if (scores > 1) return Math.max(forest.tree_info.indexOf(1), 1);
  return best !== undefined && limit !== undefined ? Math.ceil(limit / (best + 1)) : 1;
}

function readTrees(forest: Forest, count: number, inputs: ModelInput[], scores: number): SourceTree[] {
  return forest.trees.slice(0, count).map((tree, index) => {
    const output = forest.tree_info[index];
    const size = leafSize(tree);
    if (output + size > scores) throw damaged(`tree ${index} adds to a score that the model does not have`);
    if (size !== leafSize(forest.trees[0])) {
      throw unsupported(
        "This XGBoost model mixes vector leaves with plain ones. Train with one multi_strategy.",
      );
    }
    const weight = Math.fround(forest.weight_drop?.[index] ?? 1);
    return { output, root: readTree(tree, { index, inputs, weight }) };
  });
}
