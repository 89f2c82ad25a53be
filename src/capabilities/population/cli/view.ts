import { count, rounded, table, value } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import { aim, costliestFirst, figures, headline, manner, type Result, verdict } from "./result.ts";

const MOST_PLANS = 10;

export function showPopulation(result: Result): string {
  const changed = result.answer.plans.length > 0;
  const rows = figures(result).map(({ name, before = "", after }) => [name, before, after]);
  return [
    `${aim(result)}\n${paint("bold", headline(result))}.\n${showVerdict(result)}`,
    table(rows, ["", "Before", "After"], 1),
    ...(changed ? [showFeatures(result), showPlans(result)] : []),
  ].join("\n");
}

function showVerdict(result: Result): string {
  const found = verdict(result);
  return found ? `${paint(found.met ? "green" : "yellow", found.word)}: ${found.reason}\n` : "";
}

function showFeatures({ answer: { byFeature } }: Result): string {
  const rows = byFeature.map((summary) => [
    printable(summary.feature),
    count(summary.rows, "row"),
    manner(summary),
  ]);
  return `${paint("bold", "What changes")}\n${table(rows)}`;
}

function showPlans({ answer, labels }: Result): string {
  const { outputs, costs, plans } = answer;
  const rows = costliestFirst(answer)
    .slice(0, MOST_PLANS)
    .map(({ row, sentence }) => [
      ...labels.cells(row).map(value),
      ...[outputs.before[row], outputs.after[row], costs[row]].map(rounded),
      printable(sentence),
    ]);
  const header = [...labels.header.map(printable), "before", "after", "cost", "plan"];
  const rest = plans.length - rows.length;
  const more = rest > 0 ? `  and ${count(rest, "more row")}; --out FILE writes them all\n` : "";
  return `${paint("bold", "Who changes most")}\n${table(rows, header)}${more}`;
}
