import * as fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { predictionView } from "../../src/capabilities/prediction/cli/view.ts";
import { recourseView } from "../../src/capabilities/recourse/cli/view.ts";
import { showDescription } from "../../src/cli/description.ts";
import { csvFile, csvLine } from "../../src/terminal/csv.ts";
import { jsonLine } from "../../src/terminal/terminal.ts";

const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'=+-@\t\r\n",1\x1b\x7f\x9b\u202e'),
    fc.string({ unit: "grapheme", maxLength: 1 }),
  ),
});
const readBack = (cell) => Papa.parse(csvLine(["first", cell]), { delimiter: ",", newline: "\n" }).data[0][1];

describe("a CSV cell", () => {
  test.each(["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", "=1\n+1", "-1\n+1"])(
    "%j is no formula",
    (text) => {
      expect(readBack(text)).toBe(`'${text}`);
    },
  );

  test.each([-3, -1.5e-7, "-8", "-0.25", false, 0])("%j is written as it is", (cell) => {
    expect(csvLine([cell])).toBe(`${cell}\n`);
  });

  test("loses no text, and starts no formula", () => {
    const property = fc.property(anyText, (text) => {
      const cell = readBack(text);
      expect([text, `'${text}`]).toContain(cell);
      if (/^[=+\-@\t\r]/.test(cell)) expect(Number(cell)).not.toBeNaN();
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test("a CSV file has a byte-order mark only where Excel needs one", () => {
  expect([csvFile("Age\n"), csvFile("Âge\n")]).toEqual(["Age\n", "\ufeffÂge\n"]);
});

test("no name or value reaches the terminal as a control character", () => {
  const property = fc.property(fc.oneof(anyText, fc.constantFrom("__proto__", "constructor")), (text) => {
    const prediction = { class: text, probabilities: { [text]: 1 }, scores: [0] };
    const said = [{ feature: text, source: "request", sentence: text }];
    const plan = {
      ranges: said,
      changes: [{ feature: text, from: text, to: text }],
      sentence: text,
      cost: 1,
      prediction,
    };
    const answer = { status: "feasible", prediction, counterfactuals: [plan] };
    const blocked = { status: "infeasible", prediction, counterfactuals: [], obstacles: said };
    const features = [{ name: text, type: "category", categories: [text] }];
    const constraints = { [text]: { allowed: [text] } };
    const shown = [
      showDescription({ features, classes: [text], constraints, operations: [] }),
      predictionView.show(prediction),
      recourseView.show(answer),
      recourseView.show(blocked),
    ];
    for (const lines of shown) expect(lines.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    for (const line of [
      ...recourseView.rows.lines(answer),
      ...recourseView.rows.lines(blocked),
      jsonLine(text).trimEnd(),
    ]) {
      expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
    }
    expect(JSON.parse(jsonLine(text))).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
