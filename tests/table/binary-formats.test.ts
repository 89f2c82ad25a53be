import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readTable } from "../../src/table/read-table.ts";
import { isUnnamed } from "../../src/table/table.ts";
import { readAnyTable } from "../../src/terminal/tables/index.ts";
import { contents } from "./contents.ts";

const fixture = (name) => readFileSync(`tests/fixtures/tables/${name}`);
const NAMES = ["snappy.parquet", "zstd.parquet", "gzip.parquet", "pandas.xlsx", "report.xlsx"];

test.each(NAMES)("reads %s", async (name) => {
  const table = await readAnyTable(fixture(name));
  expect(contents(table)).toMatchObject({
    Town: ["Zürich", "Łódź", null],
    Age: [31, null, 45],
    Rate: [0.1, 1.234, -3],
    Debt: [1200.5, 0.3, null],
    Married: ["true", "false", "true"],
    Since: ["2020-01-02", "2020-01-02", "2020-01-02"],
  });
  expect(table.columns.filter(isUnnamed)).toHaveLength(1);
});

test("says which sheet it read, and counts lines as the sheet does", async () => {
  const table = await readAnyTable(fixture("report.xlsx"));
  expect(table.warnings).toEqual([expect.stringMatching(/"Loans", was read/)]);
  expect(table.line(0)).toBe(4);
});

test.each(["snappy.parquet", "pandas.xlsx"])(
  "refuses %s when it is cut off, and in the library",
  async (name) => {
    await expect(readAnyTable(fixture(name).subarray(0, 900))).rejects.toMatchObject({
      code: "invalid-table",
      message: expect.stringMatching(/cannot be read/),
    });
    expect(() => readTable(fixture(name))).toThrow(/elsewise command/);
  },
);
