import type { Random } from "../core/random.ts";
import type { Tensor } from "../tensor/program.ts";
import { type Entry, tensor } from "./tensors.ts";

/** A tensor to be learnt: where it starts, and the precision of a normal prior about 0 on each entry. */
export interface Parameter {
  start(random: Random): Tensor;
  precision: Tensor;
}

export interface WeightOptions {
  /** Of the start. 0 by default. */
  mean?: number | Entry;
  /** The standard deviation of the start, which is uniform. 0 by default, unless the layer has its own. */
  deviation?: number;
  /** The standard deviation of the prior. By default it is infinite, and weights do not decay. */
  prior?: number | Entry;
}

export function parameter(
  shape: readonly number[],
  { mean = 0, deviation = 0, prior = Infinity }: WeightOptions = {},
): Parameter {
  const [meanAt, priorAt] = [mean, prior].map((given) => (typeof given === "number" ? () => given : given));
  return {
    start: (random) =>
      tensor(shape, (row, column) => {
        const [centre, offset] = [meanAt(row, column), Math.sqrt(3) * deviation * (2 * random() - 1)];
        // Adding 0 would turn −0 into 0, and a weight that never moves takes its sign into a bundle's bytes.
        return centre === 0 ? offset : centre + offset;
      }),
    precision: tensor(shape, (row, column) => 1 / priorAt(row, column) ** 2),
  };
}
