import type { Command } from "commander";
import type { Description } from "../../../library/describe.ts";
import type { OperationName } from "../../../library/operations.ts";
import { given, parseNumber } from "../../../terminal/flags.ts";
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

/** Flags for the plain fields of the requests of uncertainty and distribution. */
export function addUncertaintyFlags(command: Command, name: OperationName): void {
  if (name === "uncertainty") {
    command
      .optionsGroup("The request:")
      .option("--class <name>", "the class whose probability is wanted; the most probable by default")
      .option("--at-most <number>", "for regression, give the probability of a value up to this", parseNumber)
      .option(...LEVEL)
      .option("--along <feature>", "draw a band along a feature")
      .option("--value <value>", "a value of that feature; may be repeated", repeated(String));
  } else if (name === "distribution") {
    command
      .optionsGroup("The request:")
      .option("--quantile <share>", "give this quantile, such as 0.9; may be repeated", repeated(parseNumber))
      .option(
        "--at-most <number>",
        "give the share of values up to this; may be repeated",
        repeated(parseNumber),
      )
      .option(...LEVEL);
  }
}

/** The request, with each field that a flag gives replaced. */
export function withUncertaintyFlags(request: object, flags: object, { features }: Description): object {
  const { class: wanted, atMost, level, along, value, quantile }: UncertaintyFlags = flags;
  const merged: { along?: unknown } = { ...request, ...given({ class: wanted, atMost, level, along }) };
  const isCategory = features.some(({ name, type }) => name === merged.along && type === "category");
  // What is no number stays text, for the request's own check to name.
  const values = value?.map((text) =>
    isCategory || !text.trim() || Number.isNaN(Number(text)) ? text : Number(text),
  );
  return { ...merged, ...given({ values, quantiles: quantile }) };
}
