// How each kind of recourse answer is shown.
import { expect, test } from "vitest";
import { recourseView } from "../../../../src/capabilities/recourse/cli/view.ts";

const [bad, good] = ["bad", "good"].map((name) => ({ class: name, probabilities: { [name]: 0.6 } }));
const plan = (feature, from, to, cost) => ({
  changes: [{ feature, from, to }],
  sentence: `Lower ${feature} from ${from} to ${to}`,
  ranges: [{ feature, sentence: `${feature} ${to} or less` }],
  cost,
  prediction: good,
});
const planned = {
  status: "optimal",
  prediction: bad,
  lowerBound: 0.5,
  counterfactuals: [plan("Duration", 24, 18, 0.5), plan("Amount", 3000, 2000, 1)],
};
const blocked = {
  status: "infeasible",
  prediction: bad,
  lowerBound: null,
  counterfactuals: [],
  obstacles: [
    { source: "bundle", sentence: "Age is fixed" },
    { source: "request", sentence: "At most 1 change" },
  ],
  irreducible: true,
};

const { show, rows } = recourseView;

test("plans are numbered, each with its ranges", () => {
  expect(show(planned)).toMatch(/Plan 1: Lower Duration.*24 +18 +Duration 18 or less.*Plan 2: Lower Amount/s);
  expect(rows.lines(planned)).toEqual([
    "optimal, cost 0.5: Lower Duration from 24 to 18 (Duration 18 or less)",
    "or else, cost 1: Lower Amount from 3000 to 2000 (Amount 2000 or less)",
  ]);
});

test("an open search gives its bound, and what to do", () => {
  expect(show({ ...planned, status: "feasible", lowerBound: 0.25 })).toMatch(
    /less than about 0.25.*--effort/,
  );
  expect(show(planned)).not.toContain("--effort");
});

test("obstacles say where each rule came from, and whether all are needed", () => {
  expect(show(blocked)).toMatch(/Age is fixed +from the bundle\n +At most 1 change +from the request\n$/);
  expect(show({ ...blocked, irreducible: false })).toContain("Fewer of them may be enough");
  expect(show({ ...blocked, obstacles: [] })).toContain("would not help");
  expect(rows.lines(blocked)[0]).toContain("(Age is fixed; At most 1 change)");
});

test("a sheet has a record for each plan, and no column for a fixed feature", () => {
  const features = ["Age", "Duration", "Amount"].map((name) => ({ name }));
  const { header, records } = rows.sheet({ features, constraints: { Age: { fixed: true } } });
  const named = (answer) =>
    records(answer).map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
  expect(header).not.toContain("new Age");
  expect(named(planned)).toMatchObject([
    { rank: 1, cost: 0.5, ranges: "Duration 18 or less", "new Duration": 18, "new Amount": undefined },
    { rank: 2, cost: 1, "new Duration": undefined, "new Amount": 2000 },
  ]);
  expect(named(blocked)).toMatchObject([
    { status: "infeasible", obstacles: "Age is fixed; At most 1 change" },
  ]);
});
