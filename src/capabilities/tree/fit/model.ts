// The model of some described trees. It is made from the description, so what is printed is what predicts.

import { Link } from "../../../../assembly/core/abi.ts";
import type { Schema } from "../../../bundle/schema.ts";
import { inputsOf } from "../../../fit/ranked-table.ts";
import type { Binding, SourceLeaf, SourceModel, SourceNode } from "../../../model/source.ts";
import { RowCodec } from "../../../table/row-codec.ts";
import type { Term, TreeLeaf, TreeNode } from "../part.ts";

export function modelOf(
  trees: readonly TreeNode[][],
  { features, classes = [] }: Schema,
): { source: SourceModel; bindings: Binding[] } {
  const codec = new RowCodec(features);
  const { inputs, bindings } = inputsOf(features);
  const oneHots = new Map<string, number>();

  /** A category's level in a weighted sum is a further input. */
  function inputOf({ feature: name, category }: Omit<Term, "weight">): number {
    const feature = codec.indexOf(name, "tree");
    if (category === undefined) return feature;
    const level = codec.encodeValue(feature, category, "tree");
    const key = `${feature} ${level}`;
    const input = oneHots.get(key) ?? inputs.push({ name: `${name}_${category}` }) - 1;
    oneHots.set(key, input);
    bindings[input] ??= {
      feature,
      levels: bindings[feature].levels?.map((_, other) => Number(other === level)),
    };
    return input;
  }

  const sumOf = (terms: readonly Term[]): { inputs: number[]; weights: number[] } => ({
    inputs: terms.map(inputOf),
    weights: terms.map(({ weight }) => weight),
  });

  function leafOf(leaf: TreeLeaf): SourceLeaf {
    if ("value" in leaf) {
      const linear = leaf.formula && { constant: leaf.formula.constant, ...sumOf(leaf.formula.terms) };
      return { kind: "leaf", values: [leaf.value], linear };
    }
    const shares = "shares" in leaf ? leaf.shares : classes.map((name) => Number(name === leaf.class));
    return { kind: "leaf", values: classes.length === 2 ? [shares[1]] : shares };
  }

  function nodeOf(nodes: readonly TreeNode[], at: number): SourceNode {
    const node = nodes[at];
    if (!("question" in node)) return leafOf(node);
    const { question } = node;
    const sides = {
      missingLeft: question.missing === "yes",
      left: nodeOf(nodes, node.yes),
      right: nodeOf(nodes, node.no),
    };
    if (question.kind === "hyperplane")
      return { kind: "hyperplane", ...sumOf(question.terms), atMost: question.atMost, ...sides };
    const input = inputOf(question);
    if (question.kind !== "set")
      return {
        kind: "threshold",
        input,
        atMost: question.kind === "present" ? Infinity : question.atMost,
        ...sides,
      };
    const codes = question.categories.map((category) => codec.encodeValue(input, category, "tree"));
    return { kind: "set", input, codes, ...sides };
  }

  const zeros = new Array<number>(classes.length > 2 ? classes.length : 1).fill(0);
  const source: SourceModel = {
    format: "Elsewise",
    kind: trees.length > 1 ? "bagged optimal trees" : "optimal tree",
    trees: trees.map((nodes) => ({ output: 0, root: nodeOf(nodes, 0) })),
    inputs,
    named: true,
    link: classes.length === 0 ? Link.Identity : classes.length === 2 ? Link.BinaryShare : Link.Shares,
    precision: "double",
    start: zeros,
    scale: 1 / trees.length,
    offset: zeros,
  };
  return { source, bindings };
}
