import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { randomDirections } from "../../../src/capabilities/transport/directions.ts";
import { createRandom } from "../../../src/core/random.ts";
import { transport } from "../../../src/index.ts";
import { ascending, dot, expectNear, normal, sliced, sum, times } from "./reference.ts";

const cases = JSON.parse(readFileSync("tests/fixtures/transport/cases.json", "utf8"));

test.each(cases)(
  "$name: the distance and the scores are POT's",
  async ({ source, target, directions, ...pot }) => {
    const { distance, rowScores } = await transport({ source, target, directions });
    expectNear(distance, pot.distance);
    expect(rowScores).toHaveLength(source.length);
    for (const [row, score] of rowScores.entries()) expectNear(score, pot.rowScores[row]);
  },
);

describe("for any two samples", () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ min: -50, max: 50, noNaN: true }));
  const requests = fc
    .tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 14 }))
    .chain(([width, count]) => {
      const rows = fc.array(fc.array(value, { minLength: width, maxLength: width }), {
        minLength: 1,
        maxLength: 45,
        size: "max",
      });
      const random = createRandom(count);
      const directions = times(count, () => [...randomDirections(1, width, random)]);
      return fc.record({ source: rows, target: rows, directions: fc.constant(directions) });
    });
  const always = (check) => fc.assert(fc.asyncProperty(requests, check), { seed: 1, numRuns: 60 });

  test("the distance is the definition's, and the scores add up to it", () =>
    always(async (request) => {
      const { distance, rowScores } = await transport(request);
      expectNear(distance, sliced(request.source, request.target, request.directions));
      expectNear(sum(rowScores), distance);
      expect(Math.min(...rowScores)).toBeGreaterThanOrEqual(0);
    }));

  test("a row's score does not depend on where it stands", () =>
    always(async (request) => {
      const { rowScores } = await transport(request);
      const reversed = await transport({ ...request, source: request.source.toReversed() });
      expect(reversed.rowScores.toReversed()).toEqual(rowScores);
    }));

  test("a sample is at no distance from itself, however often it is repeated", () =>
    always(async ({ source, directions }) => {
      expect(
        (await transport({ source, target: [...source, ...source, ...source], directions })).distance,
      ).toBe(0);
    }));
});

describe("sorting", () => {
  const random = createRandom(2);
  test.each([
    ["one far outlier", (i) => (i === 7 ? 1e90 : random())],
    ["values of every magnitude", () => (random() - 0.5) * 10 ** (380 * random() - 290)],
    ["clusters within clusters", (i) => (i % 3) + (i % 7) * 1e-5 + random() * 1e-11],
    ["the least doubles", () => Math.floor(random() * 100) * Number.MIN_VALUE],
    ["a crowd of both signs beside an outlier", (i) => (i === 7 ? -1e90 : random() - 0.5)],
    ["both zeros", (i) => (i % 2 ? 0 : -0)],
    ["falling values", (i) => -i],
  ])("orders %s", async (_, draw) => {
    const values = times(5000, draw);
    const [source, target] = [values, ascending(values)].map((sample) => sample.map((value) => [value]));
    expect((await transport({ source, target, directions: [[1]] })).distance).toBe(0);
  });
});

describe("random directions", () => {
  const random = createRandom(3);
  const source = times(50, () => times(5, () => normal(random)));
  const move = [3, 0, -1, 0.5, 2];
  const target = source.map((row) => row.map((value, i) => value + move[i]));

  test("in whole frames give a translation's squared length over the width", async () => {
    expectNear((await transport({ source, target, directions: 10 })).distance, dot(move, move) / 5);
  });

  test("are each uniform on the sphere", () => {
    const firsts = times(4000, () => randomDirections(3, 3, random)[6]);
    // In three dimensions a coordinate is uniform from -1 to 1.
    const gaps = ascending(firsts).map((value, rank) => Math.abs((value + 1) / 2 - rank / firsts.length));
    expect(Math.max(...gaps)).toBeLessThan(0.03);
  });

  test("follow from the seed", async () => {
    const [first, again, other] = await Promise.all(
      [5, 5, 6].map((seed) => transport({ source, target, directions: 3, seed })),
    );
    expect(again).toEqual(first);
    expect(other.distance).not.toBe(first.distance);
  });
});

test("a large offset costs no precision", async () => {
  const rows = (values) => values.map((value) => [1e12 + value]);
  const { distance } = await transport({ source: rows([1]), target: rows([0, 1, 2]), directions: [[1]] });
  expectNear(distance, 2 / 3);
});

test("rows may be typed arrays, and a unit vector may be rounded", async () => {
  const request = {
    source: [Float32Array.of(1, 1)],
    target: [Int8Array.of(0, 0)],
    directions: [[0.71, 0.71]],
  };
  expectNear((await transport(request)).distance, 2);
});
