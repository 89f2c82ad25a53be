// Prints the example applicant's plan, then serves the Worker until it is stopped. `npm start -- --pool` starts a pool
// too, and wires the Worker to it. Other arguments go to `wrangler dev`, as in `npm start -- --port 9000`.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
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

/** When either ends, or this script is told to, they all do. */
async function stopAll(status: number | null): Promise<never> {
  await Promise.all(running.map((one) => one.stop()));
  process.exit(status ?? 1);
}

async function keep(starting: Promise<Running>): Promise<Running> {
  const started = await starting.catch((error: Error) => {
    console.error(error.message);
    return stopAll(1);
  });
  running.push(started);
  started.process.on("exit", stopAll);
  return started;
}

async function serve(args: readonly string[]): Promise<void> {
  const { ELSEWISE_ADMIN_TOKEN: admin = randomUUID() } = process.env;
  const wantsPool = args.includes("--pool");
  const pool =
    wantsPool &&
    (await keep(startPool(["--port", "0"], { env: { ELSEWISE_ADMIN_TOKEN: admin }, onLine: console.log })));
  const vars = {
    ELSEWISE_ADMIN_TOKEN: admin,
    ...(pool && { ELSEWISE_POOL_URL: pool.url, ELSEWISE_POOL_TOKEN: admin }),
  };
  const flags = Object.entries(vars).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
  const { url } = await keep(startWorker([...flags, ...args.filter((arg) => arg !== "--pool")]));

  const curl = `curl ${url}/v1/models/credit/recourse -d @${REQUEST}`;
  console.log(`\nThe playground is at ${url}/. From this folder, in another terminal, try:\n\n  ${curl}\n`);
  console.log(
    `To push a model${pool ? " or send a job" : ""}:\n\n  export ELSEWISE_URL=${url} ELSEWISE_ADMIN_TOKEN=${admin}`,
  );
  console.log(`  npx elsewise push ${EXAMPLE_BUNDLE} --name loans`);
  if (pool)
    console.log(`  ${curl} -H "Prefer: respond-async" -H "Authorization: Bearer $ELSEWISE_ADMIN_TOKEN"`);
  console.log();
}

for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => stopAll(0));
showPlan();
await serve(process.argv.slice(2));
