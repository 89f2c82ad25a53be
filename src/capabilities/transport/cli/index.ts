import { type Command, Option } from "commander";
import * as z from "zod";
import { validate } from "../../../core/validate.ts";
import type { Commands } from "../../../terminal/commands.ts";
import { Files } from "../../../terminal/files.ts";
import { confidenceOption, given, parseNumber, parseRequest } from "../../../terminal/flags.ts";
import { count } from "../../../terminal/format.ts";
import { Progress } from "../../../terminal/progress.ts";
import { aboutTable } from "../../../terminal/tables/errors.ts";
import { complain, jsonLine, print, printable, repeated, usageError } from "../../../terminal/terminal.ts";
import { DEFAULT_DIRECTIONS, type Settings, settingsSchema, type TransportRequest } from "../request.ts";
import { transport } from "../transport.ts";
import { type ColumnFlags, named, type Sample, sampleOf, sharedColumns } from "./columns.ts";
import { DEFAULT_SPLITS, measureDrift } from "./drift.ts";
import { scoreSheet } from "./score-sheet.ts";
import { showDrift, showTransport } from "./view.ts";

const driftSchema = settingsSchema.safeExtend({ splits: z.int().min(0).max(10_000).default(DEFAULT_SPLITS) });

interface TransportFlags extends Settings, ColumnFlags {
  request?: string;
  json?: boolean;
  splits?: number;
  out?: string;
}

export const transportCommands: Commands = { add: addTransportCommand };

function addTransportCommand(program: Command): void {
  const request = new Option(
    "--request <file>",
    'in place of tables, the request as JSON; "-" reads standard input',
  );
  program
    .command("transport")
    .description("Measure how far one table has drifted from another, and in which columns and rows")
    .argument("[source]", "the table whose rows are scored, such as this month's")
    .argument("[target]", "the table to compare it with, such as the training data")
    .addOption(request.conflicts(["ignore", "category", "splits", "out", "keep"]))
    .option("--json", "write JSON, in place of text for a person")
    .option(
      "--directions <count>",
      `the directions to project on; ${DEFAULT_DIRECTIONS} by default`,
      parseNumber,
    )
    .option("--seed <number>", "decides what is random", parseNumber)
    .option("--level <level>", "also give an upper confidence limit, at a level such as 0.95", parseNumber)
    .addOption(confidenceOption())
    .optionsGroup("Two tables:")
    .option("--ignore <column>", "leave a column out; may be repeated", repeated(String))
    .option(
      "--category <column>",
      "compare a column of codes as categories; may be repeated",
      repeated(String),
    )
    .option(
      "--keep <column>",
      "name rows by a column, such as an id, and leave it out; may be repeated",
      repeated(String),
    )
    .option(
      "--splits <count>",
      `random splits that show what chance gives; ${DEFAULT_SPLITS} by default`,
      parseNumber,
    )
    .option("--out <file>", "write each source row's score to a CSV file")
    .action((source: string | undefined, target: string | undefined, flags: TransportFlags) => {
      if (flags.request !== undefined && source === undefined) return answerRequest(flags.request, flags);
      if (flags.request === undefined && source !== undefined && target !== undefined) {
        return compareTables(source, target, flags);
      }
      throw usageError("source", "transport compares two samples. Give either two tables or --request FILE.");
    });
}

async function answerRequest(
  path: string,
  { directions, seed, level, confidence, json }: TransportFlags,
): Promise<void> {
  const request = parseRequest(await new Files().read("--request", path));
  const answer = await transport({
    ...request,
    ...given({ directions, seed, level, confidence }),
  } as TransportRequest);
  await print(json ? jsonLine(answer) : showTransport(answer));
}

async function compareTables(source: string, target: string, flags: TransportFlags): Promise<void> {
  const { directions, seed, level, confidence, splits, out, json } = flags;
  const settings = validate(
    driftSchema,
    { directions, seed, level, confidence, splits },
    "invalid-request",
    "the flags",
  );
  const files = new Files();
  const samples = [
    await readSample(files, "source", source),
    await readSample(files, "target", target),
  ] as const;
  const labels = { table: samples[0].table, kept: named([samples[0]], flags.keep, "--keep") };
  const write = out === undefined ? undefined : await files.output(out);

  const columns = sharedColumns(samples, flags, (message) => complain("warning", message));
  const progress = new Progress("Splitting at random");
  const drift = await measureDrift(samples, columns, settings, (done, total) => progress.update(done, total));
  progress.clear();
  await write?.(scoreSheet(drift, labels));
  if (json) return print(jsonLine(drift));
  const wrote =
    out === undefined ? "" : `\nWrote ${printable(out)}, ${count(drift.rowScores.length, "row")}.\n`;
  return print(showDrift(drift, labels) + wrote);
}

async function readSample(files: Files, name: Sample["name"], path: string): Promise<Sample> {
  const table = await files.table(`the ${name}`, path).catch((error) => {
    throw aboutTable(name, error);
  });
  return sampleOf(name, table);
}
