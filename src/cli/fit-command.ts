import type { Command } from "commander";
import { load } from "../library/load.ts";
import { decodeText } from "../table/text.ts";
import { Files } from "../terminal/files.ts";
import { count } from "../terminal/format.ts";
import { Progress } from "../terminal/progress.ts";
import { addSchemaFlags, readFileFlags } from "../terminal/schema-flags.ts";
import { readAnyTable } from "../terminal/tables/index.ts";
import { complain, print, printable, usageError } from "../terminal/terminal.ts";
import { type FitSettings, fitTable } from "../train/fit.ts";
import { methodList, methods } from "../train/methods.ts";
import { showDescription } from "./description.ts";

interface FitFlags {
  data: string;
  features?: string;
  onto?: string;
  seed?: number;
  out: string;
}

export function addFitCommand(program: Command): void {
  const fit = program.command("fit").description("Learn a bundle from a table");
  for (const [method, { summary, options }] of methodList) {
    const command = fit
      .command(method)
      .description(summary)
      .requiredOption("--data <file>", "the table: CSV, TSV, JSON Lines, Parquet or xlsx");
    const readOwn = addSchemaFlags(command, options);
    command
      .option("--features <file>", "JSON that corrects the features")
      .option("--onto <bundle>", "a bundle to add the fit to; the result goes to --out")
      .option("--seed <number>", "the same seed gives the same bundle; 0 by default", toSeed)
      .requiredOption("--out <file>", "where to write the bundle")
      // `fitTable` checks the settings.
      .action((flags: FitFlags) => runFit({ method, ...readOwn() } as FitSettings, flags));
  }
}

function toSeed(text: string): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  throw usageError("--seed", "--seed must be a whole number, such as 7.");
}

async function runFit(settings: FitSettings, flags: FitFlags): Promise<void> {
  const files = new Files();
  const data = await files.open("--data", flags.data);
  const features =
    flags.features === undefined ? undefined : decodeText(await files.read("--features", flags.features));
  const onto = flags.onto === undefined ? undefined : await files.read("--onto", flags.onto);
  const ownFiles = await readFileFlags(methods[settings.method].options, { ...settings }, files);
  const write = await files.output(flags.out);

  // Warnings wait for the end, so that a fit that fails says one thing only.
  const warnings: string[] = [];
  const progress = new Progress("Fitting", "steps");
  const bundle = await fitTable(
    {
      ...settings,
      ...ownFiles,
      features,
      onto,
      seed: flags.seed,
      onWarning: (message) => warnings.push(message),
      onProgress: (done, total) => progress.update(done, total),
    },
    () => readAnyTable(data),
  ).finally(() => progress.clear());
  const description = (await load(bundle)).describe();
  await write(bundle);

  await print(
    `${showDescription(description)}\nWrote ${printable(flags.out)}, ${count(bundle.length, "byte")}.\n`,
  );
  for (const warning of warnings) complain("warning", warning);
}
