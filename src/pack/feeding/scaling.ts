// A tree's thresholds lie among the values that it was trained on. Where they do not, a step changed the column.

import { list } from "../../core/errors.ts";
import { startsOf } from "../../kernel/layout.ts";
import type { Warn } from "../slot.ts";
import type { FedModel } from "./fed-model.ts";
import { entriesOf, evenSample } from "./sample.ts";

/** The share of a feature's thresholds that may lie outside a sample's range by chance. */
const STRAY_SHARE = 1 / 3;
const FEWEST_CUTS = 3;

export function rescaledFeatures({ model: { forest }, features, rows }: FedModel): string[] {
  const sample = rows ? entriesOf(rows, evenSample(rows), features.length) : [];
  const starts = startsOf([...forest.cutCounts]);
  return features.flatMap(({ name, type }, f) => {
    const cuts = forest.cuts.subarray(starts[f], starts[f + 1]);
    const amounts = sample.map((entries) => entries[f]).filter((entry) => !Number.isNaN(entry));
    if (type === "category" || cuts.length < FEWEST_CUTS || amounts.length === 0) return [];
    const [least, most] = [Math.min(...amounts), Math.max(...amounts)];
    return cuts.filter((cut) => cut < least || cut > most).length > STRAY_SHARE * cuts.length ? name : [];
  });
}

/** A ColumnTransformer's names show which step a column passed through, but not what the step did. */
export function warnOfSteps(fed: FedModel, warn: Warn): void {
  const stepped = fed.features
    .filter(({ type }, f) => type !== "category" && fed.steps[f] !== undefined)
    .map(({ name }) => name);
  if (stepped.length === 0) return;
  const rescaled = rescaledFeatures(fed).filter((name) => stepped.includes(name));
  warn(
    rescaled.length > 0
      ? `The model's thresholds for ${list(rescaled)} lie outside the table's values, so its pipeline probably scaled them, and this bundle is wrong. Give the whole pipeline. --predictions settles it.`
      : `The model took ${list(stepped)} through a step of a pipeline, which is not in its file. They were taken to pass unchanged. If it scaled or filled them, this bundle is wrong. --predictions settles it.`,
  );
}
