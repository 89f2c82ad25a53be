// A tree's questions and leaves in words, for the rules and the drawing alike.

import { count, join, percent, rounded } from "../../core/figures.ts";
import type { Category, CategoryFeature, Feature } from "../../table/feature.ts";
import type { Formula, Mean, Term, TreeLeaf, TreeQuestion } from "./part.ts";

/** A leaf names no more classes than this, and those with the greatest shares. */
const MOST_SHARES = 4;

/** What holds on one side of a question, as in "Age" and "≤ 30". */
export interface Condition {
  subject: string;
  predicate: string;
}

export interface LeafText {
  /** The class, the value or the treatment. */
  headline: string;
  details: string[];
}

export interface Names {
  label: string;
  treatment?: string;
  classes?: readonly string[];
  features: readonly Feature[];
}

/** Missing values are mentioned where the node's rows had any. */
export function conditionOf(question: TreeQuestion, isYes: boolean, { features }: Names): Condition {
  const subject = question.kind === "hyperplane" ? sumOf(question.terms, String) : question.feature;
  if (question.kind === "present") return { subject, predicate: isYes ? "is known" : "is missing" };
  const orMissing = question.missingRows > 0 && (question.missing === "yes") === isYes ? ", or missing" : "";
  if (question.kind !== "set")
    return { subject, predicate: `${isYes ? "≤" : ">"} ${question.atMost}${orMissing}` };
  const feature = features.find(({ name }) => name === subject) as CategoryFeature;
  const listed = new Set(question.categories);
  const [own, others] = [isYes, !isYes].map((side) =>
    feature.categories.filter((one) => listed.has(one) === side),
  );
  const isOpen = !isYes && feature.open === true && !feature.ordered;
  if (others.length === 0) return { subject, predicate: "is known" };
  if (own.length === 0 && !isOpen) return { subject, predicate: "is missing" };
  return { subject, predicate: `is ${nameSet(own, others, feature, isOpen)}${orMissing}` };
}

function nameSet(
  own: Category[],
  others: Category[],
  { categories, ordered }: CategoryFeature,
  isOpen: boolean,
): string {
  if (ordered && own.length > 2)
    return own[0] === categories[0] ? `up to ${own.at(-1)}` : `from ${own[0]} up`;
  if (!isOpen && own.length <= others.length + 2) return join(own.map(setApart), "or");
  const [first, second] = others.map(setApart);
  if (others.length > 2) return `none of ${others.map(setApart).join(", ")}`;
  return others.length === 1 ? `not ${first}` : `neither ${first} nor ${second}`;
}

/** Quotes a category that would read as two in a list. */
function setApart(category: Category): Category {
  return /,| n?or /.test(String(category)) ? `"${category}"` : category;
}

export function leafTextOf(leaf: TreeLeaf, { label, classes = [] }: Names): LeafText {
  if ("value" in leaf) {
    if (!leaf.formula) return { headline: rounded(leaf.value), details: [] };
    return {
      headline: `${rounded(leaf.value)} on average`,
      details: [`${label} = ${formulaOf(leaf.formula)}`],
    };
  }
  if ("outcomes" in leaf) {
    const details = leaf.outcomes.map(
      (mean, k) => `${classes[k]}: ${mean ? outcomeOf(mean) : "too few rows"}`,
    );
    return { headline: leaf.class, details };
  }
  const present = [...leaf.shares.entries()].filter(([, share]) => share > 0).sort(([, a], [, b]) => b - a);
  const shares = present.slice(0, MOST_SHARES).map(([k, share]) => `${percent(share)} ${classes[k]}`);
  const rest = present.length > MOST_SHARES ? [`${present.length - MOST_SHARES} more`] : [];
  return { headline: leaf.class, details: [[...shares, ...rest].join(", ")] };
}

export function titleOf({ label, treatment }: Names): string {
  return treatment === undefined ? label : `${treatment} for the best ${label}`;
}

/** Text on one line, without the characters that XML forbids or that turn what follows around. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu, " ");
}

function outcomeOf({ value, formula, rows }: Mean): string {
  return `${formula ? formulaOf(formula) : rounded(value)} in ${count(rows, "row")}`;
}

function formulaOf({ constant, terms }: Formula): string {
  return sumOf(terms, rounded, rounded(constant));
}

/** A category in brackets stands for 1 where it holds, and for 0 elsewhere. */
function sumOf(terms: readonly Term[], show: (weight: number) => string, start = ""): string {
  return terms.reduce((sum, { feature, category, weight }) => {
    const name = category === undefined ? feature : `[${feature} is ${category}]`;
    const product = Math.abs(weight) === 1 ? name : `${show(Math.abs(weight))} × ${name}`;
    if (sum === "") return weight < 0 ? `-${product}` : product;
    return `${sum} ${weight < 0 ? "-" : "+"} ${product}`;
  }, start);
}
