import type { Command } from "commander";
import * as z from "zod";
import { quote } from "../core/errors.ts";
import { validate } from "../core/validate.ts";
import { load } from "../library/load.ts";
import { packTable } from "../library/pack.ts";
import { type Feeding, feedingFields, readFeaturesFile } from "../pack/features-file.ts";
import { type Disclosure, disclosureFields } from "../pack/kept-rows.ts";
import { writeFeaturesFile } from "../pack/write-features.ts";
import type { Table } from "../table/table.ts";
import type { Bytes } from "../table/text.ts";
import { Files } from "../terminal/files.ts";
import { given } from "../terminal/flags.ts";
import { count } from "../terminal/format.ts";
import { Progress } from "../terminal/progress.ts";
import { addSchemaFlags } from "../terminal/schema-flags.ts";
import { readAnyTable } from "../terminal/tables/index.ts";
import { complain, print, printable, repeated, usageError } from "../terminal/terminal.ts";
import { showDescription } from "./description.ts";

const NEWLINE = 0x0a;

interface PackFlags extends Disclosure, Feeding {
  model: string;
  data?: string;
  features?: string;
  label?: string;
  predictions?: string[];
  maxRegions?: number;
  writeFeatures?: string;
  out: string;
}

export function addPackCommand(program: Command): void {
  const command = program
    .command("pack")
    .description("Turn a trained model and its table into a bundle")
    .requiredOption("--model <file>", "the model, as its training library saved it")
    .option("--data <file>", "a table, usually the training rows: CSV, TSV, JSON Lines, Parquet or xlsx")
    .option("--features <file>", "JSON that corrects the features, names the classes and sets constraints")
    .option("--label <column>", "the column of the table that the model predicts")
    .option(
      "--predictions <column>",
      "the column with your own model's outputs, which the bundle must match; repeat it for each class's probability",
      repeated(String),
    )
    .option(
      "--max-regions <count>",
      "the most live regions to keep; by default, as many as fit in 12 MB",
      toCount,
    )
    .option(
      "--write-features <file>",
      "also write the features as they were understood, to edit for --features",
    )
    .requiredOption("--out <file>", "where to write the bundle");
  addSchemaFlags(command, disclosureFields);
  addSchemaFlags(command.optionsGroup("How the model was fed:"), feedingFields);
  command.action(runPack);
}

function toCount(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw usageError("--max-regions", `--max-regions must be a whole number from 1, but is ${quote(text)}.`);
}

async function runPack(flags: PackFlags): Promise<void> {
  const { label, predictions, maxRegions, sparse, missing, offset, exposure } = flags;
  const { sampleRows, realPlans } = validate(
    z.object(disclosureFields),
    flags,
    "invalid-request",
    "the flags",
  );
  const files = new Files();
  const model = await files.read("--model", flags.model);
  const data = flags.data === undefined ? undefined : await files.open("--data", flags.data);
  const file = readFeaturesFile(
    flags.features === undefined ? undefined : await files.read("--features", flags.features),
  );
  const features = { ...file, feeding: { ...file.feeding, ...given({ sparse, missing, offset, exposure }) } };
  const write = await files.output(flags.out);
  const writeFeatures =
    flags.writeFeatures === undefined
      ? undefined
      : await files.output(flags.writeFeatures, "--write-features");

  // Warnings wait for the end, so that a pack that fails says one thing only.
  const warnings: string[] = [];
  const progress = new Progress("Packing");
  const bundle = await packTable(
    {
      model,
      features,
      label,
      predictions,
      maxRegions,
      sampleRows,
      realPlans,
      onWarning: (message) => warnings.push(message),
      onProgress: (done, total) => progress.update(done, total),
    },
    async () => data && readWithProgress(data),
  ).finally(() => progress.clear());
  const description = (await load(bundle)).describe();
  await write(bundle);
  await writeFeatures?.(writeFeaturesFile(description, features));

  await print(
    `${showDescription(description)}\nWrote ${printable(flags.out)}, ${count(bundle.length, "byte")}.\n`,
  );
  if (flags.writeFeatures)
    await print(`Wrote ${printable(flags.writeFeatures)}. Edit it, and give it as --features.\n`);
  for (const warning of warnings) complain("warning", warning);
}

/** The bar's total is an estimate, from the length of the first lines. */
function readWithProgress(data: Bytes): Promise<Table> {
  const start = data.subarray(0, 1 << 20);
  const total = Math.round((start.filter((byte) => byte === NEWLINE).length * data.length) / start.length);
  const progress = new Progress("Reading");
  return readAnyTable(data, { onRow: (rows) => progress.update(Math.min(rows, total), total) }).finally(() =>
    progress.clear(),
  );
}
