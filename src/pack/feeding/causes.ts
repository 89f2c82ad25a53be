// Why a packed model may differ from the user's own. Each cause is tried on the rows, the most definite first.

import { Link } from "../../../assembly/core/abi.ts";
import { ElsewiseError, list, quote } from "../../core/errors.ts";
import { mayBeSparse } from "../../model/sparse.ts";
import { Form } from "../../table/numeral.ts";
import type { Rows } from "../../table/rows.ts";
import type { Table } from "../../table/table.ts";
import type { FeaturesFile } from "../features-file.ts";
import { standardDeviation } from "../statistics.ts";
import type { FedModel } from "./fed-model.ts";
import { amountReader, type OwnPredictions } from "./own-predictions.ts";
import { createScorer, entriesOf, type Scored } from "./sample.ts";
import { rescaledFeatures } from "./scaling.ts";

export interface Inquiry {
  table: Table;
  rows: Rows;
  fed: FedModel;
  /** The model as it would be packed with a features file that is changed so. */
  refeed(change: (file: FeaturesFile) => FeaturesFile): FedModel;
  own: OwnPredictions;
  /** Rows that differ, and rows that agree. */
  wrong: readonly Scored[];
  right: readonly Scored[];
}

type Cause = (inquiry: Inquiry) => Promise<string | undefined> | string | undefined;

/** Fewer rows fit some pattern by chance. */
const FEWEST_ROWS = 10;
const MOST_CODES_TRIED = 4;
/** An offset must leave less than this share of the scores' error unexplained. */
const OFFSET_RESIDUE = 0.01;

const SCORE_OF: Partial<Record<Link, (output: number) => number>> = {
  [Link.Identity]: (value) => value,
  [Link.Exp]: Math.log,
  [Link.Sigmoid]: logit,
  [Link.Logistic]: logit,
};

const sparseness: Cause = async (inquiry) => {
  const sparse = !inquiry.fed.model.sparse;
  if (!mayBeSparse(inquiry.fed.source) || !(await isCuredBy(inquiry, feeding({ sparse })))) return undefined;
  return sparse
    ? 'They agree if zeros are missing, so it was trained on a sparse matrix. Pack with --sparse, or "sparse": true in features.'
    : "They agree if zeros are not missing, so it was given a dense table. Leave out sparse.";
};

const missingCodes: Cause = async (inquiry) => {
  const { features, suspects } = inquiry.fed;
  for (const missing of [...new Set(suspects.flat())].slice(0, MOST_CODES_TRIED)) {
    if (await isCuredBy(inquiry, feeding({ missing })))
      return `They agree if ${missing} is missing. Pack with --missing=${missing}, or "missing": ${missing} in features.`;
  }
  const coded = features.flatMap(({ name }, f) =>
    suspects[f].length > 0 ? { name, missing: suspects[f] } : [],
  );
  const asMissing = (file: FeaturesFile): FeaturesFile => ({
    ...file,
    features: [
      ...file.features.filter(({ name }) => !coded.some((own) => own.name === name)),
      ...coded.map((own) => ({ ...file.features.find(({ name }) => name === own.name), ...own })),
    ],
  });
  if (coded.length === 0 || !(await isCuredBy(inquiry, asMissing))) return undefined;
  return `They agree if codes are missing. List them in features, as in ${JSON.stringify(coded[0])}, for ${list(coded.map(({ name }) => name))}.`;
};

const otherOutput: Cause = ({ own, wrong, fed: { classes } }) => {
  if (wrong.every(({ row, scores }) => own.isNear(row, scores[0])))
    return "The column has the raw score. Give the probability or the value.";
  if (classes?.length !== 2 || !wrong.every(({ row, outputs }) => own.isNear(row, outputs[0])))
    return undefined;
  return `The column has the probability of ${quote(classes[0])}. Give that of ${quote(classes[1])}, or if it is that, list the "classes" in features in the model's order.`;
};

/** The scores then differ by a column, and by a constant, since an offset may take the intercept's place. */
const offset: Cause = ({ own: { amount }, table, wrong, fed: { model } }) => {
  const scoreOf = SCORE_OF[model.link];
  if (!amount || !scoreOf || wrong.length < FEWEST_ROWS) return undefined;
  const errors = Float64Array.from(
    wrong,
    (scored) => scoreOf(amount(scored.row)) - scoreOf(lastOutput(scored)),
  );
  const residue = OFFSET_RESIDUE * standardDeviation(errors);
  for (const column of table.columns.filter((own) => own.firstRow(Form.Text) === undefined)) {
    const read = amountReader(table, column);
    const explains = (of: (amount: number) => number): boolean =>
      standardDeviation(errors.map((error, i) => error - of(read(wrong[i].row)))) < residue;
    const field = explains(Number) ? "offset" : explains(Math.log) ? "exposure" : undefined;
    if (field)
      return `The scores differ by ${field === "exposure" ? "the logarithm of " : ""}${quote(column.name)}, as with base_margin or init_score. Name it with --${field}, or as "${field}" in features.`;
  }
  return undefined;
};

