import { LARGEST_AMOUNT, Rule } from "../../../assembly/core/abi.ts";
import { ElsewiseError, quote } from "../../core/errors.ts";
import { type FlatModel, startsOf } from "../../kernel/layout.ts";
import type { Feature } from "../../table/feature.ts";
import { isInfinite } from "../../table/infinity.ts";
import type { Value } from "../../table/row-codec.ts";
import type { SearchContext } from "../recourse/search-context.ts";
import type { FlatInputSpace, PopulationKernel } from "./kernel.ts";
import type { PopulationRequest } from "./request.ts";

/** A number without a scale is fixed, or the bundle would not serve recourse. */
export function toInputSpace(features: readonly Feature[]): FlatInputSpace {
  const columnStarts = [0];
  for (const [f, feature] of features.entries()) {
    columnStarts.push(
      columnStarts[f] + (feature.type === "category" ? Math.max(1, feature.categories.length) : 1),
    );
  }
  return { columnStarts, scales: features.map(scaleOf) };
}

/** Checks and scores each row, and hands it to the kernel under its rules. Gives the values in the features' order. */
export function addRows(
  { codec, predictor, kernel: problem, ruleWriter }: SearchContext,
  kernel: PopulationKernel,
  { rows, constraints }: PopulationRequest,
  output: number,
): (readonly Value[])[] {
  const measured = standInFinder(predictor.kernel.model, codec.features);
  return rows.map((row, index) => {
    const field = `rows.${index}`;
    const values = codec.order(row, field);
    const instance = problem.instance.view;
    codec.encode(values, instance, field);
    const vast = codec.features.find(
      (feature, f) => Math.abs(measured(instance[f], f)) > LARGEST_AMOUNT * scaleOf(feature),
    );
    if (vast)
      throw tooLarge(`${field}.${vast.name}`, `${quote(vast.name)} of ${field} is too large to measure.`);
    predictor.row.set(instance);
    predictor.kernel.predict();
    const value = predictor.kernel.outputs.view[output];
    if (!(Math.abs(value) <= LARGEST_AMOUNT))
      throw tooLarge(field, `The model's output overflows for ${field}.`);
    ruleWriter.write(constraints);
    for (let f = 0; f < instance.length; f++) {
      if (!isInfinite(instance[f])) continue;
      instance[f] = measured(instance[f], f);
      problem.rules.view[f * Rule.Size + Rule.Max] = -Infinity;
    }
    kernel.addRow(index, value);
    return values;
  });
}

/** No distance can be taken from infinity, so it stands just beyond the feature's range and every threshold. */
function standInFinder(
  { forest }: FlatModel,
  features: readonly Feature[],
): (entry: number, f: number) => number {
  const starts = startsOf([...forest.cutCounts]);
  return (entry, f) => {
    const feature = features[f];
    if (feature.type === "category" || !isInfinite(entry)) return entry;
    const cuts = forest.cuts.subarray(starts[f], starts[f + 1]);
    return entry > 0
      ? Math.max(feature.max ?? 0, cuts.at(-1) ?? 0) + scaleOf(feature)
      : Math.min(feature.min ?? 0, cuts.at(0) ?? 0) - scaleOf(feature);
  };
}

function scaleOf(feature: Feature): number {
  return feature.type === "category" ? 1 : (feature.scale ?? 1);
}

function tooLarge(field: string, cause: string): ElsewiseError {
  return new ElsewiseError("invalid-request", field, `${cause} Check the row's units.`);
}
