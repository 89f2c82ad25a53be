import type { Description } from "../../../engine/describe.ts";
import type { Feature } from "../../../table/feature.ts";
import { count, percent, rounded, table, value } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { View } from "../../../terminal/view.ts";
import type { OutcomeAnswer, TreatmentAnswer } from "../answer.ts";
import type { outcomePart } from "../part.ts";
import { outcomeSheet } from "./outcome-sheet.ts";

const VERDICTS: Record<TreatmentAnswer["status"], string> = {
  found: "The nearest treatment that would have met the target:",
  "not-found": "No treatment was found that would have met the target.",
  "already-met": "The actual outcome meets the target.",
};

export const outcomeView: View<OutcomeAnswer> = {
  show: (answer) => rank(answer) + estimates(answer) + warnings(answer),
  rows: { features, lines: (answer) => [brief(answer)], sheet: () => outcomeSheet },
};

export const treatmentView: View<TreatmentAnswer> = {
  show: (answer) => `${rank(answer)}${VERDICTS[answer.status]}\n${estimates(answer)}${warnings(answer)}`,
  rows: {
    features,
    lines: (answer) => [answer.status === "found" ? brief(answer) : VERDICTS[answer.status]],
    sheet: () => ({
      header: ["status", ...outcomeSheet.header],
      records: (answer) => outcomeSheet.records(answer).map((record) => [answer.status, ...record]),
    }),
  },
};

/** A quantile fit's lines among the facts of a description. */
export function fitFacts({ outcome: report }: Description<typeof outcomePart>): string[][] {
  if (!report) return [];
  const { estimator, size, rows, calibration } = report;
  const [treatment, outcome, ...covariates] = report.features.map(({ name }) => printable(name));
  const model = size.depth === 0 ? "linear" : `${count(size.depth, "layer")} of ${size.width}`;
  const shares = calibration.map(({ quantile, share }) => `${percent(share)} under ${quantile}`);
  return [
    [
      "Fit",
      `${outcome} by ${treatment}, given ${count(covariates.length, "covariate")}; ${estimator}, ${model}`,
    ],
    [
      "Fitted to",
      `${count(rows.used, "row")}, of which ${rows.incomplete} lack a covariate; ${rows.skipped} left out`,
    ],
    ["Held-out ranks", shares.join(", ")],
  ];
}

function features({ outcome }: Description<typeof outcomePart>): readonly Feature[] | undefined {
  return outcome?.features;
}

function rank({ quantile }: OutcomeAnswer): string {
  return `The actual outcome is above ${paint("bold", percent(quantile))} of those of like people, treated alike.\n`;
}

function estimates({ outcomes }: OutcomeAnswer): string {
  const rows = outcomes.map((one) => [
    value(one.treatment),
    rounded(one.value),
    one.interval.map(rounded).join(" to "),
  ]);
  return rows.length === 0 ? "" : table(rows, ["Treatment", "Outcome", "90% interval"], 1);
}

function warnings(answer: OutcomeAnswer): string {
  return answer.warnings
    .map(({ message }) => `${paint("yellow", "Warning:")} ${printable(message)}\n`)
    .join("");
}

function brief({ outcomes, warnings }: OutcomeAnswer): string {
  const pairs = outcomes.map((one) => `${value(one.treatment)} gives ${rounded(one.value)}`).join(", ");
  return warnings.length === 0
    ? pairs
    : `${pairs} (${[...new Set(warnings.map(({ code }) => code))].join(", ")})`;
}
