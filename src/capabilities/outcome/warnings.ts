// Where an answer rests on few rows or none, and so on the model's form more than on the data.

import { quote } from "../../core/errors.ts";
import { isAbsent } from "../../table/feature.ts";
import type { OutcomeWarning } from "./answer.ts";
import { bandOf } from "./encoder.ts";
import { FIRST_COVARIATE, OUTCOME, type OutcomeFit, TREATMENT } from "./part.ts";

/** A treatment is rare if it has less than this part of an even share: under 5% for one of two arms. */
const RARE = 0.1;
const TAIL = 0.01;

/** `treatments` are those of the answer's outcomes, and `logits` the propensity network's for this row. */
export function findWarnings(
  fit: OutcomeFit,
  row: Float64Array,
  quantile: number,
  treatments: readonly number[],
  logits: Float64Array,
): OutcomeWarning[] {
  const { features } = fit;
  const warnings: OutcomeWarning[] = [];
  if (quantile < TAIL || quantile > 1 - TAIL) {
    const { name } = features[OUTCOME];
    const message = `${quote(name)} is among the ${quantile < TAIL ? "lowest" : "highest"} ${100 * TAIL}% for such a person, where few rows show what a treatment does.`;
    warnings.push({ code: "extreme-rank", field: `instance.${name}`, message });
  }
  for (let f = FIRST_COVARIATE; f < features.length; f++) {
    const message = oddity(fit, f, row[f]);
    if (message) warnings.push({ code: "unusual-covariate", field: `instance.${features[f].name}`, message });
  }

  const treatment = features[TREATMENT];
  const isRare = rarityTest(fit, logits);
  const warnOfRarity = (entry: number, field: string, consequence: string): void => {
    const value = treatment.type === "category" ? treatment.categories[entry] : entry;
    const message = `${quote(treatment.name)} is rarely ${quote(value)} for such a person, so ${consequence}.`;
    warnings.push({ code: "rare-treatment", field, message });
  };
  if (isRare(row[TREATMENT]))
    warnOfRarity(row[TREATMENT], `instance.${treatment.name}`, "their rank is doubtful");
  treatments.forEach((entry, i) => {
    if (entry !== row[TREATMENT] && isRare(entry))
      warnOfRarity(entry, `outcomes.${i}`, "that outcome is extrapolated");
  });
  return warnings;
}

function oddity({ features, flagged }: OutcomeFit, f: number, entry: number): string | undefined {
  const feature = features[f];
  if (isAbsent(feature, entry)) {
    return flagged[f] ? undefined : `${quote(feature.name)} is missing, as it was in no row that was fitted.`;
  }
  if (feature.type === "category") return undefined;
  const { name, min = -Infinity, max = Infinity } = feature;
  return entry < min || entry > max
    ? `${quote(name)} is ${entry}, outside its range of ${min} to ${max}.`
    : undefined;
}

function rarityTest({ features, usualDoses }: OutcomeFit, logits: Float64Array): (entry: number) => boolean {
  let [top, total] = [-Infinity, 0];
  for (let i = 0; i < logits.length; i++) top = Math.max(top, logits[i]);
  for (let i = 0; i < logits.length; i++) total += Math.exp(logits[i] - top);
  const floor = top + Math.log((RARE * total) / logits.length);
  if (features[TREATMENT].type === "category") return (arm) => logits[arm] < floor;
  return (dose) => dose < usualDoses[0] || dose > usualDoses[1] || logits[bandOf(dose, usualDoses)] < floor;
}
