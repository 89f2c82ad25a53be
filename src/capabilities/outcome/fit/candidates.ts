// The models that a quantile fit chooses among: for the outcome, and for who gets which treatment.

import type { Random } from "../../../core/random.ts";
import type { Candidate, Selection } from "../../../fit/selection.ts";
import type { Split } from "../../../nn/batches.ts";
import { crossEntropy } from "../../../nn/losses.ts";
import type { Schedule } from "../../../nn/schedule.ts";
import { tensor } from "../../../nn/tensors.ts";
import type { Loss } from "../../../nn/trainer.ts";
import { type Estimator, propensityShape, refitShapes } from "../part.ts";
import type { Size } from "../perceptron.ts";
import { biLevel } from "./bi-level.ts";
import type { Examples } from "./examples.ts";
import { declarePerceptron, headMask } from "./network.ts";
import { nonCrossing } from "./non-crossing.ts";
import type { OutcomeTable } from "./table.ts";

export type SizedSelection = Selection<Candidate & { size: Size }>;

const ESTIMATORS = { "non-crossing": nonCrossing, "bi-level": biLevel };

const LINEAR = { depth: 0, width: 0 };

/** Each model is tried on tables of so many rows. With many, a prior hardly matters; with few, a large size loses. */
const OUTCOME_MODELS = [
  { size: LINEAR, prior: 0.1, rows: [0, 3000] },
  { size: LINEAR, prior: 0.5, rows: [0, Infinity] },
  { size: { depth: 1, width: 16 }, prior: 0.15, rows: [200, 3000] },
  { size: { depth: 2, width: 16 }, prior: 0.5, rows: [200, Infinity] },
  { size: { depth: 2, width: 32 }, prior: 0.5, rows: [3000, Infinity] },
  { size: { depth: 2, width: 64 }, prior: 0.5, rows: [50_000, Infinity] },
];

const PROPENSITY_MODELS = [
  { size: LINEAR, prior: 1, rows: [0, Infinity] },
  { size: { depth: 1, width: 16 }, prior: 1, rows: [500, Infinity] },
];

export function outcomeSelection(
  table: OutcomeTable,
  examples: Examples,
  folds: Split[],
  name: Estimator,
  random: Random,
): SizedSelection {
  const estimator = ESTIMATORS[name];
  const data = estimator.data(examples, random);
  const { used } = table.rows;
  // A dose's straight-line effect is what is wanted, so like an arm's it is not shrunk.
  const doseInputs = examples.inputs === examples.covariates ? [] : [examples.covariates.shape[1]];
  const candidates = suiting(OUTCOME_MODELS, used).map(({ size, prior }) => {
    const { parameters, loss, score } = estimator.model(refitShapes(table, name, size)[0], prior, doseInputs);
    return { size, objective: { data, loss, score }, parameters, schedule: scheduleFor(size, used) };
  });
  return { candidates, folds };
}

/** A classifier of arms or of bands of doses. It only sets off warnings, so one short fit will do. */
export function propensitySelection(
  table: OutcomeTable,
  { covariates, groups }: Examples,
  fold: Split,
): SizedSelection {
  const { used } = table.rows;
  const chosen = tensor([used, propensityShape(table, LINEAR).outputs], (row, group) =>
    Number(groups[row] === group),
  );
  const data = [covariates, headMask(groups, 1), chosen];
  const schedule = { ...scheduleFor(LINEAR, used), rate: 0.1 };
  const candidates = suiting(PROPENSITY_MODELS, used).map(({ size, prior }) => {
    const network = declarePerceptron(propensityShape(table, size), () => ({
      weights: prior,
      ownBias: Infinity,
    }));
    const loss: Loss = (weights, [inputs, mask, truths]) =>
      crossEntropy(network.apply(weights, { inputs, mask }).outputs, truths);
    return { size, objective: { data, loss, score: loss }, parameters: network.parameters, schedule };
  });
  return { candidates, folds: [fold] };
}

function suiting<Model extends { rows: number[] }>(models: readonly Model[], count: number): Model[] {
  return models.filter(({ rows: [least, limit] }) => count >= least && count < limit);
}

/** Steps grow as the square root of the rows, since the noise that more steps average away falls no faster. */
function scheduleFor({ depth }: Size, rows: number): Schedule {
  const batchSize = Math.min(rows < 3000 ? 256 : 512, Math.floor(0.8 * rows));
  const steps = Math.round(Math.min(4000, 100 + (depth === 0 ? 3 : 7) * Math.sqrt(rows)));
  return { steps, batchSize, rate: depth === 0 ? 0.05 : 0.02 };
}
