// One head of softmax(Q Kᵀ / √d) V (Vaswani et al. 2017, eq 1). Scores are held for one block of queries at a time,
// so memory grows with the length of a sequence and not with its square.
import { Vec } from "../core/memory";
import { BLOCK_ROWS } from "./abi";
import { fillRow } from "./lanes";
import { softmaxRow } from "./normalize";
import { multiply } from "./product";

/**
 * `out` and `queries` point at this head's first column, in rows that hold all the heads. `keys` is Kᵀ and `values` is
 * V, both packed. The mask moves on by its stride for a query and by its step, which is 1 or 0, for a key.
 */
export function attend(
  queryCount: i32,
  keyCount: i32,
  heads: i32,
  keyWidth: i32,
  valueWidth: i32,
  causal: bool,
  out: Vec<f32>,
  queries: Vec<f32>,
  keys: Vec<f32>,
  values: Vec<f32>,
  mask: Vec<f32> | null,
  maskStride: i32,
  maskStep: i32,
  scores: Vec<f32>,
  tile: Vec<f32>,
): void {
  const scale = f32(1) / Mathf.sqrt(f32(keyWidth));
  const queryStride = heads * keyWidth;
  const outStride = heads * valueWidth;
  for (let first = 0; first < queryCount; first += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, queryCount - first);
    const scored = causal ? min(first + rows, keyCount) : keyCount;
    multiply(
      rows,
      keyWidth,
      scored,
      scores,
      keyCount,
      queries.from(first * queryStride),
      queryStride,
      keys,
      null,
      tile,
    );
    for (let query = first; query < first + rows; query++) {
      const row = scores.from((query - first) * keyCount);
      const seen = causal ? min(query + 1, keyCount) : keyCount;
      softmaxRow(row, row, seen, scale, mask ? mask.from(query * maskStride) : null, maskStep);
      fillRow(row.from(seen), keyCount - seen, 0);
    }
    multiply(
      rows,
      keyCount,
      valueWidth,
      out.from(first * outStride),
      outStride,
      scores,
      keyCount,
      values,
      null,
      tile,
    );
  }
}
