import type { Command } from "commander";
import { ElsewiseError } from "../../../core/errors.ts";
import type { Engine } from "../../../engine/engine.ts";
import { bind } from "../../../engine/operation.ts";
import { type Instances, readInstances } from "../../../table/instances.ts";
import type { Commands, OpenEngine } from "../../../terminal/commands.ts";
import { FarValues } from "../../../terminal/far-values.ts";
import { Files } from "../../../terminal/files.ts";
import { parseRequest } from "../../../terminal/flags.ts";
import { namedColumn } from "../../../terminal/report.ts";
import { jsonLine, print, printable, repeated, usageError } from "../../../terminal/terminal.ts";
import type { PopulationAnswer } from "../answer.ts";
import { populationOperation } from "../index.ts";
import { POPULATION_LIMIT, type PopulationRequest } from "../request.ts";
import { changeSheet } from "./change-sheet.ts";
import { addRequestFlags, inFlags, type RequestFlags, withFlags } from "./flags.ts";
import { type Outputs, readOutputs } from "./outputs.ts";
import type { Labels } from "./result.ts";
import { showPopulation } from "./view.ts";

interface PopulationFlags extends RequestFlags {
  rows?: string;
  request?: string;
  json?: boolean;
  out?: string;
  keep?: string[];
  report?: string;
}

/** The tables that parts of a request came from. */
interface Sources {
  table?: Instances;
  outputs?: Outputs;
}

export const populationCommands: Commands = { add: addPopulationCommand };

function addPopulationCommand(program: Command, open: OpenEngine): void {
  const command = program
    .command("population")
    .description(populationOperation.summary)
    .argument("<bundle>", "a file that pack or fit wrote")
    .option("--rows <file>", "the population, as a table")
    .option("--request <file>", 'the request as JSON, or what flags leave out; "-" reads standard input')
    .option("--json", "write JSON, in place of text for a person")
    .option("--out <file>", "write the rows that change to a CSV file")
    .option("--report <file>", "write a report with plots, as one HTML file")
    .option("--keep <column>", "name rows by a column, such as an id; may be repeated", repeated(String));
  addRequestFlags(command);
  command.action((bundle: string, flags: PopulationFlags) => {
    checkFlags(flags);
    return runPopulation(open, bundle, flags);
  });
}

function checkFlags({ rows, request, keep, column, outputs, json, out, report }: PopulationFlags): void {
  if ((rows ?? request) === undefined) {
    throw usageError("--rows", "population has nothing to answer. Give --rows FILE or --request FILE.");
  }
  if (keep && (rows === undefined || (json && (out ?? report) === undefined))) {
    const advice = "Give it with --rows, and with --json also --out or --report.";
    throw usageError("--keep", `--keep copies a column of a table to what a person reads. ${advice}`);
  }
  if (column !== undefined && outputs === undefined) {
    throw usageError("--column", "--column names a column of --outputs. Give it with --outputs FILE.");
  }
}

async function runPopulation(open: OpenEngine, bundle: string, flags: PopulationFlags): Promise<void> {
  const files = new Files();
  const engine = await open(await files.read("the bundle", bundle));
  const { request, sources } = await readRequest(files, engine, flags);
  const labels = labelsOf(sources.table, flags.keep);
  const writeSheet = flags.out === undefined ? undefined : await files.output(flags.out);
  const writeReport = flags.report === undefined ? undefined : await files.output(flags.report, "--report");

  const result = { request, answer: ask(engine, request, sources, flags), labels };
  const far = new FarValues(engine.bundle);
  for (const [row, instance] of request.rows.entries()) far.add(instance, sources.table?.line(row));
  far.warn();
  await writeSheet?.(changeSheet(result));
  // Only a report needs the plotting libraries.
  await writeReport?.(await (await import("./report/page.ts")).reportPage(result));
  if (flags.json) return print(jsonLine(result.answer));
  const written = [flags.out, flags.report].flatMap((path) => (path ? printable(path) : []));
  return print(showPopulation(result) + (written.length > 0 ? `\nWrote ${written.join(" and ")}.\n` : ""));
}

/** The operation checks the request. */
async function readRequest(
  files: Files,
  engine: Engine,
  flags: PopulationFlags,
): Promise<{ request: PopulationRequest; sources: Sources }> {
  const written =
    flags.request === undefined ? {} : parseRequest(await files.read("--request", flags.request));
  const table = flags.rows === undefined ? undefined : await readRows(files, flags.rows, engine);
  const outputs =
    flags.outputs === undefined ? undefined : await readOutputs(files, flags.outputs, flags.column);
  const rows = table && { rows: Array.from({ length: table.count }, (_, row) => table.instance(row)) };
  const request = withFlags({ ...written, ...rows }, flags, outputs?.values) as PopulationRequest;
  return { request, sources: { table, outputs } };
}

async function readRows(files: Files, path: string, engine: Engine): Promise<Instances> {
  const table = readInstances(
    await files.table("--rows", path, { mostRows: POPULATION_LIMIT }),
    engine.bundle.features,
  );
  if (table.count > 0) return table;
  throw usageError("--rows", "The table has no rows. Give a population of at least one.");
}

function labelsOf(table: Instances | undefined, keep: readonly string[] = []): Labels {
  if (!table) return { header: ["row"], cells: (row) => [row] };
  const kept = keep.map((name) => namedColumn(table, name, "--keep"));
  return { header: ["line", ...keep], cells: (row) => [table.line(row), ...kept.map((cells) => cells(row))] };
}

/** Words a fault as the user gave its cause: by a table's line, or by a flag. */
function ask(
  engine: Engine,
  request: PopulationRequest,
  { table, outputs }: Sources,
  flags: PopulationFlags,
): PopulationAnswer {
  try {
    return bind(engine, populationOperation)(request);
  } catch (error) {
    if (!(error instanceof ElsewiseError)) throw error;
    const [place, part, row] = /^(rows|target\.outputs)\.(\d+)/.exec(error.field) ?? [];
    const source = part === "rows" ? table : outputs;
    if (!place || !source) throw flags.request === undefined ? inFlags(error) : error;
    const [flag, noun] = part === "rows" ? ["--rows", "the row"] : ["--outputs", "the output"];
    const message = error.message.replaceAll(`${place}.`, "").replaceAll(place, noun);
    throw new ElsewiseError(
      error.code,
      error.field,
      `line ${source.line(Number(row))} of ${flag}: ${message}`,
    );
  }
}
