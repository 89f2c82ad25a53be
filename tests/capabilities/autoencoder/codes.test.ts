import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { toCsv } from "../../fit/tables.ts";
import { DECODERS, fitted, groups, mean } from "./support.ts";

const rows = groups(450);
const fresh = groups(90, 2);
const { encode, decode, describe: report, bytes } = await fitted(rows, { trees: 60, dimensions: 8 });
const roundTrip = (given, more = {}) => decode({ codes: encode({ rows: given }).codes, ...more }).rows;
const refusal = (code, field, message) =>
  expect.objectContaining({ code, field, message: expect.stringMatching(message) });

test.each(DECODERS)("%s brings new rows back to their own group, on the value grid", (decoder) => {
  const back = roundTrip(fresh, { decoder });
  expect(mean(back.map(({ colour }, row) => Number(colour === fresh[row].colour)))).toBeGreaterThan(0.95);
  // The groups lie 10 apart in x and 40 in y, with standard deviations of 1 and 3.
  expect(mean(back.map(({ x }, row) => Math.abs(x - fresh[row].x)))).toBeLessThan(1.5);
  expect(mean(back.map(({ y }, row) => Math.abs(y - fresh[row].y)))).toBeLessThan(4.5);
  expect(back.every(({ y }) => Number.isInteger(y))).toBe(true);
});

test("one neighbour is the row of the table whose code is nearest", () => {
  const { codes } = encode({ rows });
  const distance = (one, other) => Math.hypot(...one.map((value, k) => value - other[k]));
  for (const code of encode({ rows: fresh.slice(0, 10) }).codes) {
    const [own] = encode(decode({ codes: [code], neighbours: 1 })).codes;
    expect(distance(own, code)).toBeCloseTo(Math.min(...codes.map((other) => distance(other, code))), 5);
  }
});

test("typicality is near uniform for new rows, and 0 for a mix of groups that never occurs", () => {
  const { typicality } = encode({ rows: groups(600, 3) });
  for (const share of [0.25, 0.5, 0.75])
    expect(Math.abs(mean(typicality.map((own) => Number(own <= share))) - share)).toBeLessThan(0.15);
  // Each of these values is common by itself.
  const mixes = [
    { x: 0, y: 40, colour: "blue" },
    { x: 10, y: 0, colour: "red" },
  ];
  expect(encode({ rows: mixes }).typicality).toEqual([0, 0]);
});

test("the map is dense where the rows are", () => {
  const { x, y, density } = report().autoencoder.map;
  const cell = (value, [low, high]) => Math.floor((density.length * (value - low)) / (high - low));
  const masses = encode({ rows: fresh }).codes.map(([across, up]) => density[cell(up, y)][cell(across, x)]);
  expect(mean(masses)).toBeGreaterThan(5 * mean(density.flat()));
});

test("a seed settles the bytes, progress rises to its total, and a signal stops the fit", async () => {
  const heard = [];
  const onProgress = (done, total) => heard.push(done / total);
  expect((await fitted(rows, { trees: 60, dimensions: 8, onProgress })).bytes).toEqual(bytes);
  expect(heard).toEqual(heard.toSorted((a, b) => a - b));
  expect(heard.at(-1)).toBe(1);
  const controller = new AbortController();
  const stopping = { signal: controller.signal, onProgress: () => controller.abort(new Error("Enough")) };
  await expect(fitted(rows, stopping)).rejects.toThrow("Enough");
});

describe("bad input", () => {
  test.each([[[]], [[1, 2]], [Array(9).fill(0)]])("the code %j has the wrong length", (code) => {
    expect(() => decode({ codes: [Array(8).fill(0), code] })).toThrow(
      refusal("invalid-request", "codes.1", /have 8/),
    );
  });

  test.each(DECODERS)("%s gives a row within the table's range for a code far from any", (decoder) => {
    const [{ x, colour }] = decode({ codes: [Array(8).fill(-1e12)], decoder }).rows;
    expect(Math.abs(x - 10)).toBeLessThan(14);
    expect(["red", "green", "blue"]).toContain(colour);
  });

  test("a row is checked as an instance is, and only the first decoder has neighbours", () => {
    expect(() => encode({ rows: [{ x: 1, y: 1, colour: "rde" }] })).toThrow(/"rde".*"red"/);
    expect(() => decode({ codes: [], decoder: "lasso", neighbours: 3 })).toThrow(
      refusal("invalid-request", "neighbours", /lasso/),
    );
  });

  test.each([
    ["fewer rows than dimensions", groups(12), { dimensions: 12 }, "dimensions", /at most 11/],
    ["a handful of rows", groups(5), {}, "data", /at least 10 rows/],
    ["a forest that is not there", groups(30), { forest: "onto" }, "forest", /there is none/],
    [
      "a model without trees",
      groups(30),
      { onto: readFileSync("tests/released/fixtures/format-1/uncertainty/classes.bin"), forest: "onto" },
      "forest",
      /has none/,
    ],
  ])("%s is refused", async (_, table, options, field, message) => {
    await expect(fitted(table, options)).rejects.toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });

  test.each(DECODERS)("constant columns come back as they were, beside gaps, by %s", async (decoder) => {
    const table = groups(90).map((row) => ({
      ...row,
      y: row.colour === "red" ? "" : row.y,
      flat: 7,
      kind: "one",
    }));
    const own = await fitted(table, { trees: 20 });
    const { codes } = own.encode({ rows: [{ ...table[0], y: null }, table[1]] });
    expect(own.decode({ codes, decoder }).rows).toMatchObject([
      // The other decoders find a region, which can hold both the gap and some numbers.
      { ...(decoder === "neighbours" && { y: null }), colour: "red", flat: 7, kind: "one" },
      { y: expect.any(Number), colour: "green", flat: 7, kind: "one" },
    ]);
  });

  test("rows that are all the same have codes of 0, and a warning", async () => {
    const row = { a: 1, b: "same" };
    const own = await fitted([row], { data: toCsv(Array(20).fill(row)), dimensions: 2, trees: 5 });
    expect(own.warnings).toContainEqual(expect.stringMatching(/only 0 of the 2 dimensions/));
    expect(own.encode({ rows: [row] })).toEqual({ codes: [[0, 0]], typicality: [1] });
    for (const decoder of DECODERS) expect(own.decode({ codes: [[0, 0]], decoder }).rows).toEqual([row]);
  });
});
