import { describe, expect, test } from "vitest";
import { distributionAnswerSchema } from "../../../src/capabilities/uncertainty/answer.ts";
import { ColumnResampler } from "../../../src/capabilities/uncertainty/fit/martingale/column-resampler.ts";
import { chooseColumnWeight } from "../../../src/capabilities/uncertainty/fit/martingale/column-weight.ts";
import { innerProducts } from "../../../src/capabilities/uncertainty/fit/martingale/regression-weight.ts";
import { normalCdf, normalQuantile } from "../../../src/core/normal.ts";
import { createRandom } from "../../../src/core/random.ts";
import { load } from "../../../src/index.ts";
import { simulate } from "../../fit/tables.ts";
import {
  bundleFor,
  expectRatio,
  fitted,
  gram,
  inverseGram,
  mean,
  sampleOf,
  sum,
  table,
  twoClasses,
  values,
  varianceAt,
  widening,
  Z,
} from "./support.ts";

const method = "moment-martingale";
const varianceOf = (list) => mean(list.map((value) => value ** 2)) - mean(list) ** 2;
const fitColumn = async (list, options = {}) =>
  load(
    await bundleFor(
      list.map((y) => ({ y })),
      { method, ...options },
    ),
  );

test("the normal quantile inverts the distribution function", () => {
  expect(normalQuantile(0.975)).toBeCloseTo(Z, 12);
  for (const share of [1e-6, 0.1, 0.5, 0.9995]) expectRatio(normalCdf(normalQuantile(share)), share, 1e-8);
});

