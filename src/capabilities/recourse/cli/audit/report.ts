import type { Command } from "commander";
import type { Instances } from "../../../../table/instances.ts";
import type { Files } from "../../../../terminal/files.ts";
import type { OperationFlags } from "../../../../terminal/operation-command.ts";
import { namedColumn, type Report } from "../../../../terminal/report.ts";
import { jsonLine, print, usageError } from "../../../../terminal/terminal.ts";
import type { RecourseAnswer } from "../../answer.ts";
import { Auditor } from "./audit.ts";
import { showAudit } from "./view.ts";

interface AuditFlags extends OperationFlags {
  group?: string;
  audit?: string;
}

export function addAuditFlags(command: Command): void {
  command
    .option("--group <column>", "break the audit down by this column")
    .option("--audit <file>", "also write the audit to a file, as JSON");
}

export function checkAuditFlags(flags: AuditFlags): void {
  const stray = (["group", "audit"] as const).find((flag) => flags[flag] !== undefined);
  if (stray && flags.rows === undefined)
    throw usageError(`--${stray}`, `--${stray} is for the audit of a table. Give it with --rows FILE.`);
}

/** The audit that follows a table's plans. Lines of JSON stay one to a row, unless a group asks for more. */
export async function createAuditReport(table: Instances, files: Files, flags: AuditFlags): Promise<Report> {
  const { group, json, out } = flags;
  const auditor = new Auditor(
    group === undefined ? undefined : { name: group, of: namedColumn(table, group, "--group") },
  );
  const write = flags.audit === undefined ? undefined : await files.output(flags.audit, "--audit");
  return {
    onScreen: false,
    add: (row, { answer }) => auditor.add(row, answer as RecourseAnswer | undefined),
    finish: async () => {
      const audit = auditor.audit();
      await write?.(`${JSON.stringify(audit, null, 2)}\n`);
      if (!json || out !== undefined) await print(`\n${showAudit(audit)}`);
      else if (group !== undefined && !write) await print(jsonLine({ audit }));
    },
  };
}
