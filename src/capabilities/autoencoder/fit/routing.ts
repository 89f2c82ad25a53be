import { Kernel } from "../../../kernel/kernel.ts";
import type { FlatForest } from "../../../kernel/layout.ts";
import { EncoderKernel } from "../encoder-kernel.ts";

/** For each tree, the node at which it leaves each row. */
export type Routes = Int32Array[];

export async function routeRows(forest: FlatForest, rows: readonly Float64Array[]): Promise<Routes> {
  const kernel = new EncoderKernel(await Kernel.create(), forest);
  const routes = Array.from(forest.treeRoots, () => new Int32Array(rows.length));
  for (let row = 0; row < rows.length; row++) {
    kernel.row.view.set(rows[row]);
    const leaves = kernel.route();
    for (let tree = 0; tree < leaves.length; tree++) routes[tree][row] = leaves[tree];
  }
  return routes;
}

export function columnsOf(rows: readonly Float64Array[]): Float64Array[] {
  return Array.from(rows[0], (_, f) => new Float64Array(rows.length).map((_, row) => rows[row][f]));
}
