import { stepOf } from "../../table/feature.ts";
import type { Instance, RowCodec, Value } from "../../table/row-codec.ts";
import type { Change } from "../recourse/answer.ts";
import type { SearchContext } from "../recourse/search-context.ts";
import { instruction, sentence } from "../recourse/sentence.ts";
import { tidy } from "../recourse/tidy.ts";
import type { RowPlan } from "./answer.ts";
import type { Population, PopulationKernel } from "./kernel.ts";

/** Tidy values may move an output by this share of its size. */
const TIDYING_ERROR = 1e-6;

/** The rows as a request gave them: their values, and the same as the kernel holds them, end to end. */
export interface Given {
  values: readonly (readonly Value[])[];
  rows: Float64Array;
}

/** Writes short decimals for the features that have no step, in each row that they leave as good as it is. */
export function tidyRows(
  { codec: { features }, predictor }: SearchContext,
  kernel: PopulationKernel,
  { rows, outputs, costs }: Population,
  given: Given,
  { output, cutoff = -Infinity }: { output: number; cutoff?: number },
): void {
  const stepless = [...features.entries()].flatMap(([f, feature]) =>
    feature.type !== "category" && stepOf(feature) === 0 ? [f] : [],
  );
  if (stepless.length === 0) return;
  const { row } = predictor;
  costs.view.forEach((present, index) => {
    if (present === 0) return;
    const at = index * features.length;
    row.set(rows.view.subarray(at, at + features.length));
    for (const f of stepless)
      if (isChange(given.rows[at + f], row[f])) row[f] = tidy(given.rows[at + f], row[f]);
    const cost = kernel.price(index);
    predictor.kernel.predict();
    const value = predictor.kernel.outputs.view[output];
    const isAsGood =
      value >= cutoff && Math.abs(value - outputs.view[index]) <= TIDYING_ERROR * Math.abs(value);
    if (cost === Infinity || !isAsGood) return;
    rows.view.set(row, at);
    [outputs.view[index], costs.view[index]] = [value, cost];
  });
}

/** Every row in the user's terms, and a plan for each that has changed. Other values stay as they were spelt. */
export function readPlans(
  { codec }: SearchContext,
  after: Float64Array,
  given: Given,
): { rows: Instance[]; plans: RowPlan[] } {
  const { features } = codec;
  const plans: RowPlan[] = [];
  const rows = given.values.map((from, row) => {
    const at = row * features.length;
    const to = [...from];
    const changed = [...features.keys()].filter((f) => isChange(given.rows[at + f], after[at + f]));
    const changes = changed.map((f): Change => {
      to[f] = codec.decodeValue(f, after[at + f]);
      return { feature: features[f].name, from: from[f], to: to[f] };
    });
    const clauses = changes.map((change, i) => instruction(features[changed[i]], asListed(change, codec)));
    if (changes.length > 0) plans.push({ row, changes, sentence: sentence(clauses) });
    return codec.name(to);
  });
  return { rows, plans };
}

/** A change from a category as its list spells it, however the request did. */
export function asListed(change: Change, codec: RowCodec): Change {
  const f = codec.indexOf(change.feature, "rows");
  return { ...change, from: codec.decodeValue(f, codec.encodeValue(f, change.from, "rows")) ?? change.from };
}

function isChange(from: number, to: number): boolean {
  return to !== from && !Number.isNaN(to);
}
