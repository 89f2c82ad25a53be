// Trees as a shader reads them. Each is a run of words that points nowhere outside itself, so a forest can be parted
// between any two.
//
//   tree    its length in words, the first score that it adds to, and its nodes in preorder
//   cut     the feature, the last cell that goes left, another cell that goes left, and the right child's place
//   set     the feature, the cell of its first bit, minus its number of words, the right child's place, and the words
//   leaf    `LEAF`, and two words for each value
import { LEAF, SplitKind } from "../../../../assembly/core/abi.ts";
import { cellStarts, type FlatForest, setWords } from "../../../kernel/layout.ts";

export const TREE_WORDS = 2;
export const NODE_WORDS = 4;

/** The forest in parts of at most `mostWords`, but for a tree that alone has more. `round` is applied to the leaves. */
export function packTrees(
  forest: FlatForest,
  round: (value: number) => number,
  mostWords: number,
): Int32Array[] {
  const starts = cellStarts(forest);
  const leaves = new Int32Array(forest.leafValues.map(round).buffer);
  const parts: Int32Array[] = [];
  let part: number[] = [];
  for (let tree = 0; tree < forest.treeRoots.length; tree++) {
    const words = packTree(forest, tree, starts, leaves);
    if (part.length > 0 && part.length + words.length > mostWords) {
      parts.push(Int32Array.from(part));
      part = [];
    }
    for (const word of words) part.push(word);
  }
  return [...parts, Int32Array.from(part)];
}

function packTree(forest: FlatForest, tree: number, starts: readonly number[], leaves: Int32Array): number[] {
  const { nodes, splitFeatures, splitKinds, splitCuts, sets, cutCounts, leafWidth } = forest;
  const words = [0, forest.treeOutputs[tree]];
  const append = (from: Int32Array, start: number, length: number): void => {
    for (let at = start; at < start + length; at++) words.push(from[at]);
  };
  const packNode = (node: number): void => {
    const [split, next] = [nodes[2 * node], nodes[2 * node + 1]];
    if (split === LEAF) {
      words.push(LEAF);
      append(leaves, 2 * next, 2 * leafWidth);
      return;
    }
    const [feature, kind, place] = [splitFeatures[split], splitKinds[split], words.length];
    if (kind === SplitKind.Set) {
      const length = setWords(cutCounts[feature]);
      words.push(feature, starts[feature], -length, 0);
      append(sets, splitCuts[split], length);
    } else {
      const cut = starts[feature] + splitCuts[split];
      words.push(feature, cut, kind === SplitKind.MissingLeft ? starts[feature + 1] - 1 : cut, 0);
    }
    packNode(node + 1);
    words[place + NODE_WORDS - 1] = words.length;
    packNode(next);
  };
  packNode(forest.treeRoots[tree]);
  words[0] = words.length;
  return words;
}
