// Predictive resampling of one column, with a normal distribution as the parametric part: Algorithm 1 of
// "Moment Martingale Posteriors". Each step draws a value from the mixture, and matches the normal's moments anew.
import { power } from "../../../../core/float.ts";
import { normalCdf } from "../../../../core/normal.ts";
import { normal, type Random } from "../../../../core/random.ts";
import { modelChance } from "./mixture.ts";

const POWERS = 4;

/** Values are in standard units. A result has the four of `MOMENTS`, then the shares under and at most each knot. */
export class ColumnResampler {
  readonly #values: Float64Array;
  readonly #knots: Float64Array;
  readonly #weight: number;
  readonly #size: number;
  readonly #cells: Int32Array;
  /** The table's own sums of powers, and its count in each cell, scaled to `size`. */
  readonly #sums: Float64Array;
  readonly #counts: Float64Array;

  /** The table counts as `size` values. */
  constructor(values: Float64Array, knots: Float64Array, weight: number, size: number) {
    this.#values = values;
    this.#knots = knots;
    this.#weight = weight;
    this.#size = size;
    this.#cells = Int32Array.from(values, (value) => cellOf(knots, value));
    const [sums, counts] = [new Float64Array(POWERS), new Float64Array(2 * knots.length + 1)];
    for (const [row, value] of values.entries()) {
      addPowers(sums, value);
      counts[this.#cells[row]]++;
    }
    this.#sums = sums.map((sum) => (sum * size) / values.length);
    this.#counts = counts.map((count) => (count * size) / values.length);
  }

  /** The statistics of the mixture after this many steps. */
  draw(steps: number, random: Random): Float64Array {
    const [sums, counts, size] = [this.#sums.slice(), this.#counts.slice(), this.#size];
    const [values, cells] = [new Float64Array(steps), new Int32Array(steps)];
    for (let step = 0; step < steps; step++) {
      const count = size + step;
      if (random() < modelChance(this.#weight, size, count)) {
        const mean = sums[0] / count;
        values[step] = mean + Math.sqrt(Math.max(0, sums[1] / count - mean * mean)) * normal(random);
        cells[step] = cellOf(this.#knots, values[step]);
      } else {
        const earlier = Math.floor(random() * count) - size;
        const row = Math.floor(random() * this.#values.length);
        values[step] = earlier < 0 ? this.#values[row] : values[earlier];
        cells[step] = earlier < 0 ? this.#cells[row] : cells[earlier];
      }
      addPowers(sums, values[step]);
      counts[cells[step]]++;
    }
    return this.#statistics(sums, counts, size + steps);
  }

  /** The normal part shares the values' mean and variance, so it only dilutes their skewness and kurtosis. */
  #statistics(sums: Float64Array, counts: Float64Array, count: number): Float64Array {
    const chance = modelChance(this.#weight, this.#size, count);
    const [mean, second, third, fourth] = sums.map((sum) => sum / count);
    const spread = Math.sqrt(Math.max(Number.EPSILON, second - mean ** 2));
    const skewness = (third - 3 * mean * second + 2 * power(mean, 3)) / power(spread, 3);
    const kurtosis =
      (fourth - 4 * mean * third + 6 * mean ** 2 * second - 3 * power(mean, 4)) / power(spread, 4);
    const statistics = [mean, spread, (1 - chance) * skewness, 3 * chance + (1 - chance) * kurtosis];
    let under = 0;
    for (const [k, knot] of this.#knots.entries()) {
      const smooth = chance * normalCdf((knot - mean) / spread);
      for (const cell of [2 * k, 2 * k + 1]) {
        under += counts[cell];
        statistics.push(smooth + ((1 - chance) * under) / count);
      }
    }
    return Float64Array.from(statistics);
  }
}

function addPowers(sums: Float64Array, value: number): void {
  for (let k = 0, power = value; k < POWERS; k++, power *= value) sums[k] += power;
}

/** Knot `k` is cell `2k + 1`, and the even cells lie between the knots. */
function cellOf(knots: Float64Array, value: number): number {
  let [low, high] = [0, knots.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (knots[middle] < value) low = middle + 1;
    else high = middle;
  }
  return 2 * low + Number(low < knots.length && knots[low] === value);
}
