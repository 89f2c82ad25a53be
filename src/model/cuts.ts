// Where a model's tests cut the features into cells, and which way a test sends a value.
import { nextUp } from "../core/float.ts";
import type { Binding, SourceNode, SourceQuestion, SourceTree } from "./source.ts";

type Threshold = Extract<SourceQuestion, { kind: "threshold" }>;

export interface Cuts {
  /** Each number's thresholds in ascending order, and each category's levels. */
  cuts: number[][];
  /** The numbers at which some test sends 0 the other way from its neighbours, as only a set of cells can. */
  banded: Set<number>;
}

/** `others` are tests that are made outside the trees. */
export function findCuts(
  trees: readonly SourceTree[],
  bindings: readonly Binding[],
  others: readonly SourceQuestion[],
  featureCount: number,
): Cuts {
  const found: Set<number>[] = [];
  for (const { feature, levels } of bindings) found[feature] ??= new Set(levels?.slice(2).keys());
  // An offset may be a feature without being an input.
  for (let feature = 0; feature < featureCount; feature++) found[feature] ??= new Set();
  const banded = new Set<number>();
  function note(test: SourceQuestion): void {
    const { feature, levels } = bindings[test.input];
    if (levels || test.kind === "set") return;
    if (test.atMost < Infinity) found[feature].add(Math.max(test.atMost, -Number.MAX_VALUE));
    if (!divertsBand(test)) return;
    banded.add(feature);
    found[feature].add(test.zeroBand).add(-nextUp(test.zeroBand));
  }
  function visit(node: SourceNode): void {
    if (node.kind === "leaf") return;
    if (node.kind !== "hyperplane") note(node);
    visit(node.left);
    visit(node.right);
  }
  for (const { root } of trees) visit(root);
  others.forEach(note);
  return { cuts: found.map((cuts) => [...cuts].sort((a, b) => a - b)), banded };
}

/** A function that says whether an input's value goes left. */
export function routeOf(test: SourceQuestion): (value: number) => boolean {
  const { missingLeft } = test;
  if (test.kind === "set") {
    const codes = new Set(test.codes);
    return (code) => (Number.isNaN(code) ? missingLeft : codes.has(code));
  }
  const { atMost, zeroBand = -1 } = test;
  return (value) => (Number.isNaN(value) || Math.abs(value) <= zeroBand ? missingLeft : value <= atMost);
}

/** Whether a test has a band around 0 that its threshold alone would not send where missing values go. */
function divertsBand(test: Threshold): test is Threshold & { zeroBand: number } {
  const { zeroBand, atMost, missingLeft } = test;
  return zeroBand !== undefined && (missingLeft ? atMost < zeroBand : atMost >= -zeroBand);
}
