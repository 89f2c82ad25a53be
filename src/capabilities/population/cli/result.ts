// A population's answer with what its views need beside it, and the words that they share.

import { count, percent, rounded } from "../../../core/figures.ts";
import { levelOf } from "../../../core/level.ts";
import { value } from "../../../core/printable.ts";
import { meanOf } from "../../../core/vectors.ts";
import type { Value } from "../../../table/row-codec.ts";
import type { FeatureSummary, PopulationAnswer, RowPlan } from "../answer.ts";
import type { PopulationRequest } from "../request.ts";

const MOST_SWITCHES = 3;

/** The columns that tell a person which row is which. */
export interface Labels {
  header: string[];
  cells(row: number): Value[];
}

export interface Result {
  request: PopulationRequest;
  answer: PopulationAnswer;
  labels: Labels;
}

/** A figure before the changes, where it has one, and after them. */
export interface Figure {
  name: string;
  before?: string;
  after: string;
}

export function headline({ answer: { plans, rows } }: Result): string {
  if (plans.length === 0) return "No row changes";
  return `${plans.length.toLocaleString("en")} of ${count(rows.length, "row")} ${plans.length === 1 ? "changes" : "change"}`;
}

export function outputName({ request: { target } }: Result): string {
  return target.class === undefined ? "predicted value" : `probability of ${value(target.class)}`;
}

/** What was asked, as sentences. */
export function aim(result: Result): string {
  const { target, maxRows, maxChanges, maxCost } = result.request;
  const { rate, cutoff, shift, outputs = [] } = target;
  const output = outputName(result);
  const approved = cutoff === undefined ? "over one half" : `of at least ${grouped(cutoff)}`;
  let goal = `make the ${output} follow a sample of ${count(outputs.length, "value")}`;
  if (shift !== undefined)
    goal = `${shift < 0 ? "lower" : "raise"} the ${output} by ${grouped(Math.abs(shift))}`;
  if (rate !== undefined) goal = `approve ${percent(rate)} of the rows, with a ${output} ${approved}`;
  const caps = [
    maxRows !== undefined && `at most ${count(maxRows, "row")}`,
    maxChanges !== undefined && `at most ${count(maxChanges, "feature")} per row`,
    maxCost !== undefined && `no row by a cost over ${maxCost}`,
  ].filter(Boolean);
  return `The target is to ${goal}.${caps.length > 0 ? ` It may change ${caps.join(", and ")}.` : ""}`;
}

export function figures(result: Result): Figure[] {
  const { rate, outputs, trace, outputDistance, inputDistance, plans, costs } = result.answer;
  const all: (Figure | undefined | false)[] = [
    rate && { name: "Approved", before: percent(rate.before), after: percent(rate.after) },
    { name: "Mean output", before: figure(meanOf(outputs.before)), after: figure(meanOf(outputs.after)) },
    // Any output past the cutoff meets a rate, so the distance to one sample of them says nothing.
    !rate && {
      name: "Output distance",
      before: figure(trace[0].outputDistance),
      after: figure(outputDistance),
    },
    { name: "Input distance", after: figure(inputDistance) },
    plans.length > 0 && {
      name: "Mean cost of a plan",
      after: figure(meanOf(plans.map(({ row }) => costs[row]))),
    },
  ];
  return all.flatMap((figure) => figure || []);
}

/** Whether the rate or the limits that were asked for hold, if there were any. */
export function verdict({
  request,
  answer,
}: Result): { met: boolean; word: string; reason: string } | undefined {
  const { limits, target } = request;
  if (answer.rate && target.rate !== undefined) {
    const met = answer.rate.after >= target.rate - 1e-9;
    const reason = met ? "enough rows are approved." : "no more plans were found within the rules and caps.";
    return { met, word: met ? "Rate met" : "Rate not met", reason };
  }
  if (!limits) return undefined;
  const [input, output] = (["input", "output"] as const).map((side) => against(answer, side, limits[side]));
  const level = levelOf(limits);
  const sureness = level === undefined ? "" : `at ${percent(level)} confidence, `;
  const met = answer.status === "certified";
  return { met, word: met ? "Certified" : "Uncertified", reason: `${sureness}${input}, and ${output}.` };
}

function against(answer: PopulationAnswer, side: "input" | "output", most: number): string {
  const versus = (amount: number): string =>
    `${figure(amount)}, ${amount <= most ? "within" : "over"} ${grouped(most)}`;
  const upper = answer.upperLimits?.[side];
  if (!upper) return `the ${side} distance is ${versus(answer[`${side}Distance`])}`;
  if (upper.limit === null) return `the samples are too small to bound the ${side} distance`;
  const floor = upper.floor === null ? "" : ` (a distance of 0 would give ${figure(upper.floor)})`;
  return `the ${side} distance is at most ${versus(upper.limit)}${floor}`;
}

/** How the rows that change a feature change it. */
export function manner({ rows, raised = 0, meanChange = 0, switches }: FeatureSummary): string {
  if (switches) {
    const named = switches
      .slice(0, MOST_SWITCHES)
      .map((it) => `${value(it.from)} → ${value(it.to)} (${it.rows})`);
    return [
      ...named,
      ...(switches.length > named.length ? [`${switches.length - named.length} more`] : []),
    ].join(", ");
  }
  const size = figure(Math.abs(meanChange));
  if (raised === 0 || raised === rows) return `${raised > 0 ? "up" : "down"} by ${size} on average`;
  return `${raised} up and ${rows - raised} down, by ${meanChange < 0 ? "-" : "+"}${size} on average`;
}

export function costliestFirst({ plans, costs }: PopulationAnswer): RowPlan[] {
  return plans.toSorted((a, b) => costs[b.row] - costs[a.row]);
}

function figure(amount: number): string {
  return grouped(Number(rounded(amount)));
}

/** A number in full, with commas between its thousands. */
function grouped(amount: number): string {
  return Math.abs(amount) < 1000
    ? String(amount)
    : amount.toLocaleString("en", { maximumFractionDigits: 20 });
}