const otherOrder: Cause = ({ own: { amount, isNear }, wrong, right, rows }) => {
  if (!amount || wrong.length + right.length < rows.count) return undefined;
  const byOwn = wrong.toSorted((a, b) => amount(a.row) - amount(b.row));
  const sorted = wrong.map(lastOutput).sort((a, b) => a - b);
  return byOwn.every(({ row }, i) => isNear(row, sorted[i]))
    ? "They are the same numbers in another order, so the column was joined to the wrong rows."
    : undefined;
};

const outputMap: Cause = ({ own: { amount }, wrong, right }) => {
  const sorted = [...wrong, ...right].sort((a, b) => lastOutput(a) - lastOutput(b));
  const isRising =
    amount && sorted.every(({ row }, i) => i === 0 || amount(row) >= amount(sorted[i - 1].row));
  return isRising && wrong.length >= FEWEST_ROWS
    ? "They rank the rows alike, so a step comes after the model, such as calibration or a change of units. Give the model's own outputs."
    : undefined;
};

const otherCutoff: Cause = ({ own, wrong, right, fed: { classes } }) => {
  if (own.kind !== "classes" || classes?.length !== 2 || wrong.some(({ top }) => top !== wrong[0].top))
    return undefined;
  const sureness = ({ outputs, top }: Scored): number => outputs[top];
  const surest = Math.max(...wrong.map(sureness));
  if (right.some((scored) => scored.top === wrong[0].top && sureness(scored) < surest)) return undefined;
  return "They would agree at a cut-off other than one half. Give the probabilities, and ask for recourse with minProbability.";
};

const scaling: Cause = ({ fed }) => {
  const names = rescaledFeatures(fed);
  if (names.length === 0) return undefined;
  return `Its thresholds for ${list(names)} lie outside the table's values, so a step such as a scaler came before it. Give the whole pipeline, or the table as the model saw it.`;
};

/** A gap or a value that every row that differs has, and few others. */
const sharedValue: Cause = ({ fed: { features }, rows, wrong, right }) => {
  if (wrong.length < FEWEST_ROWS || right.length === 0) return undefined;
  const [bad, good] = [wrong, right].map((scored) =>
    entriesOf(
      rows,
      scored.map(({ row }) => row),
      features.length,
    ),
  );
  const hasGap = (entries: Float64Array): boolean => entries.some(Number.isNaN);
  if (bad.every(hasGap) && !good.every(hasGap))
    return "Only rows with a missing value differ, so the gaps were filled before the model saw them. Fill them in the table too.";
  const share = (f: number): number =>
    good.filter((entries) => entries[f] === bad[0][f]).length / good.length;
  const f = features.findIndex(
    (_, own) => bad.every((entries) => entries[own] === bad[0][own]) && share(own) < 0.5,
  );
  if (f < 0) return undefined;
  const feature = features[f];
  const value = feature.type === "category" ? feature.categories[bad[0][f]] : bad[0][f];
  return `Only rows in which ${quote(feature.name)} is ${quote(value)} differ. See what the model was given for that: it may have been missing, or another code.`;
};

const CAUSES = [
  otherOutput,
  sparseness,
  missingCodes,
  offset,
  otherOrder,
  outputMap,
  otherCutoff,
  scaling,
  sharedValue,
];

/** One sentence or two, with what to do. */
export async function likeliestCause(inquiry: Inquiry): Promise<string> {
  for (const cause of CAUSES) {
    const found = await cause(inquiry);
    if (found) return found;
  }
  return inquiry.fed.source.stopsEarly
    ? "The model stopped early, and was read up to its best round, as its wrapper predicts. Booster.predict uses every round unless it is given an iteration_range."
    : "Check that they come from this file, and that the columns have the order, the units and the category codes that the model was trained on.";
}

function feeding(change: FeaturesFile["feeding"]): (file: FeaturesFile) => FeaturesFile {
  return (file) => ({ ...file, feeding: { ...file.feeding, ...change } });
}

async function isCuredBy(
  { refeed, own, wrong, right }: Inquiry,
  change: Parameters<Inquiry["refeed"]>[0],
): Promise<boolean> {
  try {
    const { model, rows } = refeed(change);
    const score = rows && (await createScorer(model, rows));
    return score !== undefined && [...wrong, ...right].every(({ row }) => own.agrees(score(row)));
  } catch (error) {
    if (error instanceof ElsewiseError) return false;
    throw error;
  }
}

function lastOutput({ outputs }: Scored): number {
  return outputs[outputs.length - 1];
}

function logit(probability: number): number {
  return Math.log(probability / (1 - probability));
}
