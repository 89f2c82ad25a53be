// Looks for signs that XGBoost was trained on a sparse matrix, which its file does not record.

import { list, quote } from "../../core/errors.ts";
import { meanOf } from "../../core/vectors.ts";
import { compileModel } from "../../model/compile.ts";
import { nodesOf } from "../../model/formats/nodes.ts";
import type { SourceThreshold } from "../../model/source.ts";
import { mayBeSparse, withZerosMissing } from "../../model/sparse.ts";
import type { Warn } from "../slot.ts";
import type { FedModel } from "./fed-model.ts";
import { createScorer, entriesOf, evenSample } from "./sample.ts";

/** In standard errors of the mean gain in loss. */
const CLEAR_GAIN = 4;
const FEWEST_ROWS = 30;
/** With fewer, a table may lack by chance the gaps or the large values that the model was trained on. */
const TELLING_ROWS = 300;

/** An input's splits show that it had gaps once this many, and this share of them, send those the unusual way. */
const UNUSUAL = { splits: 2, share: 0.1 };

/** An input that is never missing in the table, with the range of its values other than 0. */
interface Complete {
  least: number;
  most: number;
  hasZeros: boolean;
  isOneHot: boolean;
  splits: SourceThreshold[];
}

export async function warnOfSparseness(fed: FedModel, warn: Warn): Promise<void> {
  const { source, model } = fed;
  if (model.sparse || !mayBeSparse(source) || source.network || /skl2onnx/.test(source.format)) return;
  const gain = await gainFromSparseness(fed);
  const inputs = gain < -CLEAR_GAIN ? [] : inputsThatHadGaps(fed);
  const signs = [
    inputs.length > 0 && `it learnt where to send gaps in ${list(inputs)}, where there are zeros and no gaps`,
    gain > CLEAR_GAIN && `it fits ${quote(fed.label?.name)} clearly better with zeros taken as missing`,
  ].filter(Boolean);
  if (signs.length === 0) return;
  warn(
    `The model seems to have been trained on a sparse matrix, as a ColumnTransformer makes: ${signs.join(", and ")}. ` +
      'If so, this bundle\'s predictions and plans are wrong. Pack with --sparse, or "sparse": true in features. ' +
      '--predictions settles it, and "sparse": false silences this.',
  );
}

function inputsThatHadGaps(fed: FedModel): string[] {
  const inputs = completeInputs(fed);
  const withZeros = [...inputs].filter(([, { hasZeros }]) => hasZeros);
  const balance = withZeros.reduce((sum, [, input]) => sum + presenceBalance(input), 0);
  const oneHot = withZeros.filter(([, input]) => input.isOneHot && presenceBalance(input) > 0);
  if (balance > 0 && oneHot.length > 0) return oneHot.map(([name]) => name);

  // Where a column without zeros had gaps too, the table has been filled since, and shows nothing of the matrix.
  const numbers = [...inputs].filter(
    ([, { isOneHot, splits }]) => !isOneHot && splits.length > 2 * UNUSUAL.splits,
  );
  const gapped = numbers.filter(([, input]) => sendsGapsBothWays(input));
  const isOfZeros = gapped.every(([, { hasZeros }]) => hasZeros);
  const isOfMost = 3 * gapped.length >= numbers.filter(([, { hasZeros }]) => hasZeros).length;
  return balance >= 0 && isOfZeros && isOfMost ? gapped.map(([name]) => name) : [];
}

/**
 * A split that sends zeros and every other value one way does nothing unless the zeros were missing, and counts 1.
 * One that parts just the zeros from the rest, and not as missing, shows that they were stored, and counts −1.
 */
function presenceBalance({ least, most, isOneHot, splits }: Complete): number {
  let balance = 0;
  for (const { atMost, missingLeft } of splits) {
    const [left, zeroLeft] = [most <= atMost, 0 <= atMost];
    if (left !== least <= atMost || zeroLeft === missingLeft) continue;
    if (zeroLeft === left) balance++;
    else if (isOneHot) balance--;
  }
  return balance;
}

/** XGBoost learns a side for gaps only where it meets some. Otherwise every split has the same side. */
function sendsGapsBothWays({ splits }: Complete): boolean {
  const left = splits.filter(({ missingLeft }) => missingLeft).length;
  return Math.min(left, splits.length - left) >= Math.max(UNUSUAL.splits, UNUSUAL.share * splits.length);
}

function completeInputs({ source, bindings, features, rows }: FedModel): Map<string, Complete> {
  const sample = rows && rows.count >= TELLING_ROWS ? entriesOf(rows, evenSample(rows), features.length) : [];
  const inputs = bindings.map(({ feature, levels }): Complete | undefined => {
    const isOneHot = levels?.every((level) => level === 0 || level === 1) ?? false;
    const values = isOneHot
      ? [0, 1]
      : sample.map((row) => (levels ? levels[row[feature]] : row[feature]) ?? Number.NaN);
    const others = values.filter((value) => value !== 0);
    if (others.length === 0 || others.some(Number.isNaN)) return undefined;
    const hasZeros = others.length < values.length;
    return { least: Math.min(...others), most: Math.max(...others), hasZeros, isOneHot, splits: [] };
  });
  for (const node of nodesOf(source.trees.map(({ root }) => root)))
    if (node.kind === "threshold") inputs[node.input]?.splits.push(node);
  return new Map(inputs.flatMap((input, at) => (input ? [[source.inputs[at].name, input]] : [])));
}

/** How far the loss on the label falls when zeros are missing, in standard errors. It is 0 where there is no telling. */
async function gainFromSparseness({
  source,
  bindings,
  features,
  model,
  rows,
  label,
}: FedModel): Promise<number> {
  const labelled = rows && label ? evenSample(rows).filter((row) => !Number.isNaN(label.read(row))) : [];
  if (!rows || !label || labelled.length < FEWEST_ROWS) return 0;
  const fed = withZerosMissing(source, bindings);
  const sparse = { ...model, forest: compileModel(fed.source, features, fed.bindings).forest };
  const truths = labelled.map(label.read);
  const [denseLosses, sparseLosses] = await Promise.all(
    [model, sparse].map(async (own) => {
      const scored = labelled.map(await createScorer(own, rows));
      if (!label.classes)
        return squaredResiduals(
          scored.map(({ outputs }) => outputs[0]),
          truths,
        );
      const byClass = label.classes.map((_, k) =>
        squaredResiduals(
          scored.map(({ outputs }) => outputs[k]),
          truths.map((truth) => Number(truth === k)),
        ),
      );
      return truths.map((_, i) => byClass.reduce((sum, losses) => sum + losses[i], 0));
    }),
  );
  const gains = denseLosses.map((loss, i) => loss - sparseLosses[i]);
  const gain = meanOf(gains);
  return gain / Math.sqrt(meanOf(gains.map((own) => (own - gain) ** 2)) / gains.length) || 0;
}

/** About the best rising line, so that a reading gains nothing by merely being less sure of a label that it misses. */
function squaredResiduals(outputs: readonly number[], truths: readonly number[]): number[] {
  const [x, y] = [outputs, truths].map((values) => {
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const slope = meanOf(x.map((own, i) => own * y[i])) / meanOf(x.map((own) => own * own)) || 0;
  return x.map((own, i) => (y[i] - Math.max(slope, 0) * own) ** 2);
}
