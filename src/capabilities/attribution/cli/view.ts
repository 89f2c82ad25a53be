import type { Description } from "../../../engine/describe.ts";
import type { Cell } from "../../../terminal/csv.ts";
import { count, percent, rounded, table } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { Sheet, View } from "../../../terminal/view.ts";
import { verdict } from "../../prediction/cli/view.ts";
import { output, sentences } from "../../recourse/cli/plan-sheet.ts";
import type { AttributeAnswer, FeatureSetAnswer, ShapAnswer } from "../answer.ts";
import type { AttributeRequest } from "../request.ts";

/** Features past this many are shown as one line. */
const MOST_SHOWN = 20;
const BAR_WIDTH = 20;

const REMOVALS = {
  baseline: "take the baseline's values",
  rows: "take their values in rows of the table",
  missing: "are missing",
};

export const attributionView: View<AttributeAnswer> = {
  show: (answer) => {
    const body = answer.method === "shap" ? showShares(answer) : showSet(answer);
    return `The model says ${verdict(answer.prediction)}.\n\n${body}`;
  },
  rows: { lines: (answer) => [verdict(answer.prediction) + printable(inBrief(answer))], sheet },
};

function inBrief(answer: AttributeAnswer): string {
  if (answer.method !== "shap") return `. ${answer.sentence}`;
  const names = answer.reasons.map(({ feature }) => feature);
  return names.length > 0 ? `, mainly because of ${names.join(", ")}` : "";
}

function showShares({ class: name, base, contributions, reasons }: ShapAnswer): string {
  const listed = reasons.map(({ sentence }, at) => `  ${at + 1}. ${printable(sentence)}\n`).join("");
  const subject = name === undefined ? "The raw score" : `The raw score of ${printable(name)}`;
  const journey = `starts at ${rounded(base)}, and the features take it to ${rounded(base + sumOf(contributions))}`;
  return `${listed && `${paint("bold", "Reasons")}\n${listed}\n`}${subject} ${journey}:\n${chart(contributions)}`;
}

function sumOf(contributions: ShapAnswer["contributions"]): number {
  return contributions.reduce((sum, { value }) => sum + value, 0);
}

function chart(contributions: ShapAnswer["contributions"]): string {
  const ranked = contributions.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rest = ranked.splice(MOST_SHOWN);
  if (rest.length > 0) ranked.push({ feature: count(rest.length, "other"), value: sumOf(rest) });
  const largest = ranked.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 1;
  const decimals = Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(largest))));
  const cells = ranked.map(({ feature, value }) => [
    printable(feature),
    (value > 0 ? "+" : "") + value.toFixed(decimals),
  ]);
  const lines = table(cells, undefined, 1).split("\n");
  return ranked.map(({ value }, at) => `${lines[at]}${bar(value / largest)}\n`).join("");
}

/** Made of signs, so that the two directions differ without colour too. */
function bar(share: number): string {
  const length = Math.round(BAR_WIDTH * Math.abs(share));
  if (length === 0) return "";
  return `  ${share < 0 ? paint("red", "-".repeat(length)) : paint("green", "+".repeat(length))}`;
}

function showSet({ prediction, after, sentence, removal, status, search, scored }: FeatureSetAnswer): string {
  const change =
    prediction.class === undefined
      ? ""
      : `  The probability of ${printable(prediction.class)} goes from ${percent(prediction.probabilities[prediction.class])} to ${percent(after.output)}.\n`;
  const proof =
    status === "optimal"
      ? `Proved the best of ${count(scored, "set")} of this size.`
      : `The best of ${count(scored, "set")} that the ${search} search tried. More --effort may find a better one.`;
  return `${paint("bold", printable(sentence))}\n${change}  The removed features ${REMOVALS[removal]}.\n  ${proof}\n`;
}

function sheet(
  { features }: Description,
  { method = "shap" }: Pick<AttributeRequest, "method">,
): Sheet<AttributeAnswer> {
  const shares = ["reasons", "class", "base", ...features.map(({ name }) => `share of ${name}`)];
  const set = ["features", "score", "prediction after", "status", "sentence"];
  return {
    header: ["prediction", ...(method === "shap" ? shares : set)],
    records: (answer) => [[output(answer.prediction), ...cellsOf(answer)]],
  };
}

function cellsOf(answer: AttributeAnswer): Cell[] {
  if (answer.method === "shap") {
    return [
      sentences(answer.reasons),
      answer.class,
      answer.base,
      ...answer.contributions.map(({ value }) => value),
    ];
  }
  const { features, score, after, status, sentence } = answer;
  return [features.join("; "), score, after.class ?? after.output, status, sentence];
}
