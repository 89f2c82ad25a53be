// The pool on each database: many jobs with none lost, what one job adds to its work, and two workers against one.
import { EventEmitter, on } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { load } from "elsewise";
import { type Client, createClient, type Job, type JobRequest } from "elsewise/client";
import { startPool } from "../scripts/local.ts";
import { EXAMPLE_BUNDLE } from "../scripts/paths.ts";
import { startPostgres } from "../scripts/postgres.ts";
import { figure, machine, markdown, median } from "./support/figures.ts";

const [MANY, SUBMITTERS, SINGLES, HEAVY, ROUNDS] = [1000, 8, 100, 16, 5];
const POLL_MS = 2;
const TOKEN = "admin";

interface Place {
  args: string[];
  url: string;
}

const bundle = readFileSync(EXAMPLE_BUNDLE);
const credit = await load(bundle);
const { samples = [] } = credit.describe();
const target = { class: "good" };
const requestOf = (turn: number): Parameters<typeof credit.recourse>[0] => ({
  instance: samples[turn % samples.length],
  target,
});
const light = (turn: number): JobRequest => ({
  operation: "recourse",
  model: "credit",
  request: requestOf(turn),
});
const heavy = (): JobRequest => ({
  operation: "population",
  model: "credit",
  request: { rows: samples, target: { ...target, rate: 0.95 }, effort: 15 },
});

interface Pool {
  client: Client;
  /** Has an event for each line of the pool's log, by its kind. */
  log: EventEmitter;
  stop(): Promise<unknown>;
}

async function open({ args, url }: Place, workers: number): Promise<Pool> {
  const log = new EventEmitter();
  const pool = await startPool(["--port", "0", "--device", "cpu", "--workers", String(workers), ...args], {
    env: { ELSEWISE_ADMIN_TOKEN: TOKEN, DATABASE_URL: url },
    onLine: (line) => log.emit(JSON.parse(line).event),
  });
  const client = createClient({ url: pool.url, token: TOKEN });
  await client.push("credit", bundle);
  return { client, log, stop: pool.stop };
}

/** Asks at a steady pace. The client's own wait slows down, which would blur a time. */
async function ended(client: Client, id: string): Promise<Job> {
  for (;;) {
    const job = await client.job(id);
    if (job.state !== "queued" && job.state !== "running") return job;
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
}

/** From the first submission to the last attempt's end. It watches the log, since polling would take a share of the cores. */
async function runAll(
  { client, log }: Pool,
  count: number,
  jobOf: (turn: number) => JobRequest,
): Promise<{ ids: string[]; seconds: number }> {
  const [start, attempts] = [performance.now(), on(log, "attempt")];
  const ids: string[] = [];
  let next = 0;
  const submit = async (): Promise<void> => {
    for (let turn = next++; turn < count; turn = next++) ids[turn] = (await client.submit(jobOf(turn))).id;
  };
  await Promise.all(Array.from({ length: SUBMITTERS }, submit));
  for (let seen = 0; seen < count; seen++) await attempts.next();
  await attempts.return?.();
  return { ids, seconds: (performance.now() - start) / 1000 };
}

async function many(pool: Pool): Promise<number[]> {
  const { ids, seconds } = await runAll(pool, MANY, light);
  let right = 0;
  for (const [turn, id] of ids.entries())
    right += Number(
      isDeepStrictEqual((await ended(pool.client, id)).result, credit.recourse(requestOf(turn))),
    );
  if (right < MANY) process.exitCode = 1;
  return [right, MANY / seconds];
}

/** The time of a job on an idle pool, less that of the same request answered at once. */
async function overhead(client: Client): Promise<number> {
  const extras: number[] = [];
  for (let turn = 0; turn < SINGLES; turn++) {
    const start = performance.now();
    await client.ask("credit", "recourse", requestOf(turn));
    const asked = performance.now();
    await ended(client, (await client.submit(light(turn))).id);
    extras.push(performance.now() - asked - (asked - start));
  }
  return median(extras);
}

/** The two pools take turns, so that both meet the same machine. The first round warms them up. */
async function scaling(pools: Pool[]): Promise<number[]> {
  const rounds: number[][] = [];
  while (rounds.length <= ROUNDS)
    rounds.push([
      (await runAll(pools[0], HEAVY, heavy)).seconds,
      (await runAll(pools[1], HEAVY, heavy)).seconds,
    ]);
  const timed = rounds.slice(1);
  return [
    ...[0, 1].map((side) => median(timed.map((round) => round[side]))),
    median(timed.map(([one, two]) => one / two)),
  ];
}

async function measure(name: string, placeFor: (workers: number) => Promise<Place>): Promise<string[]> {
  const pools = [await open(await placeFor(1), 1), await open(await placeFor(2), 2)];
  try {
    const figures = [...(await many(pools[1])), await overhead(pools[1].client), ...(await scaling(pools))];
    return [name, ...figures.map(figure)];
  } finally {
    await Promise.all(pools.map((pool) => pool.stop()));
  }
}

const dir = mkdtempSync(join(tmpdir(), "elsewise-pool-"));
const postgres = await startPostgres();
try {
  const rows = [
    await measure("PGlite", async (workers) => ({ args: ["--dir", join(dir, String(workers))], url: "" })),
    await measure("PostgreSQL", async () => ({ args: [], url: await postgres.database() })),
  ];
  const header = [
    "Database",
    `Right, of ${figure(MANY)}`,
    "Jobs a second",
    "Overhead ms",
    "1 worker s",
    "2 workers s",
    "Ratio",
  ];
  console.log(`${machine("two workers")}.\n\n${markdown(header, rows)}`);
} finally {
  await postgres.remove();
  rmSync(dir, { recursive: true });
}
