import { describe, expect, test } from "vitest";
import { readLabelled } from "../../src/fit/labelled.ts";
import { readFeaturesFile } from "../../src/pack/features-file.ts";
import { readTable } from "../../src/table/read-table.ts";
import { toCsv } from "./tables.ts";

const rows = (change) =>
  toCsv(Array.from({ length: 12 }, (_, row) => ({ x: row % 5, y: row % 2, ...change(row) })));

function read(data, { features, ...options }: Record<string, unknown> = {}) {
  const warnings = [];
  const materials = {
    table: readTable(data),
    file: readFeaturesFile(features),
    warn: (text) => warnings.push(text),
  };
  const { schema, entries, labels } = readLabelled({ label: "y", ...options }, materials as never);
  return {
    ...schema,
    names: schema.features.map(({ name }) => name),
    entries,
    labels: [...labels],
    warnings,
  };
}

describe("the label", () => {
  test.each([
    ["two numbers", (row) => (row % 2 ? 10 : 9), ["9", "10"]],
    ["two numbers, spelt two ways", (row) => ["1", "0", "1.0"][row % 3], ["0", "1"]],
    ["true and false", (row) => (row % 2 ? "yes" : "no"), ["no", "yes"]],
    ["text", (row) => ["b", "none", "a"][row % 3], ["a", "b", "none"]],
    ["three numbers", (row) => row % 3, undefined],
  ])("of %s", (_, y, classes) => {
    expect(read(rows((row) => ({ y: y(row) }))).classes).toEqual(classes);
  });

  test("of decimals with commas is a value", () => {
    const { classes, labels } = read("x;y\n1;1,5\n2;2,25\n3;4\n4;0,5");
    expect({ classes, labels }).toEqual({ classes: undefined, labels: [1.5, 2.25, 4, 0.5] });
  });

  test("is read as the task or the features say", () => {
    const three = rows((row) => ({ y: row % 3 }));
    expect(read(three, { task: "classification" }).classes).toEqual(["0", "1", "2"]);
    expect(read(three, { features: { features: [{ name: "y", type: "category" }] } }).classes).toHaveLength(
      3,
    );
    expect(read(three, { features: { classes: ["2", "1", "0"] } }).labels.slice(0, 3)).toEqual([2, 1, 0]);
    expect(
      read(
        rows(() => ({})),
        { task: "regression" },
      ).classes,
    ).toBeUndefined();
  });

  test("leaves out the rows where it is missing or a code", () => {
    const data = rows((row) => ({ y: ["", "NA", -9][row] ?? row }));
    const { labels, entries, warnings } = read(data, {
      features: { features: [{ name: "y", special: [-9] }] },
    });
    expect(labels).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11]);
    expect([...entries[0]]).toEqual(labels.map((row) => row % 5));
    expect(warnings).toEqual([expect.stringContaining('3 of the rows have no "y"')]);
  });

  test.each([
    ["one class", "good", {}, /"y" is "good" in every row/],
    ["only true", "yes", {}, /"y" is "yes" in every row/],
    ["one value", 4, {}, /"y" is 4 in every row/],
    ["nothing", "", {}, /No row has a value for "y"/],
    ["text, for a regression", "good", { task: "regression" }, /holds text/],
    ["classes, for a regression", 1, { task: "regression", features: { classes: ["0", "1"] } }, /no classes/],
  ])("of %s is refused", (_, y, options, message) => {
    expect(() =>
      read(
        rows(() => ({ y })),
        options,
      ),
    ).toThrow(message);
  });
});

describe("a column", () => {
  test.each([
    ["id", (row) => 100 - row],
    ["customer_id", (row) => row * 7],
    ["CustomerID", (row) => row],
    ["Unnamed: 0", (row) => row],
    ["Name", (row) => `person ${row}`],
    ["Notes", () => ""],
  ])("such as %s is left out, unless it is declared", (name, cell) => {
    const data = rows((row) => ({ [name]: cell(row) }));
    expect(read(data)).toMatchObject({ names: ["x"], warnings: [expect.stringContaining("left out")] });
    expect(read(data, { features: { features: [{ name }] } }).names).toEqual(["x", name]);
  });

  test("is kept where it only looks like an id", () => {
    const { names } = read(rows((row) => ({ Paid: row, Year: 2000 + row, store_id: row % 3 })));
    expect(names).toEqual(["x", "Paid", "Year", "store_id"]);
  });

  test("that is constant is fixed", () => {
    const { constraints } = read(rows(() => ({ rate: 3, kind: "a" })));
    expect(constraints).toEqual({ rate: { fixed: true }, kind: { fixed: true } });
  });

  test("has NaN for a missing cell", () => {
    const { entries } = read(rows((row) => ({ x: row ? row : "", kind: row ? "ab"[row % 2] : "?" })));
    expect(entries.map((column) => [column[0], column[1]])).toEqual([
      [Number.NaN, 1],
      [Number.NaN, 1],
    ]);
  });

  test("is needed beside the label", () => {
    expect(() => read("id,y\n1,a\n2,b")).toThrow(/no column to predict/);
  });
});
