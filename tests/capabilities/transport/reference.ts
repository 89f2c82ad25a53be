// The definitions, written for clarity alone.
import { expect } from "vitest";

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const ascending = (values) => values.toSorted((a, b) => a - b);
export const dot = (a, b) => sum(a.map((value, i) => value * b[i]));

export const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Repeating each sample to one common length makes the plan a matching in order. */
export function wasserstein(source, target) {
  const [a, b] = [ascending(source), ascending(target)];
  const units = a.length * b.length;
  return sum(times(units, (u) => (a[Math.floor(u / b.length)] - b[Math.floor(u / a.length)]) ** 2)) / units;
}

export function sliced(source, target, directions) {
  const along = (way) => wasserstein(...[source, target].map((rows) => rows.map((row) => dot(row, way))));
  return sum(directions.map(along)) / directions.length;
}

export function expectNear(found, wanted, tolerance = 1e-9) {
  expect(Math.abs(found - wanted), `${found} for ${wanted}`).toBeLessThanOrEqual(
    tolerance * (1 + Math.abs(wanted)),
  );
}
