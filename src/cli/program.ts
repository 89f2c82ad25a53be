import { createRequire } from "node:module";
import { Command } from "commander";
import { openEngine } from "../library/bundles.ts";
import { operations } from "../library/operations.ts";
import { addOperationCommand } from "../terminal/operation-command.ts";
import { warnOfRepeats } from "../terminal/repeats.ts";
import { printable } from "../terminal/terminal.ts";
import { showDescription } from "./description.ts";
import { addFitCommand } from "./fit-command.ts";
import { addPackCommand } from "./pack-command.ts";
import { addPoolCommand } from "./pool-command.ts";
import { addPushCommand } from "./push-command.ts";
import { commands } from "./registry.ts";

const EXAMPLES = `
Examples:
  elsewise pack --model model.json --data train.csv --label Risk --out credit.bin
  elsewise recourse credit.bin --request request.json
  elsewise recourse credit.bin --rows applicants.csv --class good --out plans.csv --group Sex
  elsewise population credit.bin --rows applicants.csv --class good --rate 0.8 --report report.html
  elsewise transport applicants.csv train.csv --ignore Risk`;

export function createProgram(): Command {
  const { version }: { version: string } = createRequire(import.meta.url)("elsewise/package.json");
  const program = new Command("elsewise")
    .description("Find the least that must change for a model to decide otherwise.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .exitOverride();
  addPackCommand(program);
  addFitCommand(program);
  addOperationCommand(program, openEngine, {
    name: "describe",
    operation: operations.describe,
    view: { show: showDescription },
  });
  for (const { add } of commands) add?.(program, openEngine);
  addPushCommand(program);
  addPoolCommand(program);
  warnOfRepeats(program);
  return program;
}
