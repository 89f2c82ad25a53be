import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { createClient } from "../../functions/client/index.ts";
import { startPool } from "../../scripts/local.ts";
import { load } from "../../src/index.ts";
import { BUNDLE, NODE } from "../cli/command.ts";

export const bundle = readFileSync(BUNDLE);
export const explainer = await load(bundle);
export const { samples } = explainer.describe();

/** Takes a few seconds at an effort of 20, and at 10,000 longer than any test. */
export const population = (effort, seed = 7) => ({
  operation: "population",
  model: "credit",
  request: { rows: samples, target: { class: "good", rate: 0.95 }, seed, effort },
});

/** A batch whose result has about 1,500 bytes a row. No row is like its neighbours. */
export const attribution = (length) => ({
  operation: "attribute",
  model: "credit",
  request: {
    rows: Array.from({ length }, (_, row) => ({ ...samples[row % samples.length], Age: 20 + (row % 53) })),
  },
});

export async function pagesOf(client, id, from = 0) {
  const { results, next } = await client.results(id, from);
  return [results, ...(next === undefined ? [] : await pagesOf(client, id, next))];
}

export const until = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 50 });
export const untilRunning = (client, id) => until(async () => (await client.job(id)).state === "running");

const cleanups = [];
afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

/** Where a pool keeps its jobs, as arguments and environment. */
export function embedded() {
  const dir = mkdtempSync(join(tmpdir(), "elsewise-pool-"));
  cleanups.push(() => rmSync(dir, { recursive: true }));
  return { args: ["--dir", dir], env: { DATABASE_URL: "" }, dir };
}

export const shared = (url) => ({ args: [], env: { DATABASE_URL: url } });

/** The built command, on the oldest Node that is supported, with one worker unless the flags say otherwise. */
export async function pool(place, ...flags) {
  const log = [];
  const env = { ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin", ...place.env };
  const args = ["--port", "0", "--device", "cpu", "--workers", "1", ...place.args, ...flags];
  const running = await startPool(args, { env, onLine: (line) => log.push(JSON.parse(line)) }, NODE);
  cleanups.push(() => running.stop("SIGKILL"));
  const [api, admin] = ["api", "admin"].map((token) => createClient({ url: running.url, token }));
  const attempts = (id) =>
    log.filter(({ event, job }) => event === "attempt" && job === id).map(({ ended }) => ended);
  return { ...running, api, admin, log, attempts };
}

export async function poolWithModel(place, ...flags) {
  const started = await pool(place, ...flags);
  await started.admin.push("credit", bundle);
  return started;
}

/** The processes that a pool has started for its jobs. */
export const childrenOf = ({ process: { pid } }) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
