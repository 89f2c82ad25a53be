import { createRequire } from "node:module";
import { Command } from "commander";
import { addPopulationCommand } from "../capabilities/population/cli/command.ts";
import { addTransportCommand } from "../capabilities/transport/cli/command.ts";
import { addTreeCommand } from "../capabilities/tree/cli/command.ts";
import { operationList } from "../library/operations.ts";
import { printable } from "../terminal/terminal.ts";
import { addFitCommand } from "./fit-command.ts";
import { addOperationCommand } from "./operation-command.ts";
import { addPackCommand } from "./pack-command.ts";
import { addPoolCommand } from "./pool-command.ts";
import { addPushCommand } from "./push-command.ts";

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
  for (const [name, operation] of operationList) {
    if (name === "population") addPopulationCommand(program);
    else if (name === "tree") addTreeCommand(program);
    else addOperationCommand(program, name, operation);
  }
  addTransportCommand(program);
  addPushCommand(program);
  addPoolCommand(program);
  return program;
}
