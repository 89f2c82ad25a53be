import type { Command } from "commander";
import { addAttributeFlags } from "../capabilities/attribution/cli/flags.ts";
import { decodeRequestSchema } from "../capabilities/autoencoder/request.ts";
import {
  type AuditFlags,
  addAuditFlags,
  createAuditReport,
} from "../capabilities/recourse/cli/audit/report.ts";
import { addRecourseFlags, type RecourseFlags, withFlags } from "../capabilities/recourse/cli/flags.ts";
import { addUncertaintyFlags, withUncertaintyFlags } from "../capabilities/uncertainty/cli/flags.ts";
import type { Operation } from "../engine/operation.ts";
import { load, perform } from "../library/load.ts";
import type { OperationName } from "../library/operations.ts";
import { readInstances } from "../table/instances.ts";
import { Files } from "../terminal/files.ts";
import { given as givenFields, parseRequest } from "../terminal/flags.ts";
import { createReport } from "../terminal/report.ts";
import { answerRows } from "../terminal/rows.ts";
import { addSchemaFlags } from "../terminal/schema-flags.ts";
import { jsonLine, print, repeated, usageError } from "../terminal/terminal.ts";
import { viewOf } from "./registry.ts";

interface OperationFlags extends AuditFlags, RecourseFlags {
  request?: string;
  rows?: string;
}

/** Gives the fields of the request that flags replace. */
type ReadFields = (files: Files) => Promise<object> | object;

const FIELD_FLAGS: { [Name in OperationName]?: (command: Command) => ReadFields } = {
  attribute: addAttributeFlags,
  decode: (command) => {
    const { codes: _, ...choices } = decodeRequestSchema.shape;
    const read = addSchemaFlags(command.optionsGroup("The request:"), choices);
    return () => givenFields(read());
  },
};

/** Every operation takes a request. One that has a view for rows also takes a table of instances. */
export function addOperationCommand(program: Command, name: OperationName, operation: Operation): void {
  const command = program
    .command(name)
    .description(operation.summary)
    .argument("<bundle>", "a file that pack or fit wrote")
    .option("--request <file>", 'the request as JSON; "-" reads standard input')
    .option("--json", "write JSON, in place of text for a person");
  if (viewOf(name).rows) {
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
  if (name === "recourse") {
    addAuditFlags(command);
    addRecourseFlags(command);
  }
  addUncertaintyFlags(command, name);
  const readFields = FIELD_FLAGS[name]?.(command);
  command.action((bundle: string, flags: OperationFlags) => {
    checkFlags(name, operation, flags);
    return runOperation(name, bundle, flags, readFields);
  });
}

function checkFlags(name: OperationName, operation: Operation, flags: OperationFlags): void {
  if (flags.rows === undefined) {
    if (flags.out !== undefined) {
      throw usageError(
        "--out",
        "--out is for the answers to --rows. To save one answer, redirect the output.",
      );
    }
    const stray = (["group", "audit"] as const).find((flag) => flags[flag] !== undefined);
    if (stray)
      throw usageError(`--${stray}`, `--${stray} is for the audit of a table. Give it with --rows FILE.`);
  }
  if (flags.keep && (flags.out === undefined || flags.json)) {
    throw usageError(
      "--keep",
      "--keep copies a column to a CSV file. Give it with --out, and without --json.",
    );
  }
  if ((flags.request ?? flags.rows) === undefined && !operation.request.safeParse(undefined).success) {
    const ways = viewOf(name).rows ? "--request FILE or --rows FILE" : "--request FILE";
    throw usageError("--request", `${name} has nothing to answer. Give ${ways}.`);
  }
}

async function runOperation(
  name: OperationName,
  bundle: string,
  flags: OperationFlags,
  readFields?: ReadFields,
): Promise<void> {
  const files = new Files();
  const explainer = await load(await files.read("the bundle", bundle));
  const given = flags.request === undefined ? {} : parseRequest(await files.read("--request", flags.request));
  let request = name === "recourse" ? withFlags(given, flags) : { ...given, ...(await readFields?.(files)) };
  if (name === "uncertainty" || name === "distribution")
    request = withUncertaintyFlags(request, flags, explainer.describe());
  const view = viewOf(name);

  if (flags.rows === undefined || !view.rows) {
    const answer = perform(explainer, name, request);
    return print(flags.json ? jsonLine(answer) : view.show(answer));
  }
  const description = explainer.describe();
  const features = view.rows.features?.(description) ?? description.features;
  const table = readInstances(await files.table("--rows", flags.rows), features);
  const reports = [await createReport({ view: view.rows, description, request, table, files }, flags)];
  if (name === "recourse") reports.push(await createAuditReport(table, files, flags));
  const { fields = (instance) => ({ instance }) } = view.rows;
  return answerRows(table, (row) => perform(explainer, name, { ...request, ...fields(row) }), reports);
}
