import { normalCdf } from "../../../core/normal.ts";
import { createFolds } from "../../../fit/folds.ts";
import { select, stepsOf } from "../../../fit/selection.ts";
import type { Session } from "../../../fit/session.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import type { Split } from "../../../nn/batches.ts";
import type { Warn } from "../../../pack/slot.ts";
import { Counterfactuals } from "../counterfactuals.ts";
import { REFITS } from "../kernel.ts";
import { type Estimator, endsOf, type OutcomeFit, propensityShape, refitShapes } from "../part.ts";
import { outcomeSelection, propensitySelection } from "./candidates.ts";
import { tableRow, toExamples } from "./examples.ts";
import { learnMisfit } from "./learn-misfit.ts";
import { exportPerceptron } from "./network.ts";
import type { OutcomeTable } from "./table.ts";

const REPORTED_QUANTILES = [0.05, 0.25, 0.5, 0.75, 0.95];
/** A share is off if it misses its quantile by this much more than three standard errors. */
const TOLERANCE = 0.03;

export async function fitQuantile(
  table: OutcomeTable,
  estimator: Estimator,
  session: Session,
  warn: Warn,
): Promise<OutcomeFit> {
  const examples = toExamples(table);
  const folds = createFolds(examples.groups, REFITS, session.random);
  const selections = [
    outcomeSelection(table, examples, folds, estimator, session.random),
    propensitySelection(table, examples, folds[0]),
  ];
  for (const selection of selections) session.plan(stepsOf(selection));
  const outcome = await select(selections[0], session);
  const propensity = await select(selections[1], session);

  const [size, propensitySize] = [outcome.chosen.size, propensity.chosen.size];
  const shapes = refitShapes(table, estimator, size);
  const weights = outcome.weightsByFold.flatMap((learnt) =>
    shapes.flatMap((shape, i) => exportPerceptron(shape, learnt.slice((i * learnt.length) / shapes.length))),
  );
  const fit: OutcomeFit = {
    ...table,
    estimator,
    size,
    weights: Float64Array.from(weights),
    propensitySize,
    propensityWeights: Float64Array.from(
      exportPerceptron(propensityShape(table, propensitySize), propensity.weightsByFold[0]),
    ),
    usualDoses: examples.usualDoses,
    calibration: [],
  };
  const scores = await heldOutScores(fit, table, folds);
  return {
    ...fit,
    calibration: calibrate(scores.map(normalCdf), warn),
    misfit: await learnMisfit(examples, scores, endsOf(table).heads, session.random),
  };
}

/** Each row's normal score by the refit that did not learn from it, as the kernel will give it. */
async function heldOutScores(
  fit: OutcomeFit,
  table: OutcomeTable,
  folds: readonly Split[],
): Promise<Float64Array> {
  const counterfactuals = new Counterfactuals(fit, await Kernel.create());
  const scores = new Float64Array(table.rows.used);
  for (const [refit, { validation }] of folds.entries())
    for (const row of validation) scores[row] = counterfactuals.scores(tableRow(table, row))[refit];
  return scores;
}

function calibrate(ranks: Float64Array, warn: Warn): OutcomeFit["calibration"] {
  const calibration = REPORTED_QUANTILES.map((quantile) => ({
    quantile,
    share: ranks.filter((rank) => rank < quantile).length / ranks.length,
  }));
  const off = calibration.find(
    ({ quantile, share }) =>
      Math.abs(share - quantile) > TOLERANCE + 3 * Math.sqrt((quantile * (1 - quantile)) / ranks.length),
  );
  if (off) {
    warn(
      `The ranks are poorly calibrated: ${Math.round(100 * off.share)}% of held-out rows rank under ${off.quantile}. Take the answers as rough.`,
    );
  }
  return calibration;
}
