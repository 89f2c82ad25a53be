// A table's rows as the tensors that networks learn from.

import { rowOf, tensor } from "../../../nn/tensors.ts";
import type { Tensor } from "../../../tensor/program.ts";
import { bandOf, Encoder } from "../encoder.ts";
import { DOSE_BANDS, OUTCOME, TREATMENT } from "../part.ts";
import { headMask } from "./network.ts";
import type { OutcomeTable } from "./table.ts";

export interface Examples {
  covariates: Tensor;
  /** The covariates, and any dose. */
  inputs: Tensor;
  /** Picks each row's arm from among the heads. */
  mask: Tensor;
  outcomes: Tensor;
  /** Each row's arm, or its band of doses. */
  groups: Float64Array;
  usualDoses: [low: number, high: number];
}

export function toExamples(table: OutcomeTable): Examples {
  const { features, entries } = table;
  const count = table.rows.used;
  const encoder = new Encoder(table);
  const covariates = tensor([count, encoder.width]);
  for (let row = 0; row < count; row++) encoder.writeCovariates(tableRow(table, row), rowOf(covariates, row));
  const outcomes = tensor([count, 1], (row) => encoder.standardise(OUTCOME, entries[OUTCOME][row]));

  const [treatment, treatments] = [features[TREATMENT], entries[TREATMENT]];
  if (treatment.type === "category") {
    const mask = headMask(treatments, treatment.categories.length);
    return { covariates, inputs: covariates, mask, outcomes, groups: treatments, usualDoses: [0, 0] };
  }
  const inputs = tensor([count, encoder.width + 1], (row, column) =>
    column < encoder.width
      ? covariates.data[row * encoder.width + column]
      : encoder.standardise(TREATMENT, treatments[row]),
  );
  const usualDoses = usualRange(treatments.toSorted());
  const groups = treatments.map((dose) => bandOf(dose, usualDoses));
  return { covariates, inputs, mask: headMask(groups, 1), outcomes, groups, usualDoses };
}

export function tableRow({ entries }: OutcomeTable, row: number): Float64Array {
  return new Float64Array(entries.map((column) => column[row]));
}

/** The range of the doses, without any that lie over a band's width beyond the middle 98%. */
function usualRange(sorted: Float64Array): [number, number] {
  const [last, trimmed] = [sorted.length - 1, Math.floor(sorted.length / 100)];
  const [low, high] = [sorted[trimmed], sorted[last - trimmed]];
  const margin = (high - low) / DOSE_BANDS || Infinity;
  return [Math.max(sorted[0], low - margin), Math.min(sorted[last], high + margin)];
}
