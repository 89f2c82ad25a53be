// A model that is fed the wrong columns still predicts, only badly. Ranks show it whatever the model's calibration,
// the balance of its classes or the scale of its output.
import { list, quote } from "../../core/errors.ts";
import { createRandom } from "../../core/random.ts";
import type { FlatModel } from "../../kernel/layout.ts";
import type { Rows } from "../../table/rows.ts";
import type { Label } from "../classes.ts";
import type { Warn } from "../slot.ts";
import { createScorer, evenSample } from "./sample.ts";

const FEWEST_ROWS = 30;
/** Chance orders half of all pairs rightly. For two classes this share is the area under the ROC curve. */
const POOR_CONCORDANCE = 0.6;
const PAIRS = 100_000;

interface Case {
  truth: number;
  outputs: number[];
}

/** Warns when the model's outputs say little about the label. */
export async function checkLabelFit(model: FlatModel, rows: Rows, label: Label, warn: Warn): Promise<void> {
  const cases = await predictSample(model, rows, label);
  if (cases.length === 0) {
    const wanted = label.classes ? `any of the classes ${list(label.classes)}` : "numbers";
    warn(`The label ${quote(label.name)} does not hold ${wanted}, so the model's fit was not checked.`);
  }
  const share = cases.length < FEWEST_ROWS ? 1 : concordance(cases, label.classes !== undefined);
  if (share >= POOR_CONCORDANCE) return;
  const reversed = label.classes && share < 1 - POOR_CONCORDANCE;
  const cause = reversed
    ? `The classes ${list(label.classes ?? [])} are probably in the wrong order: list them in features in the model's.`
    : "The columns are probably mismatched: check their order, their units and the codes of their categories.";
  warn(
    `The model fits the label ${quote(label.name)} badly: it ranks ${Math.round(100 * share)}% of pairs of rows ` +
      `rightly, where chance gives 50%. ${cause}`,
  );
}

/** The labelled rows among an even sample. */
async function predictSample(model: FlatModel, rows: Rows, label: Label): Promise<Case[]> {
  const score = await createScorer(model, rows);
  const labelled = evenSample(rows).filter((row) => !Number.isNaN(label.read(row)));
  return labelled.map((row) => ({ truth: label.read(row), outputs: score(row).outputs }));
}

/** Of random pairs of rows whose labels differ, the share that the model orders rightly. A tie counts half. */
function concordance(cases: readonly Case[], classified: boolean): number {
  const random = createRandom(0);
  const draw = (): Case => cases[Math.floor(random() * cases.length)];
  let [right, compared] = [0, 0];
  for (let pair = 0; pair < PAIRS; pair++) {
    const [a, b] = [draw(), draw()];
    if (a.truth === b.truth) continue;
    const lead = classified
      ? a.outputs[a.truth] - b.outputs[a.truth]
      : (a.outputs[0] - b.outputs[0]) * (a.truth - b.truth);
    right += (Math.sign(lead) + 1) / 2;
    compared++;
  }
  return compared > 0 ? right / compared : 1;
}
