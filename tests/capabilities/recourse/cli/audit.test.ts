import { readdirSync, readFileSync } from "node:fs";
import * as fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { Auditor } from "../../../../src/capabilities/recourse/cli/audit/audit.ts";
import { showAudit } from "../../../../src/capabilities/recourse/cli/audit/view.ts";
import { expectRefusal, folder, instances, jsonLines, onRows } from "../../../cli/command.ts";

const answer = (status, ...costs) => ({ status, counterfactuals: costs.map((cost) => ({ cost })) });

function auditOf(rows) {
  const auditor = new Auditor({ name: "Town", of: (row) => rows[row][0] });
  for (const [row, [, given]] of rows.entries()) auditor.add(row, given);
  return auditor.audit();
}

describe("an audit", () => {
  const audit = auditOf([
    ["Ulm", answer("optimal", 1, 50)],
    ["Ulm", answer("optimal", 10)],
    ["Ulm", answer("feasible", 2)],
    ["Ulm", answer("optimal", 4)],
    ["Ulm", answer("infeasible")],
    ["Ulm", answer("already-met")],
    ["Aachen", answer("infeasible")],
    ["Aachen", answer("infeasible")],
    ["Aachen", answer("unknown")],
    ["Aachen", undefined],
    [null, answer("already-met")],
  ]);

  test("counts proofs apart from unknowns, among the rows in need", () => {
    expect(audit.overall).toMatchObject({
      rows: 11,
      inNeed: 8,
      noRecourse: { proved: 3 / 8, unknown: 1 / 8 },
    });
    expect(audit.groups).toMatchObject([
      { group: "Aachen", statuses: { error: 1 }, noRecourse: { proved: 2 / 3, unknown: 1 / 3 }, costs: null },
      { group: "Ulm", rows: 6, noRecourse: { proved: 1 / 5, unknown: 0 } },
      { group: null, inNeed: 0, noRecourse: null },
    ]);
  });

  test("has NumPy's percentiles of each row's cheapest plan", () => {
    const p90 = expect.closeTo(8.2, 12);
    expect(audit.overall.costs).toEqual({ min: 1, p25: 1.75, median: 3, p75: 5.5, p90, max: 10, mean: 4.25 });
  });

  test("tells a person the same, and what is in doubt", () => {
    const text = showAudit(audit).replace(/ +/g, " ");
    expect(text).toContain("Aachen 4 3 (100.0%) 0 (0.0%) 2 (66.7%) 1 (33.3%)\n");
    expect(text).toContain("All rows 1 1.75 3 5.5 8.2 10 4.25\n");
    expect(text).toMatch(/1 row with an error.*\n.*1 plan not proved/);
    expect(text).not.toContain("NaN");
  });

  test("keeps any value as a group of its own, and shows no control character", () => {
    const group = fc.constantFrom(
      "__proto__",
      "\x1b[2J",
      "All rows",
      "10",
      "9",
      "-1",
      "1.5",
      "01",
      "1",
      null,
    );
    const property = fc.property(fc.array(group), (values) => {
      const { groups, overall } = auditOf(values.map((value) => [value, answer("optimal", 1)]));
      expect(groups.length).toBe(new Set(values).size);
      for (const { group, rows } of groups) expect(rows).toBe(values.filter((v) => v === group).length);
      const numbers = groups.map(({ group }) => Number.parseFloat(group)).filter(Number.isFinite);
      expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
      expect(showAudit({ overall, groups })).not.toContain("\x1b");
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("recourse --rows", () => {
  const table = Papa.unparse(
    instances.map((instance, row) => ({ Branch: row % 3 ? "north" : "south", ...instance })),
  );
  const recourse = (...flags) => onRows("recourse", table, "--class", "good", ...flags);

  test("with --json and --group, ends with the audit of the plans before it", () => {
    const plans = jsonLines(recourse("--json", "--group", "Branch").stdout);
    const { audit } = plans.pop();
    const south = plans.filter((_, row) => row % 3 === 0);
    const costs = south.flatMap(({ counterfactuals }) => counterfactuals.map(({ cost }) => cost));
    expect(audit).toMatchObject({ by: "Branch", overall: { rows: instances.length } });
    expect(audit.groups[1]).toMatchObject({
      group: "south",
      rows: south.length,
      inNeed: south.filter(({ prediction }) => prediction.class === "bad").length,
      costs: { min: Math.min(...costs), max: Math.max(...costs) },
    });
  });

  test("saves the audit beside the plans, and shows it", () => {
    const at = folder();
    const files = ["--out", at("plans.csv"), "--audit", at("audit.json")];
    const { stdout } = recourse("--max-changes", "0", "--group", "Sex", ...files);
    const { overall, groups } = JSON.parse(readFileSync(at("audit.json"), "utf8"));
    expect(overall).toMatchObject({ noRecourse: { proved: 1, unknown: 0 }, costs: null });
    expect(groups.map(({ group }) => group)).toEqual(["female", "male"]);
    expect(stdout).toMatch(new RegExp(`^Wrote .*All rows .* ${overall.inNeed} \\(100.0%\\)`, "s"));
  });

  test("refuses a group that is no column, and one file for two outputs", () => {
    const at = folder();
    expectRefusal(recourse("--group", "Brunch"), /Did you mean "Branch"/);
    expectRefusal(recourse("--out", at("a"), "--audit", at("a")), /--audit.*given as --out/);
    expect(readdirSync(at())).toEqual([]);
  });
});
