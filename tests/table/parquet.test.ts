import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readAnyTable } from "../../src/terminal/tables/index.ts";
import { createSampler } from "../model/random-model.ts";

const fixture = (name) => readFileSync(`tests/fixtures/tables/${name}`);
const cellsOf = ({ columns, rowCount }) =>
  columns.map((column) => Array.from({ length: rowCount }, (_, row) => column.text(row)));

test.each(["ids.parquet", "plain.parquet"])("%s keeps every digit of its ids", async (name) => {
  const [ids, hashes, , empty] = cellsOf(await readAnyTable(fixture(name)));
  expect(ids).toEqual(Array.from({ length: 60 }, (_, row) => String(2n ** 63n - 1n - BigInt(row))));
  expect(hashes).toEqual(Array.from({ length: 60 }, (_, row) => String(2n ** 64n - 1n - BigInt(row))));
  expect(new Set(empty)).toEqual(new Set([""]));
});

test("a file with checksums that is damaged anywhere is refused, or gives the same rows", async () => {
  const [whole, sampler] = [fixture("ids.parquet"), createSampler(0)];
  const expected = cellsOf(await readAnyTable(whole));
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    const at = 5 + sampler.below(whole.length - 21);
    const bytes = Buffer.from(whole).fill(sampler.pick([0, 255]), at, at + 16);
    const found = await readAnyTable(bytes).then(cellsOf, (error) => error.code);
    if (found === "invalid-table") refused++;
    else expect(found, `at ${at}`).toEqual(expected);
  }
  expect(refused).toBeGreaterThan(100);
});

test.each([
  // The gaps of the first column are one run: its length of 60, times 2, and 1 for a value that is there.
  ["a run that is longer than its page", [0x78, 1, 255, 255], [0x7e, 1, 255, 255]],
  [
    "a value outside the column's bounds",
    [0xfe, 255, 255, 255, 255, 255, 255, 0x7f],
    [0, 0, 0, 0, 0, 0, 0, 1],
  ],
])("a file without checksums is refused for %s", async (_, from, to) => {
  const bytes = Buffer.from(fixture("plain.parquet"));
  const at = bytes.indexOf(Buffer.from(from));
  expect(at).toBeGreaterThan(0);
  bytes.set(to, at);
  await expect(readAnyTable(bytes)).rejects.toMatchObject({
    code: "invalid-table",
    message: expect.stringMatching(/in the column/),
  });
});

test("a file over a caller's limit is refused by its footer", async () => {
  const mostRows = { rows: 59, advice: "Give fewer." };
  await expect(readAnyTable(fixture("ids.parquet"), { mostRows })).rejects.toThrow(
    /limit of 59 rows. Give fewer/,
  );
});
