// Summaries of a quantity's values over many draws.

/** Interpolates between the two nearest of values that ascend. */
export function quantileOf(sorted: Float64Array, share: number): number {
  const place = placeOf(share, sorted.length);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** The same for values in any order, which it rearranges. It is several times quicker than sorting them. */
export function selectQuantile(values: Float64Array, share: number): number {
  const place = placeOf(share, values.length);
  const below = Math.floor(place);
  select(values, below, 0);
  if (place > below) select(values, below + 1, below + 1);
  return quantileOf(values, share);
}

function placeOf(share: number, count: number): number {
  return Math.max(0, Math.min(count - 1, share * count - 0.5));
}

/** Hoare's selection, among the values from `low` on: puts at `rank` what sorting would, with no greater one before it. */
function select(values: Float64Array, rank: number, low: number): void {
  for (let high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}

export function meanSquare(draws: Float64Array, centre: number): number {
  let sum = 0;
  for (let b = 0; b < draws.length; b++) sum += (draws[b] - centre) ** 2;
  return sum / draws.length;
}

/** A sup-t band (Montiel Olea and Plagborg-Møller, 2019): how far each draw strays at its worst point. */
export class SupT {
  readonly #worst: Float64Array;

  constructor(drawCount: number) {
    this.#worst = new Float64Array(drawCount);
  }

  /** Takes in one point's draws, and their standard error. */
  add(draws: Float64Array, centre: number, error: number): void {
    if (error === 0) return;
    const worst = this.#worst;
    for (let b = 0; b < worst.length; b++) worst[b] = Math.max(worst[b], Math.abs(draws[b] - centre) / error);
  }

  /** How many standard errors hold this share of the draws at every point at once. */
  reach(level: number): number {
    return selectQuantile(this.#worst.slice(), level);
  }
}
