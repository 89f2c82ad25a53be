import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { checkPeers } from "../pool/peers.ts";
import type { PoolSettings } from "../pool/settings.ts";
import { complain, usageError } from "../terminal/terminal.ts";

const DAY = 86_400;

type PoolFlags = Omit<PoolSettings, "database"> & { dir?: string };

const ENVIRONMENT = `
Environment:
  ELSEWISE_API_TOKEN, ELSEWISE_ADMIN_TOKEN  the tokens; routes are closed without them
  DATABASE_URL                              a PostgreSQL server, which any number of pools can share`;

export function addPoolCommand(program: Command): void {
  program
    .command("pool")
    .description("Serve the HTTP routes, and run heavy work as durable jobs")
    .option("--port <number>", "0 takes any that is free", whole(0, 65_535), 8788)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--dir <folder>", "where the embedded database is kept; .elsewise by default")
    .addOption(
      new Option("--device <name>", "auto takes a GPU only if it is hardware")
        .choices(["auto", "cpu", "gpu"])
        .default("auto"),
    )
    .option(
      "--workers <count>",
      "how many jobs run at once; 0 only serves",
      whole(0, 256),
      availableParallelism(),
    )
    .option("--memory-limit <MiB>", "for one job", whole(192, 2 ** 20), 2048)
    .option("--result-limit <MiB>", "for one job's result, as JSON", whole(1, 2 ** 20), 4096)
    .option("--time-limit <seconds>", "for one job", whole(1, 7 * DAY), 3600)
    .option("--query-limit <seconds>", "for one statement to a PostgreSQL server", whole(1, DAY), 20)
    .option("--keep <seconds>", "how long a job is kept once it has ended", whole(1, 3650 * DAY), DAY)
    .option(
      "--drain <seconds>",
      "how long running jobs may go on after a signal to stop",
      whole(0, 7 * DAY),
      30,
    )
    .addHelpText("after", ENVIRONMENT)
    .action(runCommand);
}

function whole(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from ${least} to ${most}.`);
  };
}

async function runCommand({ dir, ...flags }: PoolFlags): Promise<void> {
  const { DATABASE_URL: url, ELSEWISE_API_TOKEN: api, ELSEWISE_ADMIN_TOKEN: admin } = process.env;
  if (url && dir !== undefined)
    throw usageError(
      "--dir",
      "--dir is for the embedded database, but DATABASE_URL is set. Leave one of them out.",
    );
  const settings = { ...flags, database: url ? { url } : { dir: dir ?? ".elsewise" } };
  checkPeers(settings);
  const { runPool } = await import("../pool/pool.ts");

  // A log's reader that goes away must not stop the jobs.
  process.stdout.removeAllListeners("error").on("error", () => {});
  const drain = nextSignal();
  await runPool(settings, {
    log: (line) => process.stdout.write(`${line}\n`),
    onListening(address) {
      const database = url ? "PostgreSQL" : "its embedded database";
      process.stderr.write(`The pool is serving ${address}, on ${database}. Workers: ${flags.workers}.\n`);
      if (!api && !admin)
        complain("warning", "No token is set, so it takes no jobs. Start it with ELSEWISE_ADMIN_TOKEN.");
    },
    drain,
    halt: drain.then(() => {
      process.stderr.write(
        `Finishing the jobs that are running, for up to ${flags.drain} s. Signal again to requeue them.\n`,
      );
      return nextSignal(1000);
    }),
  });
}

/** `deafMs` passes over an echo: under npm, one Ctrl-C arrives both from the terminal and from npm. */
function nextSignal(deafMs = 0): Promise<void> {
  const from = performance.now() + deafMs;
  return new Promise((heard) => {
    for (const signal of ["SIGINT", "SIGTERM"])
      process.on(signal, () => performance.now() >= from && heard());
  });
}
