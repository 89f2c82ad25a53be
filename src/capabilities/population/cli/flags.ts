import { type Command, Option } from "commander";
import { ElsewiseError } from "../../../core/errors.ts";
import { confidenceOption, given, parseNumber } from "../../../terminal/flags.ts";
import { repeated, usageError } from "../../../terminal/terminal.ts";

export interface RequestFlags {
  class?: string;
  rate?: number;
  cutoff?: number;
  shift?: number;
  outputs?: string;
  column?: string;
  fix?: string[];
  maxRows?: number;
  maxChanges?: number;
  maxCost?: number;
  balance?: number;
  inputLimit?: number;
  outputLimit?: number;
  level?: number;
  confidence?: number;
  seed?: number;
  effort?: number;
}

/** The flag for each field of a request that a message may name. */
const FLAGS = new Map([
  ["target.class", "--class"],
  ["target.rate", "--rate"],
  ["target.cutoff", "--cutoff"],
  ["target.shift", "--shift"],
  ["maxRows", "--max-rows"],
  ["maxChanges", "--max-changes"],
  ["maxCost", "--max-cost"],
  ["limits.input", "--input-limit"],
  ["limits.output", "--output-limit"],
  ["limits.level", "--level"],
  ["limits.confidence", "--confidence"],
]);

export function addRequestFlags(command: Command): void {
  const rate = new Option("--rate <share>", "the share of rows to approve, such as 0.8").argParser(
    parseNumber,
  );
  const shift = new Option("--shift <amount>", "or: what to add to every output").argParser(parseNumber);
  command
    .optionsGroup("The target:")
    .option("--class <name>", "for a classifier, the class whose probability is the output")
    .addOption(rate.conflicts(["shift", "outputs"]))
    .option("--cutoff <output>", "with --rate, the least output that is approved", parseNumber)
    .addOption(shift.conflicts("outputs"))
    .option("--outputs <file>", "or: a table with a sample of the outputs wanted")
    .option("--column <name>", "the column of --outputs, if it has several")
    .optionsGroup("What may change:")
    .option("--fix <feature>", "a feature that must stay as it is; may be repeated", repeated(String))
    .option("--max-rows <count>", "the most rows that may change", parseNumber)
    .option("--max-changes <count>", "the most features that may change in one row", parseNumber)
    .option("--max-cost <cost>", "the most that one row's changes may cost", parseNumber)
    .optionsGroup("The search:")
    .option("--balance <weight>", "from 0 to 1, how much the target counts against staying put", parseNumber)
    .option("--input-limit <distance>", "with --output-limit, the distances to certify", parseNumber)
    .option("--output-limit <distance>", "the most that the outputs may lie from the target", parseNumber)
    .option("--level <level>", "certify the distances' upper confidence limits at this level", parseNumber)
    .addOption(confidenceOption())
    .option("--seed <number>", "decides what is random", parseNumber)
    .option("--effort <multiple>", "multiply the work budget", parseNumber);
}

/** The request, with each field that a flag gives replaced. `outputs` is the sample in the file of --outputs. */
export function withFlags(
  request: { rows?: unknown; target?: unknown; limits?: unknown; constraints?: unknown },
  flags: RequestFlags,
  outputs?: number[],
): object {
  const { maxRows, maxChanges, maxCost, balance, seed, effort, level, confidence } = flags;
  const limits = { input: flags.inputLimit, output: flags.outputLimit, level, confidence };
  const fixed = Object.fromEntries((flags.fix ?? []).map((name) => [name, { fixed: true }]));
  return {
    ...request,
    ...given({ maxRows, maxChanges, maxCost, balance, seed, effort }),
    ...given({ limits: merged(request.limits, limits), constraints: merged(request.constraints, fixed) }),
    target: targetOf(request.target, flags, outputs),
  };
}

/** An error that speaks of a flag, in place of the field that the flag gives. */
export function inFlags(error: ElsewiseError): ElsewiseError {
  const flag = FLAGS.get(error.field);
  return flag ? new ElsewiseError(error.code, flag, error.message.replaceAll(error.field, flag)) : error;
}

function targetOf(target: unknown, flags: RequestFlags, outputs?: number[]): unknown {
  const ways = { rate: flags.rate, shift: flags.shift, outputs };
  const rest = { class: flags.class, cutoff: flags.cutoff };
  if (Object.keys(given(ways)).length === 0) {
    if (target !== undefined) return merged(target, rest);
    const advice = "Give --rate SHARE, --shift AMOUNT or --outputs FILE, or a target in --request.";
    throw usageError("target", `There is no target. ${advice}`);
  }
  // A flag's way of stating the target replaces the request's, and a cutoff goes only with a rate.
  const dropped = flags.rate === undefined ? { cutoff: undefined } : {};
  return given({ ...(typeof target === "object" && target), ...dropped, ...ways, ...given(rest) });
}

/** What is not an object is left for the schema to refuse. */
function merged(part: unknown, fields: object): unknown {
  const changes = given(fields);
  const isObject = part === undefined || (typeof part === "object" && !Array.isArray(part));
  return isObject && Object.keys(changes).length > 0 ? { ...part, ...changes } : part;
}
