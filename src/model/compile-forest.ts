import { FIRST_PLANE, LEAF } from "../../assembly/core/abi.ts";
import type { FlatForest } from "../kernel/layout.ts";
import { findCuts, routeOf } from "./cuts.ts";
import type {
  Binding,
  SourceHyperplane,
  SourceLeaf,
  SourceNode,
  SourceQuestion,
  SourceTree,
} from "./source.ts";
import { SplitTable } from "./split-table.ts";

export interface CompiledForest {
  forest: FlatForest;
  /** In the order of their values. */
  leaves: SourceLeaf[];
  /** In the order of their nodes. */
  planes: SourceHyperplane[];
  /** The forest's split for one of the tests outside its trees. */
  splitOf(test: SourceQuestion): number;
}

/** The trees over the features' cells. `others` are tests outside the trees that need a split as well. */
export function compileForest(
  trees: readonly SourceTree[],
  bindings: readonly Binding[],
  others: readonly SourceQuestion[] = [],
  featureCount = 0,
): CompiledForest {
  const { cuts, banded } = findCuts(trees, bindings, others, featureCount);
  const table = new SplitTable(cuts.length);
  const nodes: number[] = [];
  const leaves: SourceLeaf[] = [];
  const planes: SourceHyperplane[] = [];
  /** The nodes of a symmetric tree's level share one list of codes, which may be long. */
  const byCodes = new Map<readonly number[], { test: SourceQuestion; id: number }>();

  function idOf(test: SourceQuestion): number {
    if (test.kind !== "set") return findId(test);
    const seen = byCodes.get(test.codes);
    if (seen?.test.input === test.input && seen.test.missingLeft === test.missingLeft) return seen.id;
    const id = findId(test);
    byCodes.set(test.codes, { test, id });
    return id;
  }

  function findId(test: SourceQuestion): number {
    const { feature, levels } = bindings[test.input];
    const own = cuts[feature];
    if (!levels && test.kind === "set") throw new Error("A categorical input was bound to a number.");
    if (!levels && test.kind === "threshold" && !banded.has(feature)) {
      return table.atCut(feature, countBelow(own, test.atMost), test.missingLeft);
    }
    const goesLeft = routeOf(test);
    return table.bySet(feature, own.length, (cell) => goesLeft(levels ? levels[cell] : topOf(own, cell)));
  }

  /** Lays a subtree out in preorder, and gives its root's index. */
  function emit(node: SourceNode): number {
    const at = nodes.length;
    if (node.kind === "leaf") {
      nodes.push(LEAF, leaves.length * node.values.length);
      leaves.push(node);
    } else {
      nodes.push(node.kind === "hyperplane" ? FIRST_PLANE - (planes.push(node) - 1) : idOf(node), 0);
      emit(node.left);
      nodes[at + 1] = emit(node.right);
    }
    return at / 2;
  }

  const treeRoots = Int32Array.from(trees, ({ root }) => emit(root));
  others.forEach(idOf);
  const { places, ...splits } = table.flatten();
  for (let at = 0; at < nodes.length; at += 2) if (nodes[at] >= 0) nodes[at] = places[nodes[at]];
  const leafWidth = leaves[0]?.values.length ?? 1;
  const leafValues = new Float64Array(leaves.length * leafWidth);
  for (const [leaf, { values }] of leaves.entries()) leafValues.set(values, leaf * leafWidth);
  const forest = {
    cutCounts: Int32Array.from(cuts, ({ length }) => length),
    cuts: Float64Array.from(cuts.flat()),
    ...splits,
    treeRoots,
    treeOutputs: Int32Array.from(trees, ({ output }) => output),
    nodes: Int32Array.from(nodes),
    leafWidth,
    leafValues,
  };
  return { forest, leaves, planes, splitOf: (test) => places[idOf(test)] };
}

/** The greatest value in one of a number's cells. */
function topOf(cuts: readonly number[], cell: number): number {
  return cell > cuts.length ? Number.NaN : (cuts[cell] ?? Infinity);
}

export function countBelow(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
