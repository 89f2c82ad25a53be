import { basename, extname } from "node:path";
import { type Command, Option } from "commander";
import { createClient } from "../../functions/client/index.ts";
import { decodeBundle } from "../library/bundles.ts";
import { Files } from "../terminal/files.ts";
import { count } from "../terminal/format.ts";
import { jsonLine, print, printable, usageError } from "../terminal/terminal.ts";

interface PushFlags {
  url: string;
  name?: string;
  from?: string;
  json?: boolean;
}

export function addPushCommand(program: Command): void {
  program
    .command("push")
    .description("Upload a bundle to a service, as the latest version of a model")
    .argument("[bundle]", "a file that pack or fit wrote")
    .addOption(
      new Option("--url <address>", "the service or the pool").env("ELSEWISE_URL").makeOptionMandatory(),
    )
    .option("--name <name>", "the model's name; by default the file's, without its ending")
    .option(
      "--from <version>",
      "in place of a file: the hash of an earlier version, or of a fit job's result",
    )
    .option("--json", "write JSON, in place of text for a person")
    .addHelpText(
      "after",
      "\nThe token is read from ELSEWISE_ADMIN_TOKEN, so that no list of processes shows it.",
    )
    .action(runPush);
}

async function runPush(path: string | undefined, { url, from, json, ...flags }: PushFlags): Promise<void> {
  const token = process.env.ELSEWISE_ADMIN_TOKEN;
  if (path !== undefined && from !== undefined)
    throw usageError("--from", "Give a bundle or --from, but not both.");
  const bundle = path === undefined ? from : await new Files().read("the bundle", path);
  if (bundle === undefined)
    throw usageError("bundle", "push has nothing to upload. Give a bundle, or --from.");
  const name = flags.name ?? (path && path !== "-" && basename(path, extname(path)));
  if (!name) throw usageError("--name", "There is no file to name the model after. Give --name.");
  if (!token)
    throw usageError(
      "ELSEWISE_ADMIN_TOKEN",
      "push needs the service's admin token. Set ELSEWISE_ADMIN_TOKEN.",
    );
  // A table given by mistake should not leave the machine.
  if (typeof bundle !== "string") await decodeBundle(bundle);

  const pushed = await createClient({ url, token }).push(name, bundle);
  if (json) return print(jsonLine(pushed));
  const { version, previous, bytes } = pushed;
  const lines = [
    `${name} is ${version === previous ? "already" : "now"} version ${version}, ${count(bytes, "byte")}.`,
    ...(previous && previous !== version ? [`To go back, push with --name ${name} --from ${previous}`] : []),
  ];
  await print(`${lines.map(printable).join("\n")}\n`);
}
