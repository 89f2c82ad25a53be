import type { Command } from "commander";
import { bind } from "../../../engine/operation.ts";
import type { Commands, OpenEngine } from "../../../terminal/commands.ts";
import { Files } from "../../../terminal/files.ts";
import { given, parseNumber, parseRequest } from "../../../terminal/flags.ts";
import { jsonLine, print } from "../../../terminal/terminal.ts";
import { treeOperation } from "../index.ts";
import { treeView } from "./view.ts";

interface TreeFlags {
  request?: string;
  index?: number;
  svg?: string;
  json?: boolean;
}

export const treeCommands: Commands = { add: addTreeCommand };

function addTreeCommand(program: Command, open: OpenEngine): void {
  program
    .command("tree")
    .description(treeOperation.summary)
    .argument("<bundle>", "a file that fit optimal-tree wrote")
    .option("--request <file>", 'the request as JSON, with an instance to follow; "-" reads standard input')
    .option("--index <number>", "which of a forest's trees; 0 by default", parseNumber)
    .option("--svg <file>", "draw the tree in this file")
    .option("--json", "write JSON, in place of text for a person")
    .action((bundle: string, flags: TreeFlags) => runTree(open, bundle, flags));
}

async function runTree(open: OpenEngine, bundle: string, flags: TreeFlags): Promise<void> {
  const files = new Files();
  const tree = bind(await open(await files.read("the bundle", bundle)), treeOperation);
  const request =
    flags.request === undefined ? {} : parseRequest(await files.read("--request", flags.request));
  const write = flags.svg === undefined ? undefined : await files.output(flags.svg, "--svg");
  // The operation checks the request.
  const answer = tree({ ...request, ...given({ index: flags.index, svg: write && true }) });
  await write?.(answer.svg ?? "");
  await print(flags.json ? jsonLine(answer) : treeView.show(answer));
}
