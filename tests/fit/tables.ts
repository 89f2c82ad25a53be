import { createRandom } from "../../src/core/random.ts";

/** Rows as `make` gives them from a uniform and a normal source. */
export function simulate(count, make, seed = 1) {
  const uniform = createRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: count }, (_, row) => make({ uniform, normal, row }));
}

export const toCsv = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(",")).join("\n");

/** Two arms whose outcomes differ by 2. */
export const trial = (count, change = () => ({})) =>
  simulate(count, ({ uniform, normal, row }) => {
    const [x, z] = [row % 2, uniform()];
    return { x, z, y: 2 * x + z + normal() / 4, ...change(row) };
  });
