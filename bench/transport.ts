// `transport` against POT's sliced distance, on the same rows and directions, as the samples grow.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { Command } from "commander";
import { transport } from "elsewise";
import { randomDirections } from "../src/capabilities/transport/directions.ts";
import { createRandom } from "../src/core/random.ts";
import { CACHE } from "./support/cache.ts";
import { figure, machine, markdown } from "./support/figures.ts";
import { python } from "./support/python.ts";

/** Source rows, target rows and columns. */
const SHAPES = [
  [1_000, 1_000, 20],
  [1_000, 700, 20],
  [10_000, 10_000, 20],
  [10_000, 7_000, 20],
  [10_000, 10_000, 100],
  [100_000, 100_000, 20],
  [100_000, 70_000, 20],
];
const DIRECTIONS = 50;
const TOLERANCE = 1e-9;
const FILE = `${CACHE}/transport.bin`;

const HEADER = ["Source", "Target", "Columns", "Elsewise ms", "POT ms", "Ratio", "Difference"];

const KEY = `Along ${DIRECTIONS} directions, in doubles. Every third column is skewed, and every third is whole numbers.

- **Elsewise**: the whole call, which also checks and copies lists of lists, and scores each row.
- **POT**: \`ot.sliced_wasserstein_distance\` on NumPy arrays. Each time is the least of 3 to 100 runs.
- **Difference**: between the two distances, relative to POT's.
`;

const random = createRandom(1);

function sample(count: number, width: number, shift: number): number[][] {
  const draw = (_: unknown, column: number): number => {
    const bell = 2 * (random() + random() + random()) - 3 + shift;
    return [bell, Math.exp(bell), Math.round(bell)][column % 3];
  };
  return Array.from({ length: count }, () => Array.from({ length: width }, draw));
}

async function measure([sourceRows, targetRows, width]: number[]): Promise<string[]> {
  const [source, target] = [sample(sourceRows, width, 0), sample(targetRows, width, 0.2)];
  const directions = Array.from({ length: DIRECTIONS }, () => [...randomDirections(1, width, random)]);
  const runs = Math.max(3, 100_000 / sourceRows);

  let [distance, ms] = [Number.NaN, Infinity];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    ({ distance } = await transport({ source, target, directions }));
    ms = Math.min(ms, performance.now() - start);
  }

  writeFileSync(FILE, Float64Array.from([source, target, directions].flat(2)));
  const args = [FILE, sourceRows, targetRows, width, runs].map(String);
  const pot = python<{ distance: number; ms: number }>("sliced.py", args);
  rmSync(FILE);
  const difference = Math.abs(distance / pot.distance - 1);
  if (!(difference <= TOLERANCE)) process.exitCode = 1;
  return [
    ...[sourceRows, targetRows, width, ms, pot.ms, pot.ms / ms].map(figure),
    difference.toExponential(0),
  ];
}

new Command("npm run bench -- transport").description("Fails if the two disagree on a distance.").parse();
mkdirSync(CACHE, { recursive: true });
const lines: string[][] = [];
for (const shape of SHAPES) lines.push(await measure(shape));
console.log(`${machine()}.\n\n${markdown(HEADER, lines, 0)}\n${KEY}`);
