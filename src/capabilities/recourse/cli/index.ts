import type { Command } from "commander";
import type { Commands } from "../../../terminal/commands.ts";
import type { OwnFlags } from "../../../terminal/operation-command.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { recourseOperation } from "../index.ts";
import { addAuditFlags, checkAuditFlags, createAuditReport } from "./audit/report.ts";
import { addRecourseFlags, withFlags } from "./flags.ts";
import { recourseView } from "./view.ts";

function addFlags(command: Command): OwnFlags {
  addAuditFlags(command);
  addRecourseFlags(command);
  return {
    check: () => checkAuditFlags(command.opts()),
    request: (written) => withFlags(written, command.opts()),
    report: (table, files) => createAuditReport(table, files, command.opts()),
  };
}

export const recourseCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, {
      name: "recourse",
      operation: recourseOperation,
      view: recourseView,
      addFlags,
    });
  },
};
