import { count, percent, rounded, table, value } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { View } from "../../../terminal/view.ts";
import { verdict } from "../../prediction/cli/view.ts";
import type { Counterfactual, RecourseAnswer } from "../answer.ts";
import { planSheet, sentences } from "./plan-sheet.ts";

const MEANINGS: Record<RecourseAnswer["status"], string> = {
  optimal: "no plan within the rules costs less",
  feasible: "the plan works, but is not proved to be the cheapest",
  infeasible: "no plan exists within the rules",
  unknown: "no plan was found, but one may exist",
  "already-met": "nothing needs to change",
};

export const recourseView: View<RecourseAnswer> = {
  show: (answer) => {
    const { prediction, typicality, counterfactuals } = answer;
    const label = (rank: number): string => (counterfactuals.length > 1 ? `Plan ${rank + 1}: ` : "");
    const plans = counterfactuals.map((plan, rank) => label(rank) + showPlan(plan));
    return [
      `The model says ${verdict(prediction)}.\n${showTypicality("The instance", typicality)}`,
      ...plans,
      showStatus(answer),
    ].join("\n");
  },
  rows: { lines, sheet: planSheet },
};

function showPlan({
  sentence,
  changes,
  cost,
  prediction,
  refitShare,
  worstCase,
  typicality,
  ranges = [],
}: Counterfactual): string {
  const leeway = new Map(ranges.map((range) => [range.feature, printable(range.sentence)]));
  const header = ["Feature", "From", "To", leeway.size > 0 ? "What will do" : ""];
  const rows = changes.map(({ feature, from, to }) => [
    printable(feature),
    value(from),
    value(to),
    leeway.get(feature) ?? "",
  ]);
  const held = refitShare === undefined ? "" : `It holds in ${percent(refitShare)} of plausible refits.\n`;
  return [
    `${paint("green", printable(sentence))}\n`,
    table(rows, header),
    `Then it says ${verdict(prediction)}. The cost is ${rounded(cost)}.\n${held}${showWorstCase(worstCase)}${showTypicality("The plan", typicality)}`,
  ].join("\n");
}

function showWorstCase(worstCase: Counterfactual["worstCase"]): string {
  if (!worstCase) return "";
  const { epsilon, margin } = worstCase;
  return `Every model within ${rounded(epsilon)} of its loss agrees, by a margin of at least ${rounded(margin)}.\n`;
}

function showStatus(answer: RecourseAnswer): string {
  const { status, lowerBound, rows } = answer;
  const line = `Status ${paint("bold", status)}: ${MEANINGS[status]}.\n${showRows(answer)}`;
  if (rows && rows.searched < rows.total) return line;
  if (status !== "feasible" && status !== "unknown") return line + showObstacles(answer);
  const floor = lowerBound ? `No plan costs less than about ${rounded(lowerBound)}. ` : "";
  return `${line}${floor}A higher --effort may settle it.\n`;
}

function showRows({ status, rows }: RecourseAnswer): string {
  if (!rows || status === "already-met") return "";
  const total = count(rows.total, "row");
  if (rows.searched === rows.total) return `Only the table's ${total} were searched.\n`;
  return `Only the ${rows.searched.toLocaleString("en")} that the bundle keeps of the table's ${total} were searched.\n`;
}

function showObstacles({ obstacles, irreducible }: RecourseAnswer): string {
  if (!obstacles) return "";
  if (obstacles.length === 0) return "Lifting the rules would not help.\n";
  const rows = obstacles.map(({ sentence, source }) => [printable(sentence), `from the ${source}`]);
  const caveat = irreducible === false ? "\nFewer of them may be enough. A higher --effort may tell.\n" : "";
  return `\n${obstacles.length > 1 ? "Together, these rules are" : "This rule is"} in the way:\n\n${table(rows)}${caveat}`;
}

function lines({ status, counterfactuals, obstacles }: RecourseAnswer): string[] {
  const aside = (text: string): string => text && paint("dim", ` (${printable(text)})`);
  if (counterfactuals.length === 0) return [`${status}, ${MEANINGS[status]}${aside(sentences(obstacles))}`];
  const held = (share?: number): string => (share === undefined ? "" : `, in ${percent(share)} of refits`);
  const typical = (share?: number): string => (share === undefined ? "" : `, typicality ${percent(share)}`);
  return counterfactuals.map(
    ({ cost, sentence, ranges, refitShare, typicality }, rank) =>
      `${rank === 0 ? status : "or else"}, cost ${rounded(cost)}${held(refitShare)}${typical(typicality)}: ${paint("green", printable(sentence))}${aside(sentences(ranges))}`,
  );
}

function showTypicality(subject: string, share: number | undefined): string {
  return share === undefined ? "" : `${subject} is at least as typical as ${percent(share)} of the data.\n`;
}
