import { Kernel } from "../kernel/kernel.ts";
import { type FlatModel, treesOf } from "../kernel/layout.ts";
import { ModelKernel } from "../kernel/model-kernel.ts";
import type { Rows } from "../table/rows.ts";

/** How many of a table's rows reach each leaf, for trees whose file does not say. */
export async function countCovers(model: FlatModel, rows: Rows): Promise<Float64Array> {
  const kernel = await Kernel.create();
  const predictor = new ModelKernel(kernel, model);
  const { leafValues, leafWidth } = treesOf(model);
  const covers = kernel.allocate("f64", leafValues.length / leafWidth);
  for (let row = 0; row < rows.count; row++) {
    rows.read(row, predictor.row.view);
    predictor.predict();
    kernel.call.coverLatest(predictor.ptr, covers.ptr);
  }
  return covers.view.slice();
}
