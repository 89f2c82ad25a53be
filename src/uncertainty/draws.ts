// Summaries of a quantity's values over many draws.

/** Interpolates between the two nearest of values that ascend. */
export function quantileOf(sorted: Float64Array, share: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, share * sorted.length - 0.5));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

export function meanOf(draws: Float64Array): number {
  let sum = 0;
  for (let b = 0; b < draws.length; b++) sum += draws[b];
  return sum / draws.length;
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
    return quantileOf(this.#worst.toSorted(), level);
  }
}
