import { type Command, InvalidArgumentError, Option } from "commander";
import { given, parseNumber } from "./flags.ts";
import { repeated, usageError } from "./terminal.ts";

type Range = [low: number | null, high: number | null];

export interface RecourseFlags {
  class?: string[];
  minProbability?: number;
  minRefitShare?: number;
  range?: Range[];
  maxChanges?: number;
  count?: number;
  effort?: number;
  explain?: boolean;
  json?: boolean;
}

const EXPLANATIONS = ["ranges", "obstacles"];

/** Flags for the plain fields of a recourse request, so that the usual one needs no file. */
export function addRecourseFlags(command: Command): void {
  const range = new Option(
    "--range <low:high>",
    "for regression, the values to reach, as 10:20, :20 or 10:; may be repeated",
  )
    .argParser(repeated(parseRange))
    .conflicts(["class", "minProbability"]);
  command
    .optionsGroup("The request:")
    .option("--class <name>", "the class to reach; if repeated, any one will do", repeated(String))
    .option("--min-probability <p>", "the probability that the class must reach", parseNumber)
    .addOption(range)
    .option(
      "--min-refit-share <share>",
      "the share of plausible refits in which a plan must hold",
      parseNumber,
    )
    .option("--max-changes <count>", "the most features that a plan may change", parseNumber)
    .option("--count <plans>", "give up to this many plans that differ", parseNumber)
    .option("--effort <multiple>", "multiply the work budget, to prove more", parseNumber)
    .option("--explain", "give each plan's ranges, or the obstacles to one; the default without --json")
    .option("--no-explain", "leave those out, which is faster");
}

/** The request, with each field that a flag gives replaced. A person gets explanations unless told otherwise. */
export function withFlags(request: { target?: unknown }, flags: RecourseFlags): object {
  const { minRefitShare, maxChanges, count, effort, explain, json } = flags;
  return {
    ...(!json && { explain: EXPLANATIONS }),
    ...request,
    ...given({ minRefitShare, maxChanges, count, effort }),
    ...(explain !== undefined && { explain: explain ? EXPLANATIONS : [] }),
    target: targetOf(request.target, flags),
  };
}

function targetOf(target: unknown, flags: RecourseFlags): unknown {
  const fromFlags = given({ class: flags.class, minProbability: flags.minProbability, ranges: flags.range });
  if (Object.keys(fromFlags).length > 0) return { ...(typeof target === "object" && target), ...fromFlags };
  if (target !== undefined) return target;
  throw usageError(
    "target",
    "There is no target. Give --class NAME or --range LOW:HIGH, or a target in --request.",
  );
}

function parseRange(text: string): Range {
  const ends = text.split(":");
  if (ends.length !== 2)
    throw new InvalidArgumentError("Write it as LOW:HIGH, and leave out an end that is open.");
  const [low, high] = ends.map((end) => (end === "" ? null : parseNumber(end)));
  return [low, high];
}
