import type { Command } from "commander";
import { describe } from "../engine/describe.ts";
import type { Engine } from "../engine/engine.ts";
import { bind, type Operation } from "../engine/operation.ts";
import { type Instances, readInstances } from "../table/instances.ts";
import type { Instance } from "../table/row-codec.ts";
import type { OpenEngine } from "./commands.ts";
import { FarValues } from "./far-values.ts";
import { Files } from "./files.ts";
import { parseRequest } from "./flags.ts";
import { limitGarbage } from "./garbage.ts";
import { createReport, type Report, type ReportFlags } from "./report.ts";
import { answerRows } from "./rows.ts";
import { createShelf } from "./scratch.ts";
import { jsonLine, print, repeated, usageError } from "./terminal.ts";
import type { View } from "./view.ts";

export interface OperationFlags extends ReportFlags {
  request?: string;
  rows?: string;
}

export interface OperationCommand<Request, Answer> {
  name: string;
  operation: Operation<Request, Answer>;
  view: View<Answer>;
  /** Adds flags of its own, and says what they do. */
  addFlags?(command: Command): OwnFlags;
}

export interface OwnFlags {
  /** Refuses flags that do not go together, before any file is read. */
  check?(): void;
  /** The request that was written, with each field that a flag gives replaced. */
  request(written: object, files: Files, engine: Engine): Promise<object> | object;
  /** A further report on the answers for a table. */
  report?(table: Instances, files: Files): Promise<Report>;
}

/** Every operation takes a request. One that has a view for rows also takes a table of instances. */
export function addOperationCommand<Request, Answer>(
  program: Command,
  open: OpenEngine,
  declared: OperationCommand<Request, Answer>,
): void {
  const { name, operation, view, addFlags } = declared;
  const command = program
    .command(name)
    .description(operation.summary)
    .argument("<bundle>", "a file that pack or fit wrote")
    .option("--request <file>", 'the request as JSON; "-" reads standard input')
    .option("--json", "write JSON, in place of text for a person");
  if (view.rows) {
    command
      .optionsGroup("A table of rows:")
      .option("--rows <file>", "answer for each row of a table; --request gives the rest of the request")
      .option("--out <file>", "write the answers to a CSV file, or with --json to JSON lines")
      .option(
        "--keep <column>",
        "copy a column, such as an id, to the CSV; may be repeated",
        repeated(String),
      );
  }
  const own = addFlags?.(command);
  command.action(async (bundle: string, flags: OperationFlags) => {
    own?.check?.();
    checkFlags(declared, flags);
    const files = new Files();
    return run(declared, await open(await files.read("the bundle", bundle)), files, flags, own);
  });
}

function checkFlags(
  { name, operation, view }: OperationCommand<unknown, unknown>,
  flags: OperationFlags,
): void {
  if (flags.rows === undefined && flags.out !== undefined)
    throw usageError("--out", "--out is for the answers to --rows. To save one answer, redirect the output.");
  if (flags.keep && (flags.out === undefined || flags.json))
    throw usageError(
      "--keep",
      "--keep copies a column to a CSV file. Give it with --out, and without --json.",
    );
  if ((flags.request ?? flags.rows) === undefined && !operation.request.safeParse(undefined).success) {
    const ways = view.rows ? "--request FILE or --rows FILE" : "--request FILE";
    throw usageError("--request", `${name} has nothing to answer. Give ${ways}.`);
  }
}

async function run(
  { operation, view }: OperationCommand<unknown, unknown>,
  engine: Engine,
  files: Files,
  flags: OperationFlags,
  own?: OwnFlags,
): Promise<void> {
  const ask = bind(engine, operation);
  const written =
    flags.request === undefined ? {} : parseRequest(await files.read("--request", flags.request));
  const request = (await own?.request(written, files, engine)) ?? written;
  const far = new FarValues(engine.bundle);
  if (flags.rows === undefined || !view.rows) {
    const answer = ask(request);
    far.add(Reflect.get(request, "instance"));
    far.warn();
    return print(flags.json ? jsonLine(answer) : view.show(answer));
  }
  const description = describe(engine);
  const features = view.rows.features?.(description) ?? description.features;
  const reading = { shelf: createShelf(), onRow: limitGarbage };
  const table = readInstances(await files.table("--rows", flags.rows, reading), features);
  const reports = [await createReport({ view: view.rows, description, request, table, files }, flags)];
  if (own?.report) reports.push(await own.report(table, files));
  const { fields = (instance) => ({ instance }) } = view.rows;
  const askOf = (instance: Instance, line: number): unknown => {
    far.add(instance, line);
    return ask({ ...request, ...fields(instance) });
  };
  await answerRows(table, askOf, reports);
  far.warn();
}
