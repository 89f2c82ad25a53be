import { coverOf } from "../../compile-covers.ts";
import type { SourceLeaf, SourceNode, SourceQuestion } from "../../source.ts";
import { checkLimit } from "../refusals.ts";
import type { Condition } from "./columns.ts";
import type { Conditions } from "./conditions.ts";
import { damaged, type File, numbersIn, parseSplit } from "./file.ts";

/** The roots of a model's trees, and the number of values in each of their leaves. */
export function readTrees(file: File, conditions: Conditions): { roots: SourceNode[]; width: number } {
  const { oblivious_trees: symmetric, trees: others } = file;
  checkLimit("trees", symmetric.length + others.length);
  let width: number | undefined;
  let nodes = 0;

  function leafOf(values: readonly unknown[], weight: unknown): SourceLeaf {
    width ??= values.length;
    if (values.length !== width || width === 0) throw damaged("its leaves do not all have as many values");
    nodes += 2;
    checkLimit("nodes", nodes);
    return { kind: "leaf", values: numbersIn(values, "a leaf's value"), cover: coverOf(weight) };
  }

  function readNode(node: unknown, depth: number): SourceNode {
    checkLimit("levels in a tree", depth);
    const { value, weight, split, left, right }: Record<string, unknown> = Object(node);
    if (value !== undefined) return leafOf(Array.isArray(value) ? value : [value], weight);
    return branch(conditions.of(parseSplit(split)), readNode(left, depth + 1), readNode(right, depth + 1));
  }

  const roots = symmetric.map(({ splits, leaf_values: values, leaf_weights: weights }) => {
    const size = values.length / 2 ** splits.length;
    if (size < 1 || !Number.isInteger(size)) throw damaged("a tree's leaves do not fit its depth");
    const levels = splits.map((split) => conditions.of(split)).reverse();
    return unfold(levels, weights, (leaf) =>
      leafOf(values.slice(leaf * size, (leaf + 1) * size), weights[leaf]),
    );
  });
  for (const tree of others) roots.push(readNode(tree, 0));
  if (width === undefined) throw damaged("it has no trees");
  return { roots, width };
}

/**
 * A symmetric tree asks one question at each level, and the answers are the bits of its leaf's number, the highest
 * first: CatBoost's SHAP values depend on that order. A question that earlier answers settle is left out, so that no
 * search spends time on leaves that nothing can reach. It stays if training rows did, as they can while a category's
 * statistic is still being gathered.
 */
function unfold(
  levels: readonly Condition[],
  weights: readonly unknown[],
  leafAt: (leaf: number) => SourceLeaf,
): SourceNode {
  const implications = levels.map((later, level) =>
    levels.slice(0, level).map((earlier) => implied(earlier, later)),
  );

  function hasRows(level: number, answers: number): boolean {
    const count = 2 ** (levels.length - level);
    return weights.slice(answers * count, (answers + 1) * count).some(coverOf);
  }

  function subtree(level: number, answers: number): SourceNode {
    if (level === levels.length) return leafAt(answers);
    const after = (yes: boolean): SourceNode => subtree(level + 1, 2 * answers + Number(yes));
    for (const [earlier, byAnswer] of implications[level].entries()) {
      const answer = byAnswer[(answers >> (level - 1 - earlier)) & 1];
      if (answer !== undefined && !hasRows(level + 1, 2 * answers + Number(!answer))) return after(answer);
    }
    return branch(levels[level], after(false), after(true));
  }
  return subtree(0, 0);
}

/** The later condition's answer after a no and after a yes to the earlier one, where that settles it. */
function implied(earlier: Condition, later: Condition): (boolean | undefined)[] {
  if (earlier.test.input !== later.test.input) return [];
  const overlap = sharedLeft(earlier.test, later.test);
  const afterLeft = overlap.holdsFirst ? later.yesLeft : overlap.isEmpty ? !later.yesLeft : undefined;
  const afterRight = overlap.holdsSecond ? !later.yesLeft : undefined;
  return earlier.yesLeft ? [afterRight, afterLeft] : [afterLeft, afterRight];
}

/** Of the values that two tests of one input both send left: whether they are all of either test's, or none. */
function sharedLeft(
  first: SourceQuestion,
  second: SourceQuestion,
): { holdsFirst: boolean; holdsSecond: boolean; isEmpty: boolean } {
  if (first.kind === "threshold" && second.kind === "threshold") {
    return {
      holdsFirst: first.atMost <= second.atMost,
      holdsSecond: second.atMost <= first.atMost,
      isEmpty: false,
    };
  }
  const [own, other] = [first, second].map((test) => new Set(test.kind === "set" ? test.codes : []));
  const shared = [...own].filter((code) => other.has(code)).length;
  return { holdsFirst: shared === own.size, holdsSecond: shared === other.size, isEmpty: shared === 0 };
}

/** Leaves that no training row reached are all 0, and two alike need no split. */
function branch({ test, yesLeft }: Condition, no: SourceNode, yes: SourceNode): SourceNode {
  if (no.kind === "leaf" && yes.kind === "leaf" && no.values.every((value, k) => value === yes.values[k]))
    return { ...no, cover: coverOf((no.cover ?? Number.NaN) + (yes.cover ?? Number.NaN)) };
  return yesLeft ? { ...test, left: yes, right: no } : { ...test, left: no, right: yes };
}