describe("a column", () => {
  const few = [-1.5, -1, -0.4, 0.1, 0.2, 0.3, 2.9];

  test.each([0, 0.4, 1])(
    "at the weight %d has a mean whose variance is s² (N − n) / (N (n + 1))",
    (weight) => {
      const resampler = new ColumnResampler(Float64Array.from(few), new Float64Array(), weight, 7);
      const random = createRandom(1);
      const means = Array.from({ length: 20_000 }, () => resampler.draw(13, random)[0]);
      expect(mean(means)).toBeCloseTo(mean(few), 2);
      expectRatio(varianceOf(means), (varianceOf(few) * 13) / (20 * 8), 0.04);
    },
  );

  test("at the weight 0 is the Bayesian bootstrap", async () => {
    const { distribution } = await fitColumn(few, { weight: 0 });
    const { shares, quantiles } = distribution({ level: 0.8, atMost: [-2, -1.5, -1.2, 3], quantiles: [0.5] });
    // The least value's weight is Beta(1, 6).
    const least = {
      estimate: expect.closeTo(1 / 7, 12),
      interval: [0.9, 0.1].map((p) => expect.closeTo(1 - p ** (1 / 6), 1.3)),
    };
    expect(shares).toMatchObject([{ interval: [0, 0] }, least, least, { interval: [1, 1] }]);
    // The median is the value at the place Binomial(6, ½), which is 1 or less with the probability 7/64.
    expect(quantiles[0].estimate).toBe(0.1);
    expect(quantiles[0].interval[0]).toBeOneOf([-1, -0.4]);
  });

  test("at the weight 1 is normal, and reaches beyond its values", async () => {
    const { quantiles, skewness, kurtosis } = (await fitColumn(few, { weight: 1 })).distribution({
      quantiles: [0.975],
    });
    expect(quantiles[0].estimate).toBeCloseTo(mean(few) + Z * Math.sqrt(varianceOf(few)), 1);
    expect(quantiles[0].interval[1]).toBeGreaterThan(2.9);
    expect([...skewness.interval, ...kurtosis.interval]).toEqual([0, 0, 3, 3]);
  });

  test("that is long and skewed has the standard errors of large samples", async () => {
    const list = simulate(20_000, ({ uniform }) => -100 * Math.log(1 - uniform()));
    const { distribution, describe: facts } = await fitColumn(list);
    expect(facts().distribution.weight).toBeLessThan(0.02);
    const answer = distribution({ quantiles: [0.5], atMost: [100] });
    expect(distributionAnswerSchema.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
    const errorOf = ({ interval }) => (Math.sqrt(20_000) * (interval[1] - interval[0])) / (2 * Z);
    expectRatio(answer.mean.estimate, mean(list), 1e-12);
    expectRatio(answer.aleatoric, varianceOf(list), 1e-9);
    expectRatio(answer.epistemic, varianceOf(list) / 20_001, 0.12);
    expectRatio(errorOf(answer.mean), 100, 0.1);
    expectRatio(errorOf(answer.standardDeviation), 100 * Math.SQRT2, 0.15);
    expectRatio(errorOf(answer.quantiles[0]), 100, 0.2);
    expectRatio(errorOf(answer.shares[0]), Math.sqrt(Math.exp(-1) * (1 - Math.exp(-1))), 0.1);
    expectRatio(answer.skewness.estimate, 2, 0.1);
  });

  test("has the weight that a search over the leave-one-out energy score finds", () => {
    const list = simulate(25, ({ uniform }) => uniform() ** 1.5, 4);
    // In one dimension the score is −2 ∫ (F(t) − [y ≤ t])² dt.
    const grid = Array.from({ length: 2000 }, (_, i) => -2 + i / 400);
    const curves = list.map((y, i) => {
      const rest = list.toSpliced(i, 1);
      const [centre, spread] = [mean(rest), Math.sqrt(varianceOf(rest))];
      return grid.map((t) => [
        normalCdf((t - centre) / spread),
        rest.filter((v) => v <= t).length,
        Number(y <= t),
      ]);
    });
    const loss = (c) =>
      sum(curves.flat().map(([model, count, hit]) => ((c * model + count) / (c + 24) - hit) ** 2));
    const weights = Array.from({ length: 50 }, (_, i) => i / 50);
    const losses = weights.map((weight) => loss((25 * weight) / (1 - weight)));
    const best = weights[losses.indexOf(Math.min(...losses))];
    expect(best).toBeGreaterThan(0.1);
    expect(best).toBeLessThan(0.9);
    expect(Math.abs(chooseColumnWeight(Float64Array.from(list), createRandom(0)) - best)).toBeLessThan(0.02);
  });

  test("is named by column, or by label where the table has no other, and can join a model", async () => {
    const rows = table(30, twoClasses);
    const { bundle } = await fitted(rows, "predictive-clt");
    const joined = await load(await bundleFor(rows, { method, column: "b", onto: bundle }));
    const alone = await load(
      await bundleFor(
        rows.map(({ b }) => ({ b })),
        { method, label: "b" },
      ),
    );
    expect(joined.distribution()).toEqual(alone.distribution());
    expect(joined.describe().operations).toContain("uncertainty");
    expect(() => alone.uncertainty({ instance: {} })).toThrow("use distribution");
  });

  test.each([
    [{ column: "y", label: "y" }, /not both/],
    [{}, /Give a label/],
    [{ column: "z" }, /"z"/],
    [{ column: "kind" }, /holds categories/],
    [{ column: "same" }, /is 4 in every row/],
    [{ column: "rare" }, /only 2 of the rows/],
    [{ column: "y", task: "regression" }, /no use for task/],
    [{ column: "y", weight: 2 }, /at most 1/],
  ])("is refused with %o", async (options, message) => {
    const rows = few.map((y, i) => ({ y, kind: "pq"[i % 2], same: 4, rare: i < 2 ? i : "" }));
    await expect(bundleFor(rows, { method, ...options })).rejects.toThrow(message);
  });
});

describe("a regression", () => {
  test.each([0, 0.5, 1])("at the weight %d mixes the sandwich variance with the model's", async (weight) => {
    const [rows, instance] = [table(500, widening), { a: 2, b: 5 }];
    const { predict, uncertainty } = await fitted(rows, method, { weight });
    const square = ({ a, b, y }) => (y - predict({ instance: { a, b } }).value) ** 2;
    const bread = inverseGram(rows);
    const sandwich = varianceAt(instance, bread.mmul(gram(rows, square)).mmul(bread));
    const model = mean(rows.map(square)) * varianceAt(instance, bread);
    expect(sandwich).toBeGreaterThan(2 * model);
    expectRatio(uncertainty({ instance }).epistemic, weight * model + (1 - weight) * sandwich, 0.15);
  });

  test("trusts the model where it is right, and the rows where it is not", async () => {
    const weightFor = async (labelOf) =>
      (await fitted(table(3000, labelOf), method)).describe().uncertainty.weight;
    const bent = ({ a, uniform }) => ({ y: Number(uniform() < (Math.abs(a) > 0.7 ? 0.9 : 0.1)) });
    expect(Math.min(await weightFor(values), await weightFor(twoClasses))).toBeGreaterThan(0.4);
    expect(Math.max(await weightFor(widening), await weightFor(bent))).toBeLessThan(0.15);
  });

  test("has inner products from histograms in the ratio of the sums over pairs", () => {
    const rows = table(30, twoClasses);
    const sample = sampleOf(rows);
    const uniform = (list, labelOf) => ({
      rows: list,
      labels: list.map(labelOf),
      masses: list.map(() => 1 / list.length),
    });
    const [first, rest] = [sample.rows.slice(0, 20), sample.rows.slice(20)];
    const model = uniform(first, (row) => Number(rows[row].a > 0.3));
    const [training, heldOut] = [first, rest].map((list) => uniform(list, (row) => rows[row].y));
    const [va, vb] = ["a", "b"].map((name) => varianceOf(rows.map((row) => row[name])));
    const apart = (i, j) => ((rows[i].a - rows[j].a) ** 2 / va + (rows[i].b - rows[j].b) ** 2 / vb) / 8;
    const between = (p, q) =>
      mean(
        p.rows.flatMap((i, m) =>
          q.rows.map((j, n) => Math.sqrt(apart(i, j) + (p.labels[m] - q.labels[n]) ** 2)),
        ),
      );
    const product = (p, q) =>
      between(p, training) + between(q, training) - between(p, q) - between(training, training);
    const { overlap, gap } = innerProducts(sample, [model, training, heldOut], createRandom(1), 5000);
    expect(Math.abs(overlap / gap - product(model, heldOut) / product(model, model))).toBeLessThan(0.03);
  });
});
