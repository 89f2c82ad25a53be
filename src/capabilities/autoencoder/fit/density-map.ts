// A coarse picture of where the rows' codes lie in the first two dimensions. Anyone may see it, so its edges are round
// numbers, each row is blurred over many cells, and the cells have two digits.

import { leadingPlace } from "../../../core/float.ts";
import type { AutoencoderReport } from "../part.ts";

const CELLS = 32;
/** The blur's standard deviation, in cells. */
const BLUR = 1.25;
/** The share of the codes' range that is added on each side, before the edges are rounded outwards. */
const MARGIN = 0.08;

type Span = [low: number, high: number];

export function densityMap(xs: Float64Array, ys: Float64Array): AutoencoderReport["map"] {
  const [x, y] = [spanOf(xs), spanOf(ys)];
  const cells = Array.from({ length: CELLS }, () => new Float64Array(CELLS));
  for (let row = 0; row < xs.length; row++) {
    const [across, up] = [blurred(xs[row], x), blurred(ys[row], y)];
    for (let j = 0; j < CELLS; j++) for (let i = 0; i < CELLS; i++) cells[j][i] += up[j] * across[i];
  }
  const peak = Math.max(...cells.map((line) => Math.max(...line)));
  return {
    x,
    y,
    density: cells.map((line) => Array.from(line, (mass) => Math.round((100 * mass) / peak) / 100)),
  };
}

function spanOf(values: Float64Array): Span {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  if (low === high) return [-1, 1];
  const margin = MARGIN * (high - low);
  const unit = leadingPlace(high - low) / 4;
  const ends = [Math.floor((low - margin) / unit), Math.ceil((high + margin) / unit)];
  return ends.map((units) => Number((units * unit).toPrecision(12))) as Span;
}

/** How much of a value falls in each cell along one side. */
function blurred(value: number, [low, high]: Span): Float64Array {
  const place = (CELLS * (value - low)) / (high - low) - 0.5;
  return new Float64Array(CELLS).map((_, cell) => Math.exp(-0.5 * ((cell - place) / BLUR) ** 2));
}
