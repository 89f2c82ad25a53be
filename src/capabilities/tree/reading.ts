// How a described tree reads a row: as the model that was compiled from it does.

import type { RowCodec } from "../../table/row-codec.ts";
import type { Mean, Term, TreeQuestion } from "./part.ts";

/** Something of a row, which is given as each feature's entry in `RowCodec`'s encoding. */
export type Reader<Value> = (entryOf: (feature: number) => number) => Value;

/** The answer is `undefined` where a value is missing. */
export function askerOf(question: TreeQuestion, codec: RowCodec): Reader<boolean | undefined> {
  if (question.kind === "set") {
    const f = codec.indexOf(question.feature, "tree");
    const feature = codec.features[f];
    const levels = new Set(question.categories.map((category) => codec.encodeValue(f, category, "tree")));
    // An unlisted category has no place in an order.
    const end = feature.type === "category" && feature.ordered ? feature.categories.length : Infinity;
    return (entryOf) => (entryOf(f) < end ? levels.has(entryOf(f)) : undefined);
  }
  const terms = question.kind === "hyperplane" ? question.terms : [{ feature: question.feature, weight: 1 }];
  const atMost = question.kind === "present" ? Infinity : question.atMost;
  const sumOf = adderOf(terms, codec);
  return (entryOf) => {
    const sum = sumOf(entryOf);
    return Number.isNaN(sum) ? undefined : sum <= atMost;
  };
}

/** The sum is NaN where a number is missing. */
export function adderOf(terms: readonly Term[], codec: RowCodec, constant = 0): Reader<number> {
  const parts = terms.map(({ feature, category, weight }) => {
    const f = codec.indexOf(feature, "tree");
    return { f, weight, level: category === undefined ? undefined : codec.encodeValue(f, category, "tree") };
  });
  return (entryOf) => {
    let sum = constant;
    for (const { f, weight, level } of parts)
      sum += weight * (level === undefined ? entryOf(f) : Number(entryOf(f) === level));
    return sum;
  };
}

export function estimatorOf({ value, formula }: Mean, codec: RowCodec): Reader<number> {
  if (!formula) return () => value;
  const sumOf = adderOf(formula.terms, codec, formula.constant);
  return (entryOf) => {
    const sum = sumOf(entryOf);
    return Number.isNaN(sum) ? value : sum;
  };
}
