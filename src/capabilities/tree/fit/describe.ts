// Puts a learnt tree in the user's own terms. Its numbers are made as round as they can be without moving a row.

import type { Labelled } from "../../../fit/labelled.ts";
import type { Plane, Question } from "../../../fit/tree-store.ts";
import { routeOf } from "../../../model/cuts.ts";
import type { CategoryFeature } from "../../../table/feature.ts";
import { RowCodec } from "../../../table/row-codec.ts";
import type { Term, TreeNode, TreeQuestion } from "../part.ts";
import { adderOf, askerOf } from "../reading.ts";
import type { Shape } from "./kernel.ts";
import type { LeafMaker } from "./leaves.ts";
import { type ScaledTerm, unscale } from "./terms.ts";

const FEWEST_DIGITS = 3;
const ALL_DIGITS = 17;

/** A node's rows. */
interface NodeRows {
  rows: Int32Array;
  entries: readonly Float64Array[];
  codec: RowCodec;
}

/** A question, and whether yes is the kernel's left. */
type Phrased = [question: TreeQuestion, isLeft: boolean];

export function describeTree(
  root: Shape,
  sample: Int32Array,
  { schema, entries }: Labelled,
  terms: readonly ScaledTerm[],
  leaves: LeafMaker,
): TreeNode[] {
  const codec = new RowCodec(schema.features);
  const nodes: TreeNode[] = [];
  function describe(shape: Shape, rows: Int32Array): number {
    if (!shape) return nodes.push(leaves.of(rows)) - 1;
    const nodeRows = { rows, entries, codec };
    const [question, isLeft] =
      shape.kind === "hyperplane" ? phrasePlane(shape, terms, nodeRows) : phrase(shape, nodeRows);
    const ask = askerOf(question, codec);
    const answers = Array.from(rows, (row) => ask((f) => entries[f][row]));
    question.missingRows = answers.filter((answer) => answer === undefined).length;
    const [yesRows, noRows] = [true, false].map((side) =>
      rows.filter((_, i) => (answers[i] ?? question.missing === "yes") === side),
    );
    const [yes, no] = isLeft ? [shape.left, shape.right] : [shape.right, shape.left];
    // The change of units can carry a row across a hyperplane, if it lay within rounding of it.
    if (yesRows.length === 0 || noRows.length === 0) return describe(yesRows.length > 0 ? yes : no, rows);
    const branch = { rows: rows.length, question, yes: 0, no: 0 };
    const at = nodes.push(branch) - 1;
    branch.yes = describe(yes, yesRows);
    branch.no = describe(no, noRows);
    return at;
  }
  describe(root, sample);
  return nodes;
}

function phrase(split: Question, { rows, entries, codec }: NodeRows): Phrased {
  const own = codec.features[split.input];
  if (own.type === "category") return phraseSet(split, own);
  const facts = { feature: own.name, ...missingOf(split.missingLeft) };
  if (split.kind === "set" || split.atMost === Infinity) return [{ kind: "present", ...facts }, true];
  const values = Float64Array.from(rows, (row) => entries[split.input][row]);
  const [below, above] = gapOf(values, (i) => values[i] <= split.atMost);
  const whole = own.type === "integer" ? Math.floor(below / 2 + above / 2) : Number.NaN;
  const atMost = below <= whole && whole < above ? whole : roundBetween(below, above, split.atMost);
  return [{ kind: "threshold", atMost, ...facts }, true];
}

/** Yes is the side that an unlisted category does not take. */
function phraseSet(split: Question, { name, categories, ordered }: CategoryFeature): Phrased {
  const goesLeft = routeOf(split);
  const isLeft = ordered === true || !goesLeft(categories.length);
  const listed = categories.filter((_, level) => goesLeft(level) === isLeft);
  return [
    { kind: "set", feature: name, categories: listed, ...missingOf(split.missingLeft === isLeft) },
    isLeft,
  ];
}

/** The weightiest term gets the weight 1. */
function phrasePlane(
  plane: Plane,
  scaled: readonly ScaledTerm[],
  { rows, entries, codec }: NodeRows,
): Phrased {
  const weighted = plane.terms.map(({ term, weight }) => ({ term: scaled[term], weight }));
  const formula = unscale(weighted, -plane.atMost);
  const unit = formula.terms[0].weight;
  const exact = -formula.constant / unit;
  const termsTo = (digits: number): Term[] =>
    formula.terms.map((term) => ({ ...term, weight: Number((term.weight / unit).toPrecision(digits)) }));
  const sumsOf = (terms: Term[]): Float64Array => {
    const sumOf = adderOf(terms, codec);
    return Float64Array.from(rows, (row) => sumOf((f) => entries[f][row]));
  };
  const exactSums = sumsOf(termsTo(ALL_DIGITS));
  for (let digits = FEWEST_DIGITS; ; digits++) {
    const terms = termsTo(digits);
    const [below, above] = gapOf(sumsOf(terms), (i) => exactSums[i] <= exact);
    if (digits < ALL_DIGITS && !(below < above && Number.isFinite(above - below))) continue;
    const atMost = roundBetween(below, above, exact);
    return [{ kind: "hyperplane", terms, atMost, ...missingOf(plane.missingLeft === unit > 0) }, unit > 0];
  }
}

function missingOf(isYes: boolean): Pick<TreeQuestion, "missing" | "missingRows"> {
  return { missing: isYes ? "yes" : "no", missingRows: 0 };
}

/** The greatest of the values on the low side, and the least of the others. */
function gapOf(values: Float64Array, isLow: (index: number) => boolean): [below: number, above: number] {
  let [below, above] = [-Infinity, Infinity];
  for (const [i, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    if (isLow(i)) below = Math.max(below, value);
    else above = Math.min(above, value);
  }
  return [below, above];
}

/** The number with the fewest digits in the middle third of a gap, if it has one. */
function roundBetween(below: number, above: number, otherwise: number): number {
  const [middle, reach] = [below / 2 + above / 2, above / 6 - below / 6];
  if (!Number.isFinite(middle)) return otherwise;
  for (let digits = 0; digits < ALL_DIGITS; digits++) {
    const round = digits === 0 ? 0 : Number(middle.toPrecision(digits));
    if (Math.abs(round - middle) <= reach && below <= round && round < above) return round;
  }
  return otherwise;
}
