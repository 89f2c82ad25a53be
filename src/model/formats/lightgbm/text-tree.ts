// A tree in a text file is parallel lists, for its splits and for its leaves. A child below 0 is leaf `~child`.
import type { SourceLeaf, SourceNode } from "../../source.ts";
import { checkLimit } from "../refusals.ts";
import type { Block } from "./block.ts";
import { categorySplit, leaf, MISSING_TYPES, numberSplit } from "./nodes.ts";

/** The bits of `decision_type`. The missing type is above them. */
const CATEGORICAL = 1;
const DEFAULT_LEFT = 2;
const MISSING_SHIFT = 2;

export function readTextTree(block: Block, inputCount: number, zero: number): SourceNode {
  const leafCount = block.integer("num_leaves");
  if (leafCount === 0) throw block.fault("has no leaves");
  const leaves = readLeaves(block, leafCount, inputCount);
  const count = leafCount - 1;
  if (count === 0) return leaves[0];

  const inputs = block.integers("split_feature", count, 0, inputCount);
  const thresholds = block.numbers("threshold", count);
  const types = block.integers("decision_type", count, 0, MISSING_TYPES.length << MISSING_SHIFT);
  const lefts = block.integers("left_child", count, -leafCount, count);
  const rights = block.integers("right_child", count, -leafCount, count);
  if (new Set([0, ...lefts, ...rights]).size !== count + leafCount) throw block.fault("reaches a node twice");
  const sets = readSets(block);

  function node(id: number, depth: number): SourceNode {
    checkLimit("levels in a tree", depth);
    if (id < 0) return leaves[~id];
    const branch = {
      input: inputs[id],
      left: node(lefts[id], depth + 1),
      right: node(rights[id], depth + 1),
    };
    const [type, threshold] = [types[id], thresholds[id]];
    if ((type & CATEGORICAL) === 0) {
      return numberSplit(
        branch,
        threshold,
        MISSING_TYPES[type >> MISSING_SHIFT],
        (type & DEFAULT_LEFT) !== 0,
        zero,
      );
    }
    // Each set serves one split, which keeps the model no larger than the file.
    const codes = sets.get(threshold);
    if (!codes) throw block.fault(`has no categories for split ${id}`);
    sets.delete(threshold);
    return categorySplit(branch, codes);
  }
  return node(0, 0);
}

function readLeaves(block: Block, count: number, inputCount: number): SourceLeaf[] {
  const values = block.numbers("leaf_value", count);
  const counts = block.words("leaf_count").map(Number);
  if (block.text("is_linear") === undefined || block.integer("is_linear") === 0) {
    return values.map((value, at) => leaf(value, counts[at]));
  }
  const constants = block.numbers("leaf_const", count);
  const sizes = block.integers("num_features", count, 0, inputCount + 1);
  const total = sizes.reduce((sum, size) => sum + size);
  const inputs = block.integers("leaf_features", total, 0, inputCount);
  const weights = block.numbers("leaf_coeff", total);
  let end = 0;
  return values.map((value, at) => {
    const start = end;
    end += sizes[at];
    const terms = { inputs: inputs.slice(start, end), weights: weights.slice(start, end) };
    return leaf(value, counts[at], { constant: constants[at], ...terms });
  });
}

/** The codes of each set, by its place. The file has them as runs of 32-bit words. */
function readSets(block: Block): Map<number, number[]> {
  const count = block.integer("num_cat");
  const sets = new Map<number, number[]>();
  if (count === 0) return sets;
  const bounds = block.integers("cat_boundaries", count + 1, 0, 2 ** 31);
  const words = block.integers("cat_threshold", bounds[count], 0, 2 ** 32);
  for (let set = 0; set < count; set++) {
    if (bounds[set] > bounds[set + 1]) throw block.fault("has cat_boundaries out of order");
    const codes: number[] = [];
    words.slice(bounds[set], bounds[set + 1]).forEach((word, at) => {
      for (let bit = 0; bit < 32; bit++) if ((word >>> bit) & 1) codes.push(32 * at + bit);
    });
    sets.set(set, codes);
  }
  return sets;
}
