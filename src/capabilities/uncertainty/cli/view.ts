import type { Description } from "../../../engine/describe.ts";
import type { Cell } from "../../../terminal/csv.ts";
import { count, percent, rounded, table, value } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { View } from "../../../terminal/view.ts";
import type { Assessment, DistributionAnswer, Estimated, Interval, UncertaintyAnswer } from "../answer.ts";
import type { distributionPart } from "../distribution-part.ts";
import type { refitsPart } from "../refits-part.ts";

type Format = (number: number) => string;
type BandPoint = NonNullable<UncertaintyAnswer["band"]>[number];

const HEADER = [
  ...["of", "at", "estimate", "low", "high", "epistemic", "aleatoric"],
  ...["prediction low", "prediction high", "unseen", "simultaneous low", "simultaneous high"],
];

export const uncertaintyView: View<UncertaintyAnswer> = {
  show: (answer) => [`${headline(answer)}.\n`, split(answer), ...band(answer), ...caveat(answer)].join("\n"),
  rows: {
    lines: (answer) => [
      headline(answer) + (answer.unseen ? ` (unseen: ${printable(answer.unseen.join(", "))})` : ""),
      ...(answer.band ?? []).map((point) => {
        const [at, estimate, own, together] = bandRow(point, formatOf(answer));
        return `  at ${at}: ${estimate}, ${own}, or at all points together ${together}`;
      }),
    ],
    sheet: () => ({ header: HEADER, records }),
  },
};

export const distributionView: View<DistributionAnswer> = {
  show: ({ column, level, mean, standardDeviation, skewness, kurtosis, quantiles, shares }) => {
    const row = (name: string, { estimate, interval }: Estimated, format = rounded): string[] => [
      name,
      format(estimate),
      span(interval, format),
    ];
    const rows = [
      row("Mean", mean),
      row("Standard deviation", standardDeviation),
      row("Skewness", skewness),
      row("Kurtosis", kurtosis),
      ...quantiles.map((one) => row(`${exactPercent(one.share)} quantile`, one)),
      ...shares.map((one) => row(`Share at most ${one.atMost}`, one, percent)),
    ];
    return table(rows, [printable(column), "Estimate", `${exactPercent(level)} interval`], 1);
  },
};

/** The refits' and the distribution's lines among the facts of a description. */
export function uncertaintyFacts({
  uncertainty,
  distribution,
}: Description<typeof refitsPart | typeof distributionPart>): string[][] {
  const mixture = (weight?: number): string =>
    weight === undefined ? "" : `, with the weight ${weight.toFixed(2)} on the parametric model`;
  const facts: string[][] = [];
  if (uncertainty) {
    const { method, refits, rows, weight } = uncertainty;
    facts.push([
      "Uncertainty",
      `${method}, ${count(refits, "refit")} from ${count(rows, "row")}${mixture(weight)}`,
    ]);
  }
  if (distribution) {
    const { column, rows, weight } = distribution;
    facts.push(["Distribution", `${printable(column)}, from ${count(rows, "row")}${mixture(weight)}`]);
  }
  return facts;
}

function headline(answer: UncertaintyAnswer): string {
  const { estimate, interval, level } = answer;
  const format = formatOf(answer);
  const within = `with a ${exactPercent(level)} interval of ${span(interval, format)}`;
  return `The ${printable(subject(answer))} is ${paint("bold", format(estimate))}, ${within}`;
}

function subject(answer: UncertaintyAnswer): string {
  if (answer.class !== undefined) return `probability of ${answer.class}`;
  return answer.atMost === undefined ? "mean" : `probability of at most ${answer.atMost}`;
}

function split({ epistemic, aleatoric, predictionInterval, level }: UncertaintyAnswer): string {
  const rows = [
    ["Epistemic", rounded(epistemic), "more rows would remove it"],
    ["Aleatoric", rounded(aleatoric), "it would remain"],
  ];
  if (!predictionInterval) return table(rows, ["Uncertainty", "Nats", ""]);
  const single = `One new value has a ${exactPercent(level)} interval of ${span(predictionInterval, rounded)}.`;
  return `${table(rows, ["Uncertainty", "Variance", ""])}\n${single}\n`;
}

function band(answer: UncertaintyAnswer): string[] {
  if (!answer.band) return [];
  const rows = answer.band.map((point) => bandRow(point, formatOf(answer)));
  return [table(rows, ["At", "Estimate", "Each point", "All together"], 1)];
}

function bandRow(point: BandPoint, format: Format): string[] {
  return [
    place(point),
    format(point.estimate),
    span(point.interval, format),
    span(point.simultaneous, format),
  ];
}

function place({ at }: BandPoint): string {
  const parts = Object.entries(at).map(([name, cell]) => `${printable(name)} ${value(cell)}`);
  return parts.join(", ") || "the instance";
}

function caveat(answer: UncertaintyAnswer): string[] {
  const names = new Set([answer, ...(answer.band ?? [])].flatMap(({ unseen = [] }) => unseen));
  if (names.size === 0) return [];
  const found = `No row of the table had ${printable([...names].join(", "))} missing or unlisted like this`;
  return [
    `${paint("yellow", "Warning:")} ${found}. The model takes an average, and the intervals leave that doubt out.\n`,
  ];
}

/** A record for the instance, and then one for each point of its band. */
function records(answer: UncertaintyAnswer): Cell[][] {
  const cells = (at: string | null, one: Assessment, simultaneous?: Interval): Cell[] => [
    ...[subject(answer), at, one.estimate, ...one.interval, one.epistemic, one.aleatoric],
    ...(one.predictionInterval ?? [null, null]),
    one.unseen?.join(", "),
    ...(simultaneous ?? [null, null]),
  ];
  return [
    cells(null, answer),
    ...(answer.band ?? []).map((point) => cells(place(point), point, point.simultaneous)),
  ];
}

function formatOf({ predictionInterval }: UncertaintyAnswer): Format {
  return predictionInterval ? rounded : percent;
}

function span(interval: Interval, format: Format): string {
  return interval.map((end) => format(end)).join(" to ");
}

function exactPercent(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}
