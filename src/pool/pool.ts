import { setTimeout as sleep } from "node:timers/promises";
import { serveFrom } from "../../functions/app.ts";
import { POOL_LIMITS } from "../../functions/limits.ts";
import { Database, sweepSeconds } from "./database.ts";
import { Monitor } from "./monitor.ts";
import { QUEUE, Queue } from "./queue.ts";
import { listen } from "./server.ts";
import type { PoolSettings } from "./settings.ts";
import { SqlStore } from "./sql-store.ts";
import { Worker } from "./worker.ts";

export interface Controls {
  log(line: string): void;
  onListening(url: string): void;
  /** Resolves when the pool is to take no more jobs, finish those that it has, and stop. */
  drain: Promise<unknown>;
  /** Resolves when it is to stop without waiting for them. */
  halt: Promise<unknown>;
}

/** Serves the app and works on jobs until it is told to stop. Whatever it started is closed again, latest first. */
export async function runPool(settings: PoolSettings, controls: Controls): Promise<void> {
  const closers: (() => unknown)[] = [];
  try {
    await run(settings, controls, (closer) => closers.unshift(closer));
  } finally {
    for (const close of closers) await close();
  }
}

async function run(
  settings: PoolSettings,
  controls: Controls,
  atEnd: (closer: () => unknown) => void,
): Promise<void> {
  const monitor = new Monitor(settings.workers, controls.log);
  const trouble = (error: Error): void => monitor.trouble(error);
  const database = await Database.open(settings, trouble);
  atEnd(() => database.close().catch(trouble));
  const store = new SqlStore(database);
  const queue = await Queue.open(database, store, settings.keep);
  const sweeper = setInterval(() => queue.sweep().catch(trouble), 1000 * sweepSeconds(settings.keep));
  atEnd(() => clearInterval(sweeper));

  const workers = Array.from(
    { length: settings.workers },
    () => new Worker({ settings, queue, store, monitor }),
  );
  for (const worker of workers) atEnd(() => worker.stop());
  await Promise.all(workers.map((worker) => worker.prepare()));

  let isDraining = false;
  const app = serveFrom({
    compiled: {},
    limits: POOL_LIMITS,
    store: () => store,
    jobs: () => queue,
    log: (entry) => monitor.request(entry),
    ailment: async () =>
      isDraining ? "The pool is shutting down." : database.query("SELECT 1").then(() => undefined),
  });
  app.get("/metrics", async (c) =>
    c.body(await monitor.metrics(database), 200, { "Content-Type": monitor.registry.contentType }),
  );
  const server = await listen(app, settings);
  atEnd(() => server.close());
  for (const worker of workers) await worker.join(database.boss);
  controls.onListening(server.url);

  await controls.drain;
  isDraining = true;
  const patience = sleep(1000 * settings.drain, undefined, { ref: false });
  const idle = database.boss.offWork(QUEUE, { wait: true });
  await Promise.race([idle, patience, controls.halt]);
  // Left to pg-boss, a job that is still running would count as having failed.
  for (const worker of workers) worker.stop();
  await idle;
}
