// The models that a quantile fit chooses among: for the outcome, and for who gets which treatment.
import { nn } from "@jax-js/jax";
import type { Split } from "../../../fit/folds.ts";
import type { Candidate, Selection } from "../../../fit/selection.ts";
import type { Session } from "../../../fit/session.ts";
import { matrix } from "../../../nn/matrix.ts";
import { applyNetwork, headMask, networkParameters } from "../../../nn/network.ts";
import type { Loss, Schedule } from "../../../nn/trainer.ts";
import { type Estimator, propensityShape, refitShapes } from "../part.ts";
import type { Size } from "../perceptron.ts";
import { biLevel } from "./bi-level.ts";
import type { Examples } from "./examples.ts";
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
  session: Session,
): SizedSelection {
  const { objective, parameters } = ESTIMATORS[name];
  const { used } = table.rows;
  // A dose's straight-line effect is what is wanted, so like an arm's it is not shrunk.
  const doseInputs = examples.inputs === examples.covariates ? [] : [examples.covariates.columns];
  const candidates = suiting(OUTCOME_MODELS, used).map(({ size, prior }) => ({
    size,
    parameters: parameters(refitShapes(table, name, size)[0], prior, doseInputs),
    schedule: scheduleFor(size, used),
  }));
  return { objective: objective(examples, session), candidates, folds };
}

/** A classifier of arms or of bands of doses. It only sets off warnings, so one short fit will do. */
export function propensitySelection(
  table: OutcomeTable,
  { covariates, groups }: Examples,
  fold: Split,
): SizedSelection {
  const { used } = table.rows;
  const chosen = matrix(used, propensityShape(table, LINEAR).outputs, (row, group) =>
    Number(groups[row] === group),
  );
  const loss: Loss = (weights, [inputs, mask, truth]) =>
    nn
      .logSoftmax(applyNetwork(weights, inputs, mask), 1)
      .mul(truth)
      .sum(1)
      .mean()
      .neg();
  const candidates = suiting(PROPENSITY_MODELS, used).map(({ size, prior }) => ({
    size,
    parameters: networkParameters(propensityShape(table, size), () => ({
      weights: prior,
      ownBias: Infinity,
    })),
    schedule: { ...scheduleFor(LINEAR, used), rate: 0.1 },
  }));
  return {
    objective: { data: [covariates, headMask(groups, 1), chosen], loss, score: loss },
    candidates,
    folds: [fold],
  };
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
