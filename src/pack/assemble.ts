import type { Bundle, Schema } from "../bundle/bundle.ts";
import { measureCurvature, type Training } from "../capabilities/robust/measure.ts";
import { type FlatModel, hasRegions, isStepwise } from "../kernel/layout.ts";
import type { Rows } from "../table/rows.ts";
import { countCovers } from "./covers.ts";
import { type Disclosure, keepRows } from "./kept-rows.ts";
import { findLiveRegions } from "./live-regions.ts";

export interface AssembleOptions extends Disclosure {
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
  return {
    ...schema,
    model: isStepwise(model) && !model.covers ? { ...model, covers: await countCovers(model, rows) } : model,
    regions: hasRegions(model) ? await findLiveRegions(model, features, rows, options) : undefined,
    curvature: await measureCurvature(model, features, rows, training, options.onProgress),
    // Few real rows are robust plans, so a model that can be asked for those keeps all that it can.
    rows: keepRows(rows, features.length, model.network !== undefined || options.realPlans === true, options),
  };
}
