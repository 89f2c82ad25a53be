// The trees of a .cbm file, which has all their nodes and leaves in a few lists.
import { checkLimit } from "../refusals.ts";
import { damaged } from "./file.ts";
import type { FlatTable } from "./flat-table.ts";

const MODEL = { scores: 0, splits: 1, sizes: 2, starts: 3, values: 8, weights: 9, steps: 10, leaves: 11 };

export interface BinarySplit {
  split_index: number;
}

interface Lists {
  scores: number;
  /** Of each node, or of each level of a symmetric tree. */
  splits: (BinarySplit | undefined)[];
  /** Where each tree's splits start. */
  starts: number[];
  values: number[];
  weights: number[];
}

export function readBinaryTrees(model: FlatTable, splits: readonly BinarySplit[]): object {
  const lists = {
    scores: model.int(MODEL.scores),
    splits: model.ints(MODEL.splits).map((index) => splits[index]),
    starts: model.ints(MODEL.starts),
    values: model.doubles(MODEL.values),
    weights: model.doubles(MODEL.weights),
  };
  if (lists.scores < 1) throw damaged("its leaves have no values");
  checkLimit("classes", lists.scores);
  const steps = model.list(MODEL.steps, 4, (buffer, at) => [
    buffer.readUint16(at),
    buffer.readUint16(at + 2),
  ]);
  return steps.length > 0
    ? { trees: freeTrees(lists, steps, model.ints(MODEL.leaves)) }
    : { oblivious_trees: symmetricTrees(lists, model.ints(MODEL.sizes)) };
}

function symmetricTrees({ scores, splits, starts, values, weights }: Lists, depths: number[]): object[] {
  let end = 0;
  const trees = depths.map((depth, tree) => {
    const first = end;
    end += 2 ** depth;
    if (depth < 0 || end * scores > values.length) throw damaged("its leaves do not fit its trees");
    return {
      splits: splits.slice(starts[tree], starts[tree] + depth),
      leaf_values: values.slice(first * scores, end * scores),
      leaf_weights: weights.slice(first, end),
    };
  });
  if (end * scores < values.length) throw damaged("its leaves do not fit its trees");
  return trees;
}

/** A node has a step to each child. A step of 0 ends in the node's own leaf, whose first value `leaves` gives. */
function freeTrees(
  { scores, splits, starts, values, weights }: Lists,
  steps: number[][],
  leaves: number[],
): object[] {
  const visited = new Set<number>();
  function leafOf(node: number): object {
    const first = leaves[node];
    if (!(first >= 0 && first + scores <= values.length)) throw damaged("a node lacks its leaf");
    checkLimit("leaf values", visited.size * scores);
    return { value: values.slice(first, first + scores), weight: weights[first / scores] };
  }
  function subtree(node: number, depth: number): object {
    checkLimit("levels in a tree", depth);
    if (!(node in steps) || visited.has(node)) throw damaged("its nodes do not make trees");
    visited.add(node);
    if (steps[node].every((step) => step === 0)) return leafOf(node);
    const [left, right] = steps[node].map((step) =>
      step === 0 ? leafOf(node) : subtree(node + step, depth + 1),
    );
    return { split: splits[node], left, right };
  }
  return starts.map((root) => subtree(root, 0));
}
