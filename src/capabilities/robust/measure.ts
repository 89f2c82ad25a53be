import { Kernel } from "../../kernel/kernel.ts";
import type { FlatModel } from "../../kernel/layout.ts";
import { ModelKernel } from "../../kernel/model-kernel.ts";
import { readTerms } from "../../model/compile-network.ts";
import type { Training } from "../../pack/assemble.ts";
import type { Feature } from "../../table/feature.ts";
import type { Rows } from "../../table/rows.ts";
import { type FlatColumns, lastLayerWeights, sumCurvature } from "./kernel.ts";
import { type Curvature, hasLogitLayer, MAX_CURVED_WEIGHTS } from "./part.ts";

const ROWS_PER_REPORT = 4096;

/** The mean loss and its Hessian over all the rows that the model can score, if it is one that robust plans suit. */
export async function measureCurvature(
  model: FlatModel,
  features: readonly Feature[],
  rows: Rows,
  { source, bindings, labelOf }: Training,
  onProgress?: (done: number, total: number) => void,
): Promise<Curvature | undefined> {
  if (!source.network || !hasLogitLayer(model)) return undefined;
  const terms = source.network.layers.length === 1 ? source.network.terms : [];
  if (lastLayerWeights(model, terms.length) > MAX_CURVED_WEIGHTS) return undefined;
  const readings = readTerms(terms, model.forest, features, bindings);
  const columns: FlatColumns = {
    columnFeatures: Int32Array.from(readings, ({ feature }) => feature),
    columnConstants: Float64Array.from(readings, ({ constant }) => constant),
    columnEntries: Float64Array.from(
      readings.flatMap(({ byCell }) => byCell),
      (entry) => entry || 0,
    ),
  };
  const kernel = new ModelKernel(await Kernel.create(), model);
  const sum = sumCurvature(kernel, columns);
  const row = kernel.row.view;
  let [count, labelled, loss] = [0, 0, 0];
  for (let i = 0; i < rows.count; i++) {
    if (i % ROWS_PER_REPORT === 0) onProgress?.(i, rows.count);
    rows.read(i, row);
    if (model.network?.required.some((f) => Number.isNaN(row[f]))) continue;
    const label = labelOf?.(i) ?? Number.NaN;
    loss += sum.add(label);
    labelled += Number(label >= 0);
    count++;
  }
  onProgress?.(rows.count, rows.count);
  const hessian = sum.hessian.view.map((entry) => entry / count);
  if (!hessian.every(Number.isFinite) || !Number.isFinite(loss)) return undefined;
  return { rows: count, ...(labelled > 0 && { loss: loss / labelled }), ...columns, hessian };
}
