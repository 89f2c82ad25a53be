import * as fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { uncertaintyAnswerSchema } from "../../../src/capabilities/uncertainty/answer.ts";
import { quantileOf, selectQuantile } from "../../../src/capabilities/uncertainty/draws.ts";
import { load } from "../../../src/index.ts";
import { bundleOf, randomModel } from "../../model/random-model.ts";
import {
  bundleFor,
  entropy,
  expectRatio,
  fitted,
  inverseGram,
  logit,
  METHODS,
  mean,
  table,
  threeClasses,
  twoClasses,
  values,
  varianceAt,
  Z,
} from "./support.ts";

const instance = { a: 1, b: 6 };
const [CLASSES, VALUES] = [table(600, twoClasses), table(600, values)];

test("a selected quantile is that of the sorted values, ties and all", () => {
  const lists = fc.array(fc.integer({ min: -5, max: 40 }), { minLength: 1, maxLength: 60 });
  const property = fc.property(lists, fc.double({ min: 0, max: 1, noNaN: true }), (list, share) => {
    const draws = Float64Array.from(list);
    expect(selectQuantile(draws.slice(), share)).toBe(quantileOf(draws.sort(), share));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe.each(METHODS)("%s", async (method) => {
  const options = method === "moment-martingale" ? { weight: 1 } : {};
  const [classifier, regressor] = [
    await fitted(CLASSES, method, options),
    await fitted(VALUES, method, options),
  ];

  test("gives least squares, and its standard error", () => {
    const design = new Matrix(VALUES.map(({ a, b }) => [1, a, b]));
    const [w0, wa, wb] = solve(design, Matrix.columnVector(VALUES.map(({ y }) => y))).to1DArray();
    const noise = (mean(VALUES.map(({ a, b, y }) => (y - w0 - wa * a - wb * b) ** 2)) * 600) / 597;
    const { estimate, interval, epistemic, aleatoric, predictionInterval } = regressor.uncertainty({
      instance,
    });
    expect(estimate).toBe(regressor.predict({ instance }).value);
    expect(estimate).toBeCloseTo(w0 + wa + 6 * wb, 3);
    expectRatio(aleatoric, noise, 1e-4);
    const variance = noise * varianceAt(instance, inverseGram(VALUES));
    expectRatio(epistemic, variance, 0.25);
    expectRatio(interval[1] - interval[0], 2 * Z * Math.sqrt(variance), 0.13);
    expectRatio(predictionInterval[1] - estimate, Z * Math.sqrt(noise + variance), 0.01);
  });

  test("gives the chance of a value under a threshold, with the doubt in the noise", () => {
    const { estimate, aleatoric, epistemic } = regressor.uncertainty({ instance });
    const answer = regressor.uncertainty({ instance, atMost: estimate + Z * Math.sqrt(aleatoric) });
    expect(answer.estimate).toBeCloseTo(0.975, 9);
    // By the delta method, with the variance 1 / 2n for the noise's logarithm.
    const error = Math.sqrt(epistemic / aleatoric + Z ** 2 / 1200);
    expectRatio(answer.interval[1] - answer.interval[0], 2 * Z * error * 0.05845, 0.15);
    expectRatio(answer.epistemic + answer.aleatoric, entropy([0.975, 0.025]), 0.03);
  });

  test("gives Wald's interval for a probability, and splits its entropy", () => {
    const chance = ({ a, b }) => classifier.predict({ instance: { a, b } }).probabilities[1];
    for (const term of [() => 1, ({ a }) => a])
      expect(mean(CLASSES.map((row) => (row.y - chance(row)) * term(row)))).toBeCloseTo(0, 3);
    const variance = varianceAt(
      instance,
      inverseGram(CLASSES, (row) => chance(row) * (1 - chance(row))),
    );
    const { estimate: p, interval, epistemic, aleatoric } = classifier.uncertainty({ instance, class: 1 });
    expect(p).toBeCloseTo(chance(instance), 14);
    expectRatio(logit(interval[1]) - logit(interval[0]), 2 * Z * Math.sqrt(variance), 0.13);
    expectRatio(epistemic, (p * (1 - p) * variance) / 2, 0.25);
    expectRatio(epistemic + aleatoric, entropy([p, 1 - p]), 0.005);
    const other = classifier.uncertainty({ instance, class: "0" });
    expect(other.interval).toEqual(interval.map((end) => expect.closeTo(1 - end, 12)).reverse());
  });

  test("is less sure far from the table, and at a higher level", () => {
    const width = (request) => classifier.uncertainty(request).interval.reduce((low, high) => high - low);
    expect(width({ instance, level: 0.5 })).toBeLessThan(width({ instance }) / 2);
    const [near, far] = [instance, { a: 7, b: 26 }].map((at) => classifier.uncertainty({ instance: at }));
    expect(far.epistemic).toBeGreaterThan(10 * near.epistemic);
  });

  test("has a band over a whole line that is Scheffé's", () => {
    const amounts = [0, ...[0.1, 0.3, 0.5, 0.8, 1.2, 2, 3, 6, 100].flatMap((amount) => [amount, -amount])];
    const { band } = regressor.uncertainty({ instance, along: "a", values: amounts });
    for (const { at, simultaneous, ...point } of band) {
      expect(regressor.uncertainty({ instance: { ...instance, ...at } })).toMatchObject(point);
      expectRatio(simultaneous[1] - point.estimate, Math.sqrt(-2 * Math.log(0.05) * point.epistemic), 0.06);
    }
    expect(regressor.uncertainty({ instance, points: amounts.map((a) => ({ a })) }).band).toEqual(band);
    expect(regressor.uncertainty({ instance, along: "b" }).band).toHaveLength(21);
  });

  test("gives each level its own shares of three classes, missing values included", async () => {
    const rows = table(900, threeClasses).map(({ a, y }, row) => ({
      kind: row % 4 ? (a > 0 ? "up" : "down") : "",
      y,
    }));
    const { uncertainty } = await fitted(rows, method);
    for (const y of "pqr") {
      const { band } = uncertainty({
        instance: { kind: "up" },
        class: y,
        along: "kind",
        values: ["up", "down", null],
      });
      for (const { at, estimate, interval } of band) {
        const alike = rows.filter(({ kind }) => kind === (at.kind ?? ""));
        const share = mean(alike.map((row) => Number(row.y === y)));
        expect(estimate).toBeCloseTo(share, 2);
        expectRatio(interval[1] - interval[0], 2 * Z * Math.sqrt((share * (1 - share)) / alike.length), 0.2);
      }
    }
  });

  test("learns what a missing number means, and says when it could not", async () => {
    const rows = table(200, values).map((row, i) => (i % 4 ? row : { ...row, a: "", y: 50 - row.b }));
    const { uncertainty } = await fitted(rows, method);
    expect(uncertainty({ instance: { a: null, b: 5 } }).estimate).toBeCloseTo(45, 1);
    expect(uncertainty({ instance: { a: null, b: null } }).unseen).toEqual(["b"]);
  });

  test.each([
    ["separable classes", table(60, ({ a }) => ({ y: Number(a > 0) })), /separable/],
    ["a class with one row", table(60, ({ row }) => ({ y: Number(row === 7) })), /"1" has only 1/],
    [
      "a third class with one row",
      table(60, ({ row }) => ({ y: row ? "pq"[row % 2] : "r" })),
      /"r" has only 1/,
    ],
    ["columns that repeat", table(60, (row) => ({ c: 2 * row.a, d: 7, ...twoClasses(row) }))],
    ["no noise", table(60, ({ a, b }) => ({ c: a + b, y: 2 * a + b }))],
    ["two rows", table(2, ({ row }) => ({ y: row })), /only 2 rows/],
    [
      "more weights than rows",
      table(3, ({ normal }) => ({ c: normal(), d: normal(), y: normal() })),
      /only 3 rows/,
    ],
    ["a wild value", table(60, (row) => ({ c: row.row ? row.normal() : 1e12, ...values(row) }))],
  ])("with %s is usable", async (_, rows, warning = undefined) => {
    const { uncertainty, warnings } = await fitted(rows, method);
    if (warning) expect(warnings.join(" ")).toMatch(warning);
    for (const { y, ...own } of rows.slice(0, 8)) {
      const answer = uncertainty({ instance: own, along: "a" });
      expect(uncertaintyAnswerSchema.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
      for (const { estimate, interval, simultaneous, epistemic, aleatoric } of answer.band) {
        const ends = [simultaneous[0], interval[0], estimate, interval[1], simultaneous[1]];
        expect(ends).toEqual(ends.toSorted((p, q) => p - q));
        expect(Math.min(epistemic, aleatoric)).toBeGreaterThanOrEqual(0);
      }
    }
  });

  test("stays unsure in the gap between separable classes", async () => {
    const rows = Array.from({ length: 40 }, (_, i) => ({ x: (i % 2 ? 1 : -1) * (1 + i / 40), y: i % 2 }));
    const { uncertainty } = await fitted(rows, method);
    const [low, high] = uncertainty({ instance: { x: 0 } }).interval;
    expect(high - low).toBeGreaterThan(0.6);
    expect(uncertainty({ instance: { x: 2 }, class: "1" }).interval[0]).toBeGreaterThan(0.8);
  });

  test("allows for a class that a level has not shown yet, as the rule of three does", async () => {
    const rows = table(300, ({ row }) => ({ y: row < 30 ? 0 : row % 2 })).map(({ y }, row) => ({
      kind: row < 30 ? "p" : "q",
      y,
    }));
    const { uncertainty } = await fitted(rows, method, method === "moment-martingale" ? { weight: 0 } : {});
    expect(uncertainty({ instance: { kind: "p" }, class: "1" }).interval[1]).toBeGreaterThan(3 / 30);
  });

  test.each([
    [classifier, { class: "2" }, "unknown-class", "class"],
    [classifier, { atMost: 1 }, "invalid-request", "atMost"],
    [regressor, { class: "1" }, "invalid-request", "class"],
    [regressor, { level: 1 }, "invalid-request", "level"],
    [regressor, { along: "c" }, "unknown-feature", "along"],
    [regressor, { values: [1] }, "invalid-request", "values"],
    [regressor, { along: "a", values: [1, "two"] }, "invalid-request", "values.1"],
    [regressor, { along: "a", points: [{}] }, "invalid-request", "points"],
    [regressor, { points: [{ c: 1 }] }, "unknown-feature", "points.0.c"],
    [regressor, { instance: { a: 1e200, b: 0 } }, "invalid-request", "instance"],
  ])("refuses request %#", ({ uncertainty }, request, code, field) => {
    expect(() => uncertainty({ instance, ...request })).toThrow(expect.objectContaining({ code, field }));
  });

  test("repeats for a seed, tells its progress, and heeds a signal", async () => {
    const [rows, told] = [table(40, twoClasses), []];
    const run = (more) => bundleFor(rows, { method, label: "y", seed: 3, ...more });
    const bundle = await run({ onProgress: (done, total) => told.push(done / total) });
    expect(told).toEqual(told.toSorted((p, q) => p - q));
    expect([told[0], told.at(-1)]).toEqual([0, 1]);
    expect(Buffer.compare(await run({}), bundle)).toBe(0);
    expect(Buffer.compare(await run({ seed: 4 }), bundle)).not.toBe(0);
    const stop = new AbortController();
    const onProgress = (done, total) => done > total / 2 && stop.abort(new Error("Enough."));
    await expect(run({ signal: stop.signal, onProgress })).rejects.toThrow("Enough.");
  });

  test("is not added to another model, whose bundle says what would serve", async () => {
    const onto = await bundleOf(randomModel("linear", 3, {}));
    await expect(fitted(CLASSES, method, { onto })).rejects.toMatchObject({ field: "onto" });
    const { uncertainty, recourse } = await load(onto);
    expect(() => uncertainty({ instance })).toThrow(method);
    expect(() => recourse({ instance, target: { class: "1" }, minRefitShare: 0.9 })).toThrow(method);
  });
});
