import { type Command, InvalidArgumentError, Option } from "commander";
import { given, parseNumber } from "../../../terminal/flags.ts";
import { repeated, usageError } from "../../../terminal/terminal.ts";
import { recourseRequestSchema } from "../request.ts";

type Range = [low: number | null, high: number | null];

export interface RecourseFlags {
  class?: string[];
  minProbability?: number;
  minRefitShare?: number;
  minTypicality?: number;
  range?: Range[];
  maxChanges?: number;
  count?: number;
  effort?: number;
  search?: string;
  epsilon?: number;
  lossShare?: number;
  ridge?: number;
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
  const search = new Option(
    "--search <where>",
    "anywhere, in a forest's live regions, or among the table's rows",
  ).choices(recourseRequestSchema.shape.search.unwrap().options);
  const lossShare = new Option(
    "--loss-share <share>",
    "the same, as a share of the training loss, such as 0.01",
  )
    .argParser(parseNumber)
    .conflicts("epsilon");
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
    .option(
      "--min-typicality <share>",
      "the share of the data that a plan must be as typical as",
      parseNumber,
    )
    .option("--max-changes <count>", "the most features that a plan may change", parseNumber)
    .option("--count <plans>", "give up to this many plans that differ", parseNumber)
    .addOption(search)
    .option(
      "--epsilon <loss>",
      "make plans hold for every model whose mean loss is this much higher",
      parseNumber,
    )
    .addOption(lossShare)
    .option("--ridge <lambda>", "with either, the penalty that the model was trained with", parseNumber)
    .option("--effort <multiple>", "multiply the work budget, to prove more", parseNumber)
    .option("--explain", "give each plan's ranges, or the obstacles to one; the default without --json")
    .option("--no-explain", "leave those out, which is faster");
}

/** The request, with each field that a flag gives replaced. A person gets explanations unless told otherwise. */
export function withFlags(request: { target?: unknown; robustness?: unknown }, flags: RecourseFlags): object {
  const { minRefitShare, minTypicality, maxChanges, count, effort, search, explain, json } = flags;
  return {
    ...(!json && { explain: EXPLANATIONS }),
    ...request,
    ...given({
      minRefitShare,
      minTypicality,
      maxChanges,
      count,
      effort,
      search,
      robustness: robustnessOf(request.robustness, flags),
    }),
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

/** A flag that sizes the ellipsoid replaces the request's size, in whichever way that was given. */
function robustnessOf(robustness: unknown, { epsilon, lossShare, ridge }: RecourseFlags): object | undefined {
  const size = (epsilon ?? lossShare) !== undefined && { epsilon, lossShare };
  if (!size && ridge === undefined) return undefined;
  return given({ ...(typeof robustness === "object" && robustness), ...size, ...given({ ridge }) });
}

function parseRange(text: string): Range {
  const ends = text.split(":");
  if (ends.length !== 2)
    throw new InvalidArgumentError("Write it as LOW:HIGH, and leave out an end that is open.");
  const [low, high] = ends.map((end) => (end === "" ? null : parseNumber(end)));
  return [low, high];
}
