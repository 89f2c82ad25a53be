import type { Bundle } from "../bundle/bundle.ts";
import type { Schema } from "../bundle/schema.ts";
import { type FlatModel, hasRegions, isStepwise } from "../kernel/layout.ts";
import type { Binding, SourceModel } from "../model/source.ts";
import type { Rows } from "../table/rows.ts";
import { countCovers } from "./covers.ts";
import { type Disclosure, keepRows } from "./kept-rows.ts";
import { findLiveRegions } from "./live-regions.ts";

/** What a compiled model no longer tells: the columns that it was trained on, and each row's class or NaN. */
export interface Training {
  source: SourceModel;
  bindings: readonly Binding[];
  labelOf?: (row: number) => number;
}

/** Gives the bundle with whatever a capability learns from the table of its model. */
export type PackStep = (
  bundle: Bundle,
  rows: Rows,
  training: Training,
  onProgress?: AssembleOptions["onProgress"],
) => Promise<Bundle>;

export interface AssembleOptions extends Disclosure {
  steps: readonly PackStep[];
  maxRegions?: number;
  onWarning?: (message: string) => void;
  onProgress?: (done: number, total: number) => void;
}

/** A compiled model with all that its table adds to it, whether the model was read from a file or fitted. */
export async function assemble(
  schema: Schema,
  model: FlatModel,
  rows: Rows | undefined,
  training: Training,
  options: AssembleOptions,
): Promise<Bundle> {
  if (!rows) return { ...schema, model };
  const { features } = schema;
  let bundle: Bundle = {
    ...schema,
    model: isStepwise(model) && !model.covers ? { ...model, covers: await countCovers(model, rows) } : model,
    regions: hasRegions(model) ? await findLiveRegions(model, features, rows, options) : undefined,
    // Few real rows are robust plans, so a model that can be asked for those keeps all that it can.
    rows: keepRows(rows, features.length, model.network !== undefined || options.realPlans === true, options),
  };
  for (const step of options.steps) bundle = await step(bundle, rows, training, options.onProgress);
  return bundle;
}
