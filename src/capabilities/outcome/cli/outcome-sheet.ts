import type { Cell } from "../../../terminal/csv.ts";
import type { Sheet } from "../../../terminal/view.ts";
import type { OutcomeAnswer } from "../answer.ts";

export const outcomeSheet: Sheet<OutcomeAnswer> = {
  header: ["quantile", "treatment", "outcome", "low", "high", "warnings"],
  records,
};

/** A record for each treatment, with the warnings that bear on it. */
function records({ quantile, outcomes, warnings }: OutcomeAnswer): Cell[][] {
  const notes = (own?: string): string =>
    warnings
      .filter(({ field }) => field === own || field.startsWith("instance."))
      .map(({ message }) => message)
      .join(" ");
  if (outcomes.length === 0) return [[quantile, null, null, null, null, notes()]];
  return outcomes.map((one, i) => [
    quantile,
    one.treatment,
    one.value,
    ...one.interval,
    notes(`outcomes.${i}`),
  ]);
}
