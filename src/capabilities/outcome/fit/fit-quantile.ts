import { normalCdf } from "../../../core/normal.ts";
import { createFolds, type Split } from "../../../fit/batches.ts";
import type { Session } from "../../../fit/session.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import { exportNetwork } from "../../../nn/network.ts";
import { select, stepsOf } from "../../../nn/selection.ts";
import type { Warn } from "../../../pack/slot.ts";
import { Counterfactuals } from "../counterfactuals.ts";
import { REFITS } from "../kernel.ts";
import { type Estimator, type OutcomeFit, propensityShape, refitShapes } from "../part.ts";
import { outcomeContest, propensityContest } from "./contests.ts";
import { studyRow, toExamples } from "./examples.ts";
import type { Study } from "./study.ts";

const REPORTED_QUANTILES = [0.05, 0.25, 0.5, 0.75, 0.95];
/** A share is off if it misses its quantile by this much more than three standard errors. */
const TOLERANCE = 0.03;

export async function fitQuantile(
  study: Study,
  estimator: Estimator,
  session: Session,
  warn: Warn,
): Promise<OutcomeFit> {
  const examples = toExamples(study);
  const folds = createFolds(examples.groups, REFITS, session.random);
  const contests = [
    outcomeContest(study, examples, folds, estimator, session),
    propensityContest(study, examples, folds[0]),
  ];
  for (const contest of contests) session.plan(stepsOf(contest));
  const outcome = await select(contests[0], session);
  const propensity = await select(contests[1], session);

  const [size, propensitySize] = [outcome.winner.size, propensity.winner.size];
  const shapes = refitShapes(study, estimator, size);
  const weights = outcome.refits.flatMap((learnt) =>
    shapes.flatMap((shape, i) => exportNetwork(shape, learnt.slice((i * learnt.length) / shapes.length))),
  );
  const fit: OutcomeFit = {
    ...study,
    estimator,
    size,
    weights: Float64Array.from(weights),
    propensitySize,
    propensityWeights: Float64Array.from(
      exportNetwork(propensityShape(study, propensitySize), propensity.refits[0]),
    ),
    usualDoses: examples.usualDoses,
    calibration: [],
  };
  return { ...fit, calibration: calibrate(await heldOutRanks(fit, study, folds), warn) };
}

/** Each row's rank by the refit that did not learn from it, as the kernel will give it. */
async function heldOutRanks(fit: OutcomeFit, study: Study, folds: readonly Split[]): Promise<number[]> {
  const counterfactuals = new Counterfactuals(fit, await Kernel.create());
  return folds.flatMap(({ validation }, refit) =>
    validation.map((row) => normalCdf(counterfactuals.scores(studyRow(study, row))[refit])),
  );
}

function calibrate(ranks: readonly number[], warn: Warn): OutcomeFit["calibration"] {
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
