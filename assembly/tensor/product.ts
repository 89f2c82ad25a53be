// The matrix product, out = bias + left × right, blocked and packed after Goto and van de Geijn (2008).
//
// The right side is packed into panels of 8 columns, and the left into tiles of 4 rows, so that the inner loop reads
// both in order and keeps its 32 sums in 8 registers. With V8 on x64 a larger tile spills. Every entry adds its terms
// in the order of depth, whichever loop computes it, so a row's result does not depend on the rest of the batch.
import { Vec } from "../core/memory";
import { LANES, PANEL, TILE_ROWS } from "./abi";
import { Lanes } from "./lanes";

/** So many floats of the right side, 256 kB, stay in the second cache while every tile passes over them. */
const CACHED_FLOATS = 1 << 16;

/** Packs a matrix that moves on by `stride` for a row and by `step` for a column. The last panel is filled with 0. */
export function pack(
  panels: Vec<f32>,
  matrix: Vec<f32>,
  depth: i32,
  columns: i32,
  stride: i32,
  step: i32,
): void {
  for (let first = 0; first < columns; first += PANEL) {
    const width = min(columns - first, PANEL);
    for (let k = 0; k < depth; k++) {
      const row = matrix.from(k * stride + first * step);
      if (step === 1) {
        v128.store(panels.ptr, Lanes.fillBeyond(Lanes.at(row, 0), 0, width, f32x4.splat(0)));
        v128.store(panels.ptr, Lanes.fillBeyond(Lanes.at(row, LANES), LANES, width, f32x4.splat(0)), 16);
      } else for (let i = 0; i < PANEL; i++) panels[i] = i < width ? row[i * step] : 0;
      panels = panels.from(PANEL);
    }
  }
}

/** `tile` is room for TILE_ROWS × `depth` floats, with the depth rounded up to whole vectors. */
export function multiply(
  rows: i32,
  depth: i32,
  columns: i32,
  out: Vec<f32>,
  outStride: i32,
  left: Vec<f32>,
  leftStride: i32,
  panels: Vec<f32>,
  bias: Vec<f32> | null,
  tile: Vec<f32>,
): void {
  const blockColumns = max(CACHED_FLOATS / PANEL / max(depth, 1), 4) * PANEL;
  for (let first = 0; first < columns; first += blockColumns) {
    const end = min(first + blockColumns, columns);
    let row = 0;
    for (; row + TILE_ROWS <= rows; row += TILE_ROWS) {
      interleave(tile, left.from(row * leftStride), leftStride, depth);
      multiplyTile(out.from(row * outStride), outStride, tile, panels, bias, depth, first, end);
    }
    for (; row < rows; row++)
      multiplyRow(out.from(row * outStride), left.from(row * leftStride), panels, bias, depth, first, end);
  }
}

/** Transposes four rows, so that their entries at one depth lie together. */
function interleave(tile: Vec<f32>, rows: Vec<f32>, stride: i32, depth: i32): void {
  for (let k = 0; k < depth; k += LANES) {
    const a = Lanes.at(rows, k);
    const b = Lanes.at(rows, k + stride);
    const c = Lanes.at(rows, k + 2 * stride);
    const d = Lanes.at(rows, k + 3 * stride);
    const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
    const ptr = tile.from(k * TILE_ROWS).ptr;
    v128.store(ptr, f64x2.shuffle(abLow, cdLow, 0, 2));
    v128.store(ptr, f64x2.shuffle(abLow, cdLow, 1, 3), 16);
    v128.store(ptr, f64x2.shuffle(abHigh, cdHigh, 0, 2), 32);
    v128.store(ptr, f64x2.shuffle(abHigh, cdHigh, 1, 3), 48);
  }
}

/** Four rows, in the columns from `first` to `end`. */
function multiplyTile(
  out: Vec<f32>,
  stride: i32,
  tile: Vec<f32>,
  panels: Vec<f32>,
  bias: Vec<f32> | null,
  depth: i32,
  first: i32,
  end: i32,
): void {
  const tileEnd = tile.from(depth * TILE_ROWS).ptr;
  let right = panels.from(first * depth);
  for (let column = first; column < end; column += PANEL) {
    let low0 = biasAt(bias, column);
    let high0 = biasAt(bias, column + LANES);
    let low1 = low0;
    let high1 = high0;
    let low2 = low0;
    let high2 = high0;
    let low3 = low0;
    let high3 = high0;
    for (let left = tile; left.ptr < tileEnd; left = left.from(TILE_ROWS)) {
      const low = v128.load(right.ptr);
      const high = v128.load(right.ptr, 16);
      let entry = v128.load32_splat(left.ptr);
      low0 = addProduct(low0, entry, low);
      high0 = addProduct(high0, entry, high);
      entry = v128.load32_splat(left.ptr, 4);
      low1 = addProduct(low1, entry, low);
      high1 = addProduct(high1, entry, high);
      entry = v128.load32_splat(left.ptr, 8);
      low2 = addProduct(low2, entry, low);
      high2 = addProduct(high2, entry, high);
      entry = v128.load32_splat(left.ptr, 12);
      low3 = addProduct(low3, entry, low);
      high3 = addProduct(high3, entry, high);
      right = right.from(PANEL);
    }
    Lanes.storePair(out, column, end, low0, high0);
    Lanes.storePair(out.from(stride), column, end, low1, high1);
    Lanes.storePair(out.from(2 * stride), column, end, low2, high2);
    Lanes.storePair(out.from(3 * stride), column, end, low3, high3);
  }
}

/** One row. It takes two panels at once, since with one each addition would wait for the last. */
function multiplyRow(
  out: Vec<f32>,
  left: Vec<f32>,
  panels: Vec<f32>,
  bias: Vec<f32> | null,
  depth: i32,
  first: i32,
  end: i32,
): void {
  for (let column = first; column < end; column += 2 * PANEL) {
    // A panel that has no neighbour is its own.
    const next = column + PANEL < end ? column + PANEL : column;
    let low0 = biasAt(bias, column);
    let high0 = biasAt(bias, column + LANES);
    let low1 = biasAt(bias, next);
    let high1 = biasAt(bias, next + LANES);
    let right0 = panels.from(column * depth);
    let right1 = panels.from(next * depth);
    for (let k = 0; k < depth; k++) {
      const entry = v128.load32_splat(left.from(k).ptr);
      low0 = addProduct(low0, entry, v128.load(right0.ptr));
      high0 = addProduct(high0, entry, v128.load(right0.ptr, 16));
      low1 = addProduct(low1, entry, v128.load(right1.ptr));
      high1 = addProduct(high1, entry, v128.load(right1.ptr, 16));
      right0 = right0.from(PANEL);
      right1 = right1.from(PANEL);
    }
    Lanes.storePair(out, column, end, low0, high0);
    Lanes.storePair(out, next, end, low1, high1);
  }
}

/** Rounded twice. A fused multiply-add is relaxed SIMD, whose result depends on the machine. */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function biasAt(bias: Vec<f32> | null, column: i32): v128 {
  return bias ? Lanes.at(bias, column) : f32x4.splat(0);
}
