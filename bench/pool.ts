// The pool on each database: many jobs with none lost, what one job adds to its work, and two workers against one.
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

const [MANY, SUBMITTERS, SINGLES, HEAVY, ROUNDS] = [1000, 8, 100, 8, 3];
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

async function withPool<Result>(
  place: Place,
  workers: number,
  use: (client: Client) => Promise<Result>,
): Promise<Result> {
  const args = ["--port", "0", "--device", "cpu", "--workers", String(workers), ...place.args];
  const pool = await startPool(args, { env: { ELSEWISE_ADMIN_TOKEN: TOKEN, DATABASE_URL: place.url } });
  try {
    const client = createClient({ url: pool.url, token: TOKEN });
    await client.push("credit", bundle);
    return await use(client);
  } finally {
    await pool.stop();
  }
}

/** Asks at a steady pace. The client's own wait slows down, which would blur a time. */
async function ended(client: Client, id: string, pauseMs: number): Promise<Job> {
  for (;;) {
    const job = await client.job(id);
    if (job.state !== "queued" && job.state !== "running") return job;
    await new Promise((resume) => setTimeout(resume, pauseMs));
  }
}

/** From the first submission to the last result. */
async function runAll(
  client: Client,
  count: number,
  jobOf: (turn: number) => JobRequest,
): Promise<{ jobs: Job[]; seconds: number }> {
  const start = performance.now();
  const ids: string[] = [];
  let next = 0;
  const submit = async (): Promise<void> => {
    for (let turn = next++; turn < count; turn = next++) ids[turn] = (await client.submit(jobOf(turn))).id;
  };
  await Promise.all(Array.from({ length: SUBMITTERS }, submit));
  const jobs: Job[] = [];
  for (const id of ids) jobs.push(await ended(client, id, 50));
  return { jobs, seconds: (performance.now() - start) / 1000 };
}

async function many(client: Client): Promise<number[]> {
  const { jobs, seconds } = await runAll(client, MANY, light);
  const right = jobs.filter(({ result }, turn) =>
    isDeepStrictEqual(result, credit.recourse(requestOf(turn))),
  );
  if (right.length < MANY) process.exitCode = 1;
  return [right.length, MANY / seconds];
}

/** The time of a job on an idle pool, less that of the same request answered at once. */
async function overhead(client: Client): Promise<number> {
  const extras: number[] = [];
  for (let turn = 0; turn < SINGLES; turn++) {
    const start = performance.now();
    await client.ask("credit", "recourse", requestOf(turn));
    const asked = performance.now();
    await ended(client, (await client.submit(light(turn))).id, 2);
    extras.push(performance.now() - asked - (asked - start));
  }
  return median(extras);
}

async function heavySeconds(client: Client): Promise<number> {
  await runAll(client, 2, heavy);
  return (await runAll(client, HEAVY, heavy)).seconds;
}

async function measure(name: string, place: Place): Promise<string[]> {
  const small = await withPool(place, 2, async (client) => [...(await many(client)), await overhead(client)]);
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS)
    rounds.push([await withPool(place, 1, heavySeconds), await withPool(place, 2, heavySeconds)]);
  const [one, two] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return [name, ...[...small, one, two, one / two].map(figure)];
}

const dir = mkdtempSync(join(tmpdir(), "elsewise-pool-"));
const postgres = await startPostgres();
try {
  const rows = [
    await measure("PGlite", { args: ["--dir", dir], url: "" }),
    await measure("PostgreSQL", { args: [], url: await postgres.database() }),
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
