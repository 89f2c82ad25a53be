import type { Command } from "commander";
import type { Feature } from "../../../table/feature.ts";
import { given, parseNumber } from "../../../terminal/flags.ts";
import type { OwnFlags } from "../../../terminal/operation-command.ts";
import { repeated } from "../../../terminal/terminal.ts";

interface UncertaintyFlags {
  class?: string;
  atMost?: number | number[];
  level?: number;
  along?: string;
  value?: string[];
  quantile?: number[];
}

const LEVEL = [
  "--level <p>",
  "the probability that an interval holds the truth; 0.95 by default",
  parseNumber,
] as const;

export function addUncertaintyFlags(command: Command): OwnFlags {
  command
    .optionsGroup("The request:")
    .option("--class <name>", "the class whose probability is wanted; the most probable by default")
    .option("--at-most <number>", "for regression, give the probability of a value up to this", parseNumber)
    .option(...LEVEL)
    .option("--along <feature>", "draw a band along a feature")
    .option("--value <value>", "a value of that feature; may be repeated", repeated(String));
  return { request: (written, _, { bundle }) => withFlags(written, command.opts(), bundle.features) };
}

export function addDistributionFlags(command: Command): OwnFlags {
  command
    .optionsGroup("The request:")
    .option("--quantile <share>", "give this quantile, such as 0.9; may be repeated", repeated(parseNumber))
    .option(
      "--at-most <number>",
      "give the share of values up to this; may be repeated",
      repeated(parseNumber),
    )
    .option(...LEVEL);
  return { request: (written, _, { bundle }) => withFlags(written, command.opts(), bundle.features) };
}

/** The request, with each field that a flag gives replaced. */
function withFlags(request: object, flags: UncertaintyFlags, features: readonly Feature[]): object {
  const { class: wanted, atMost, level, along, value, quantile } = flags;
  const merged: { along?: unknown } = { ...request, ...given({ class: wanted, atMost, level, along }) };
  const isCategory = features.some(({ name, type }) => name === merged.along && type === "category");
  // What is no number stays text, for the request's own check to name.
  const values = value?.map((text) =>
    isCategory || !text.trim() || Number.isNaN(Number(text)) ? text : Number(text),
  );
  return { ...merged, ...given({ values, quantiles: quantile }) };
}
