import { count, percent, rounded, table, value } from "../../../../terminal/format.ts";
import { paint, printable } from "../../../../terminal/terminal.ts";
import type { Audit } from "./audit.ts";
import type { Summary } from "./tally.ts";

type Labelled = [label: string, summary: Summary];

const COSTS = {
  min: "Least",
  p25: "25%",
  median: "Median",
  p75: "75%",
  p90: "90%",
  max: "Most",
  mean: "Mean",
};

export function showAudit({ overall, by = "", groups = [] }: Audit): string {
  const lines = [
    ...groups.map((summary): Labelled => [value(summary.group), summary]),
    ["All rows", overall] as Labelled,
  ];
  const section = (title: string, header: string[], cells: (summary: Summary) => string[]): string => {
    const rows = lines.map(([label, summary]) => [label, ...cells(summary)]);
    return `${paint("bold", title)}\n${table(rows, [printable(by), ...header], 1)}`;
  };
  return [
    section("Who has recourse", ["Rows", "In need", "Have a plan", "Proved none", "Unknown"], shares),
    overall.costs && section("What the cheapest plans cost", Object.values(COSTS), costs),
    notes(overall),
  ]
    .filter(Boolean)
    .join("\n");
}

function shares({ rows, inNeed, statuses }: Summary): string[] {
  const { optimal, feasible, infeasible, unknown, error } = statuses;
  const share = (part: number, whole: number): string =>
    `${part.toLocaleString("en")} ${(whole > 0 ? `(${percent(part / whole)})` : "").padStart(8)}`;
  return [
    rows.toLocaleString("en"),
    share(inNeed, rows - error),
    ...[optimal + feasible, infeasible, unknown].map((part) => share(part, inNeed)),
  ];
}

function costs(summary: Summary): string[] {
  const keys = Object.keys(COSTS) as (keyof typeof COSTS)[];
  return keys.map((key) => (summary.costs ? rounded(summary.costs[key]) : "-"));
}

function notes({ statuses: { feasible, unknown, error } }: Summary): string {
  return [
    "A row is in need if it misses the target. The shares beside that are of those in need.",
    error > 0 && `The shares leave out ${count(error, "row")} with an error.`,
    feasible > 0 && `The costs include ${count(feasible, "plan")} not proved to be the cheapest.`,
    feasible + unknown > 0 && "A higher --effort may settle more rows.",
  ]
    .flatMap((note) => (note ? `${note}\n` : []))
    .join("");
}
