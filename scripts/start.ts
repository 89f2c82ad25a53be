// Prints the example applicant's plan, then serves the Worker until it is stopped. `npm start -- --pool` starts a pool
// too, and wires the Worker to it. Other arguments go to `wrangler dev`, as in `npm start -- --port 9000`. With
// `--persist-to`, the pool keeps its jobs in that folder too.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Running, startPool, startWorker } from "./local.ts";
import { COMMAND, EXAMPLE, EXAMPLE_BUNDLE } from "./paths.ts";

const REQUEST = `${EXAMPLE}/request.json`;

function showPlan(): void {
  const args = ["recourse", EXAMPLE_BUNDLE, "--request", REQUEST];
  console.log(`$ npx elsewise ${args.join(" ")}\n`);
  execFileSync(process.execPath, [COMMAND, ...args], { stdio: "inherit" });
  console.log();
}

const running: Running[] = [];
let isStopping = false;

async function stopAll(status: number | null): Promise<never> {
  isStopping = true;
  await Promise.all(running.map((one) => one.stop()));
  process.exit(status ?? 1);
}

/** `onEnd` hears of an end that this script did not ask for. */
async function keep(
  starting: Promise<Running>,
  onEnd: (how: string, status: number | null) => void,
): Promise<Running> {
  const started = await starting.catch((error: Error) => {
    console.error(error.message);
    return stopAll(1);
  });
  running.push(started);
  started.process.on("exit", (status, signal) => {
    if (!isStopping) onEnd(signal ? `by ${signal}` : `with status ${status}`, status);
  });
  return started;
}

function onPoolEnd(how: string): void {
  console.error(
    `\nThe pool has stopped, ${how}. The site is still up, but jobs fail until you run npm start again.\n`,
  );
}

function onWorkerEnd(how: string, status: number | null): void {
  console.error(`\nThe site has stopped, ${how}.`);
  stopAll(status);
}

/** What this script must know of wrangler's arguments. */
function readArguments(args: string[]): { vars: Record<string, string | undefined>; folder?: string } {
  const options = { var: { type: "string", multiple: true }, "persist-to": { type: "string" } } as const;
  const { values } = parseArgs({ args, options, strict: false });
  const pairs = (values.var ?? []).map((pair) => String(pair).split(/:(.*)/s));
  return { vars: Object.fromEntries(pairs), folder: values["persist-to"]?.toString() };
}

async function serve(args: string[]): Promise<void> {
  const { vars: given, folder } = readArguments(args);
  const admin = given.ELSEWISE_ADMIN_TOKEN ?? process.env.ELSEWISE_ADMIN_TOKEN ?? randomUUID();
  const poolArgs = ["--port", "0", ...(folder ? ["--dir", join(folder, "pool")] : [])];
  const pool =
    args.includes("--pool") &&
    (await keep(
      startPool(poolArgs, { env: { ELSEWISE_ADMIN_TOKEN: admin }, onLine: console.log }),
      onPoolEnd,
    ));
  const vars = {
    ELSEWISE_ADMIN_TOKEN: admin,
    ...(pool && { ELSEWISE_POOL_URL: pool.url, ELSEWISE_POOL_TOKEN: admin }),
  };
  const flags = Object.entries(vars).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
  const { url } = await keep(startWorker([...flags, ...args.filter((arg) => arg !== "--pool")]), onWorkerEnd);
  showUse(url, admin, given.ELSEWISE_API_TOKEN, pool !== false);
}

/** The commands that the playground copies read the variables that are exported here. */
function showUse(url: string, admin: string, api: string | undefined, hasPool: boolean): void {
  const variables = Object.entries({
    ELSEWISE_URL: url,
    ELSEWISE_ADMIN_TOKEN: admin,
    ELSEWISE_API_TOKEN: api,
  });
  const exported = variables.flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${quoted(value)}`,
  );
  const curl = `curl ${url}/v1/models/credit/recourse -d @${REQUEST}`;
  const withToken = `${curl} -H "Authorization: Bearer $ELSEWISE_ADMIN_TOKEN"`;
  const commands = [
    `export ${exported.join(" ")}`,
    api === undefined ? curl : withToken,
    `npx elsewise push ${EXAMPLE_BUNDLE} --name loans`,
    ...(hasPool ? [`${withToken} -H "Prefer: respond-async"`] : []),
  ];
  console.log(`\nThe playground is at ${url}/. If it asks for a token, give it ${admin}`);
  console.log(`From this folder, in another terminal, try:\n\n  ${commands.join("\n  ")}\n`);
}

/** One word of a POSIX shell. */
function quoted(text: string): string {
  return /^[\w:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => stopAll(0));
showPlan();
await serve(process.argv.slice(2));
