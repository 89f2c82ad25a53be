// Fits a multilayer perceptron. Held-out rows choose how strongly its weights are shrunk, and when to stop.

import type { Bundle } from "../../../bundle/bundle.ts";
import { ElsewiseError } from "../../../core/errors.ts";
import { createFolds } from "../../../fit/folds.ts";
import { bundleOf, type Labelled, type LabelledOptions } from "../../../fit/labelled.ts";
import type { Materials } from "../../../fit/method.ts";
import { select, stepsOf } from "../../../fit/selection.ts";
import type { Schedule } from "../../../nn/schedule.ts";
import { Examples } from "./examples.ts";
import { declareMlp, modelOf, objectiveOf } from "./network.ts";

interface MlpOptions extends LabelledOptions {
  hidden?: number[];
  counterfactual?: boolean;
}

const MIN_ROWS = 20;
const MAX_INPUTS = 2000;
const WIDTH = 32;
/** From this many rows on, a table can teach a second layer, and needs to spare only a tenth of itself. */
const MANY_ROWS = 3000;
/** How wide the prior on the weights may be, as a multiple of their start. */
const PRIORS = [1, 3, 10];

export async function fitMlp(
  labelled: Labelled,
  options: MlpOptions,
  { session, packSteps }: Materials,
): Promise<Bundle> {
  const { labels, schema } = labelled;
  const isLarge = labels.length >= MANY_ROWS;
  const { hidden = isLarge ? [WIDTH, WIDTH] : [WIDTH], counterfactual = false } = options;
  const examples = new Examples(labelled, options.label, counterfactual);
  checkSize(labels.length, examples.inputCount);

  const [split] = createFolds(labels, isLarge ? 10 : 5, session.random);
  const networks = PRIORS.map((prior) => declareMlp(examples, schema.features.length, hidden, prior));
  // They differ only in their priors, which the trainer adds to the loss.
  const objective = objectiveOf(networks[0], examples);
  const schedule = scheduleFor(split.training.length);
  const selection = {
    candidates: networks.map(({ parameters }) => ({ objective, parameters, schedule })),
    folds: [split],
  };
  session.plan(stepsOf(selection));
  const { weightsByFold } = await select(selection, session);

  const [source, bindings] = modelOf(examples, schema.features, weightsByFold[0]);
  const bundle = await bundleOf(source, bindings, labelled, options, packSteps);
  if (bundle.model && counterfactual) bundle.model.counterfactual = true;
  return bundle;
}

function checkSize(rows: number, inputs: number): void {
  if (rows < MIN_ROWS) {
    const message = `A network needs at least ${MIN_ROWS} rows with a label, and the table has ${rows}. Give more rows.`;
    throw new ElsewiseError("invalid-table", "data", message);
  }
  if (inputs <= MAX_INPUTS) return;
  const message = `The network would have ${inputs} inputs, one for each number and each category, and the limit is ${MAX_INPUTS}. Remove columns from the table, or merge categories.`;
  throw new ElsewiseError("limit-exceeded", "data", message);
}

/** Steps grow as the square root of the rows, since the noise that more steps average away falls no faster. */
function scheduleFor(rows: number): Schedule {
  const steps = Math.round(Math.min(6000, 200 + 12 * Math.sqrt(rows)));
  return { steps, batchSize: Math.min(rows < MANY_ROWS ? 128 : 256, rows), rate: 0.02 };
}
