// What both methods do: fit a regression, draw plausible refits of it in their own way, and bundle the two.

import type { Bundle } from "../../../bundle/bundle.ts";
import { ElsewiseError, quote } from "../../../core/errors.ts";
import { bundleOf, type Labelled, type LabelledOptions, readLabelled } from "../../../fit/labelled.ts";
import type { Materials } from "../../../fit/method.ts";
import { sourceOf } from "../../../fit/regression/model.ts";
import { Sample } from "../../../fit/regression/sample.ts";
import type { Session } from "../../../fit/session.ts";
import type { Warn } from "../../../pack/slot.ts";
import type { Posterior } from "../refits-part.ts";
import { refitsPart } from "../refits-part.ts";
import { fitRegression, type Regression } from "./newton.ts";
import { findSeparation, type Separation } from "./separation.ts";

export const REFITS = 1000;
/** With fewer rows than this for each weight, or in a class, the theory of large samples is a rough guide. */
const FEW_ROWS = 5;

export interface Refit {
  /** Its weights less the fit's own. */
  deviation: Float64Array;
  /** Its standard deviation of a value, over the fit's own. */
  noiseRatio: number;
}

export interface Drawn extends Pick<Posterior, "method" | "weight"> {
  refits: Refit[];
}

export interface Learnt {
  sample: Sample;
  fitted: Regression;
  separation: Separation;
}

type Draw = (learnt: Learnt, session: Session) => Promise<Drawn>;

/** `steps` is how many `draw` will count. */
export async function fitWithRefits(
  options: LabelledOptions,
  materials: Materials,
  steps: number,
  draw: Draw,
): Promise<Bundle> {
  const { onto, session, warn } = materials;
  if (onto?.model) {
    const message =
      "This method fits a regression of its own, whose intervals would say nothing of the model that the bundle has. Fit without onto.";
    throw new ElsewiseError("invalid-request", "onto", message);
  }
  const labelled = readLabelled(options, materials);
  const sample = new Sample(labelled, options.label);
  session.plan(steps);
  const pause = (): Promise<void> => session.advance(0);
  const fitted = await fitRegression(sample, pause);
  const learnt = { sample, fitted, separation: await findSeparation(labelled, sample, fitted, pause) };
  warnOfDoubts(labelled, learnt, warn);
  const posterior = posteriorOf(sample, fitted, await draw(learnt, session));
  const [source, bindings] = sourceOf(sample, labelled.schema.features, fitted.weights);
  return refitsPart.addTo(
    await bundleOf(source, bindings, labelled, options, materials.packSteps),
    posterior,
  );
}

/** In the label's own units. */
function posteriorOf(sample: Sample, { dispersion }: Regression, { refits, ...facts }: Drawn): Posterior {
  const { spread } = sample.standard;
  const deviations = new Float64Array(sample.weightCount * refits.length);
  for (const [b, { deviation }] of refits.entries())
    for (let i = 0; i < sample.weightCount; i++) deviations[i * refits.length + b] = spread * deviation[i];
  const noise = sample.classCount > 0 ? undefined : spread * Math.sqrt(dispersion);
  const noises = Float64Array.from(
    noise === undefined ? [] : refits.map(({ noiseRatio }) => noise * noiseRatio),
  );
  return {
    ...facts,
    ...sample.design,
    rows: sample.labels.length,
    refits: refits.length,
    noise,
    noises,
    deviations,
  };
}

function warnOfDoubts(
  { schema, labels }: Labelled,
  { fitted: { weights }, separation }: Learnt,
  warn: Warn,
): void {
  const { features, classes = [] } = schema;
  if (labels.length < FEW_ROWS * weights.length)
    warn(`There are only ${labels.length} rows for ${weights.length} weights, so the intervals are rough.`);
  for (const [k, name] of classes.entries()) {
    const count = labels.reduce((sum, label) => sum + Number(label === k), 0);
    if (count < FEW_ROWS)
      warn(`The class ${quote(name)} has only ${count} of the rows, so its intervals are rough.`);
  }
  if (separation.isComplete) {
    warn(
      "The classes are separable, so only the prior keeps the weights finite. Check that no column gives the label away.",
    );
  }
  for (const feature of features) {
    if (feature.type === "category" || !feature.special?.length) continue;
    warn(
      `A regression takes the codes of ${quote(feature.name)} as amounts. To take them as missing, empty their cells.`,
    );
  }
}
