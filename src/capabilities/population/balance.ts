// The balance that adapts to limits (Gu et al. 2026, equation 25 and Algorithm 4).
//
// The two distances are in unrelated units, and the right balance can lie within a millionth of 0 or 1. So each gap
// is a share of its limit, and the interval is one of log-odds.

/** The interval reaches this far to each side of its start. */
const REACH = 6;
/** The share of the interval that each step gives up: the paper's κ. */
const NARROWING = 0.18;
/** Beyond these log-odds a balance would round to 1. */
const FARTHEST = 28;

/** How much of each limit is used: 1 is all of it. */
export interface Usage {
  input: number;
  output: number;
}

export class Balancer {
  #low: number;
  #high: number;

  constructor(start: number) {
    const odds = Math.log(start / (1 - start));
    const middle = Math.min(FARTHEST, Number.isFinite(odds) ? odds : Math.sign(odds) * REACH);
    this.#low = middle - REACH;
    this.#high = middle + REACH;
  }

  /** The middle of the interval. */
  get balance(): number {
    return 1 / (1 + Math.exp(-(this.#low + this.#high) / 2));
  }

  /**
   * Narrows the interval towards the side that is further over its limit, or else nearer to it. That is where
   * equation 25 puts more than half of the weight, and it settles the case of mixed signs, which that leaves open.
   */
  narrow({ input, output }: Usage): void {
    const step = NARROWING * (this.#high - this.#low);
    if (output > input) this.#low += step;
    else this.#high -= step;
  }
}
