import { Kernel } from "../../kernel/kernel.ts";
import type { FlatModel } from "../../kernel/layout.ts";
import { ModelKernel } from "../../kernel/model-kernel.ts";
import type { Rows } from "../../table/rows.ts";

const MOST_ROWS = 10_000;

/** What a model makes of one row. */
export interface Scored {
  row: number;
  top: number;
  outputs: number[];
  scores: number[];
}

/** The places of some rows, evenly spread over a table. */
export function evenSample({ count }: Rows): number[] {
  const stride = Math.ceil(count / MOST_ROWS);
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => i * stride);
}

export async function createScorer(model: FlatModel, rows: Rows): Promise<(row: number) => Scored> {
  const kernel = new ModelKernel(await Kernel.create(), model);
  return (row) => {
    rows.read(row, kernel.row.view);
    return { row, top: kernel.predict(), outputs: kernel.outputs.toArray(), scores: kernel.scores.toArray() };
  };
}

/** These rows, in `RowCodec`'s encoding. */
export function entriesOf(rows: Rows, places: readonly number[], width: number): Float64Array[] {
  return places.map((row) => {
    const entries = new Float64Array(width);
    rows.read(row, entries);
    return entries;
  });
}
