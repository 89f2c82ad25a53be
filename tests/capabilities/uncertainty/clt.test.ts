import { describe, expect, test } from "vitest";
import { splitByMoments } from "../../../src/capabilities/uncertainty/entropy.ts";
import { addMoves } from "../../../src/capabilities/uncertainty/fit/clt/regression.ts";
import { fitRegression, minimise } from "../../../src/capabilities/uncertainty/fit/newton.ts";
import { normalQuantile } from "../../../src/core/normal.ts";
import { zeros } from "../../../src/core/symmetric.ts";
import { predictiveClt } from "../../../src/train/index.ts";
import { simulate } from "../../fit/tables.ts";
import {
  entropy,
  expectRatio,
  noPause,
  sampleOf,
  table,
  threeClasses,
  twoClasses,
  values,
  Z,
} from "./support.ts";

/** A Beta(2, 3) prior on each group's own chance. */
function betaBernoulli() {
  const counts = Array.from({ length: 10 }, () => [3, 2]);
  return {
    async learn({ group, y }) {
      await Promise.resolve();
      counts[group][y]++;
    },
    predict: (groups) =>
      groups.map((group) => counts[group].map((count) => count / (counts[group][0] + counts[group][1]))),
  };
}

const flips = (count, groups) =>
  simulate(count, ({ uniform, row }) => ({ group: row % groups, y: Number(uniform() < 0.3) }));

describe("the split of entropy", () => {
  test("at Beta(1, 1) leaves half a nat", () => {
    const { aleatoric, epistemic } = splitByMoments([0.5, 0.5], 2 / 12);
    expect([aleatoric, epistemic]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(Math.LN2 - 0.5, 12)]);
  });

  test("at Dirichlet(1, 1, 1) leaves ½ + ⅓", () => {
    expect(splitByMoments([1 / 3, 1 / 3, 1 / 3], 3 / 18).aleatoric).toBeCloseTo(5 / 6, 12);
  });

  test.each([
    [[0.2, 0.8], 0, 0],
    [[0.2, 0.8], 0.32, 1],
    [[0.2, 0.8], 5, 1],
    [[1e-9, 1 - 1e-9], 0.01, 1],
  ])("of %o at the variance %d has the epistemic share %d", (shares, variance, share) => {
    const { epistemic, aleatoric } = splitByMoments(shares, variance);
    expect(epistemic / entropy(shares)).toBeCloseTo(share, 5);
    expect(aleatoric).toBeGreaterThanOrEqual(0);
  });

  test("of a certainty is nothing", () => {
    expect(splitByMoments([0, 1], 0.1)).toEqual({ epistemic: 0, aleatoric: 0 });
  });
});

describe("any learner", () => {
  test("Beta–Bernoulli has the variance g (1 − g) / (a + b + n + 1), even from sorted rows", async () => {
    const rows = flips(4000, 1).sort((p, q) => p.y - q.y);
    const [{ estimate: g, interval, simultaneous, epistemic }] = await predictiveClt({
      learner: betaBernoulli(),
      rows,
      points: [0],
    });
    expect(g).toBe((2 + rows.filter(({ y }) => y).length) / 4005);
    expectRatio(((interval[1] - g) / Z) ** 2, (g * (1 - g)) / 4006, 0.03);
    expectRatio(simultaneous[1] - g, interval[1] - g, 0.04);
    expectRatio(epistemic, 1 / (2 * 4005), 0.03);
  });

  test.each([
    ["independent points is Šidák's", [0, 1, 2, 3, 4, 5, 6, 7], normalQuantile((1 + 0.9 ** (1 / 8)) / 2)],
    ["one point, repeated, is its own interval", [0, 0, 0, 9], normalQuantile(0.95)],
  ])("a band over %s", async (_, points, reach) => {
    const options = { learner: betaBernoulli(), rows: flips(800, 8), points, level: 0.9, outcome: 0 };
    const [{ estimate, interval, simultaneous }] = await predictiveClt(options);
    expect(estimate).toBeGreaterThan(0.5);
    expectRatio(
      ((simultaneous[1] - estimate) / (interval[1] - estimate)) * normalQuantile(0.95),
      reach,
      0.03,
    );
  });

  test.each([
    [{ learner: { learn() {} } }, "learner.predict"],
    [{ learner: { learn() {}, predict: () => [0.5] } }, "learner.predict"],
    [{ learner: { learn() {}, predict: () => [[Number.NaN, 1]] } }, "learner.predict"],
    [{ learner: { learn() {}, predict: () => [[0.2, 0.2]] } }, "learner.predict"],
    [{ outcome: 2 }, "outcome"],
    [{ rows: [] }, "rows"],
  ])("options %# are refused", async (options, field) => {
    const sound = { learner: betaBernoulli(), rows: flips(9, 1), points: [0] };
    await expect(predictiveClt({ ...sound, ...options } as never)).rejects.toMatchObject({ field });
  });

  test("stops at a signal", async () => {
    const stop = new AbortController();
    const onProgress = (done) => done === 5 && stop.abort(new Error("Enough."));
    const options = {
      learner: betaBernoulli(),
      rows: flips(9, 1),
      points: [0],
      signal: stop.signal,
      onProgress,
    };
    await expect(predictiveClt(options)).rejects.toThrow("Enough.");
  });
});

// Between settlings a classifier's curvature is stale, which at this size moves a variance by some percent either way.
test.each([
  ["values", values, 1e-6],
  ["two classes", twoClasses, 0.12],
  ["three classes", threeClasses, 0.12],
])("the online regression of %s moves as exact fits to every prefix do", async (_, labelOf, tolerance) => {
  const sample = sampleOf(table(300, labelOf));
  const whole = await fitRegression(sample, noPause);
  const covariance = zeros(sample.weightCount + 1);
  await addMoves(sample, whole, sample.rows, 1, covariance, { advance: noPause } as never);
  const variances = new Float64Array(sample.weightCount);
  let before = { weights: new Float64Array(sample.weightCount), temper: whole.temper };
  for (let seen = 60; seen <= 300; seen++) {
    const after = await minimise(sample, sample.rows.slice(0, seen), before, noPause);
    for (const i of seen > 60 ? variances.keys() : [])
      variances[i] += ((seen / 300) * (after.weights[i] - before.weights[i])) ** 2;
    before = after as typeof before;
  }
  for (const [i, variance] of variances.entries()) expectRatio(covariance[i][i], variance / 0.8, tolerance);
});
