import { expect, test } from "vitest";
import { createRandom } from "../../../src/core/random.ts";
import { transport } from "../../../src/index.ts";
import { ascending, dot, expectNear, normal, sum, times } from "./reference.ts";

const TRIALS = 300;

/** Laws by their quantile functions. */
const LAWS = {
  uniform: (u) => u,
  exponential: (u) => -Math.log(1 - u),
  cauchy: (u) => Math.tan(Math.PI * (u - 0.5)),
  rare: (u) => (u > 0.88 ? 10 : 0),
  zero: () => 0,
};

const trimmedMean = (trim, at, steps = 2000) =>
  sum(times(steps, (i) => at(trim + ((1 - 2 * trim) * (i + 0.5)) / steps))) / steps;
const column = (values) => values.map((value) => [value]);

test.each([
  ["uniform", 100, "exponential", 100, 0.95],
  ["cauchy", 400, "uniform", 60, 0.9],
  ["exponential", 20, "cauchy", 300, 0.8],
  // A small sample often misses the rare value altogether.
  ["rare", 15, "zero", 15, 0.9],
  ["rare", 45, "zero", 45, 0.9],
])("%s (%i rows) against %s (%i): the limit covers at %f", async (one, rows, other, targetRows, level) => {
  const random = createRandom(rows);
  const draw = (law, size) => column(times(size, () => LAWS[law](random())));
  let covered = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const request = {
      source: draw(one, rows),
      target: draw(other, targetRows),
      directions: [[1]],
      level,
    };
    const { value, trim } = (await transport(request)).upperLimit;
    if (value >= trimmedMean(trim, (u) => (LAWS[one](u) - LAWS[other](u)) ** 2)) covered++;
  }
  expect(covered / TRIALS).toBeGreaterThanOrEqual(level);
});

test("the sliced limit covers, where the distance itself does not, and closes in as samples grow", async () => {
  const random = createRandom(1);
  const move = [2, -1];
  const directions = times(5, (k) => [Math.cos(k), Math.sin(k)]);
  // Trimming takes nothing from the distance between a law and its translation.
  const truth = sum(directions.map((way) => dot(way, move) ** 2)) / directions.length;
  const measure = (rows) => {
    const [source, target] = [0, 1].map((side) =>
      times(rows, () => move.map((step) => side * step + normal(random))),
    );
    return transport({ source, target, directions, level: 0.95 });
  };
  const answers = await Promise.all(times(TRIALS, () => measure(200)));
  const coverage = (read) => answers.filter((answer) => read(answer) >= truth).length / TRIALS;
  expect(coverage(({ upperLimit }) => upperLimit.value)).toBeGreaterThanOrEqual(0.95);
  expect(coverage(({ distance }) => distance)).toBeLessThan(0.7);
  expect((await measure(50_000)).upperLimit.value / truth).toBeLessThan(1.15);
});

test("the limit is the mean square of the widest gap between the bands", async () => {
  const random = createRandom(2);
  const samples = [times(130, () => normal(random)), times(77, () => 2 * random())].map(ascending);
  const [a, b] = samples.map((sample) => (u, side) => {
    const reach = Math.sqrt(Math.log(8 / 0.05) / (2 * sample.length));
    return sample[Math.max(0, Math.min(sample.length - 1, Math.floor((u + side * reach) * sample.length)))];
  });
  const wanted = trimmedMean(0.1, (u) => Math.max(a(u, 1) - b(u, -1), b(u, 1) - a(u, -1)) ** 2, 100_000);
  const [source, target] = samples.map(column);
  const { upperLimit } = await transport({ source, target, directions: [[1]], level: 0.95 });
  expect(upperLimit.trim).toBe(0.1);
  expectNear(upperLimit.value, wanted, 1e-4);
});

test("a few rows give no limit", async () => {
  const rows = column([1, 2, 3]);
  expect((await transport({ source: rows, target: rows, level: 0.95 })).upperLimit).toBeNull();
});

test("confidence is another name for level", async () => {
  const [source, target] = [0, 1].map((shift) =>
    Array.from({ length: 400 }, (_, i) => [shift + Math.sin(i)]),
  );
  const answer = await transport({ source, target, level: 0.9 });
  expect(answer.upperLimit.value).toBeGreaterThan(answer.distance);
  expect(await transport({ source, target, confidence: 0.9 })).toEqual(answer);
});
