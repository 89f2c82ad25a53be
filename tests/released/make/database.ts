import { setTimeout as sleep } from "node:timers/promises";
import { startPool } from "../../../scripts/local.ts";
import { startPostgres } from "../../../scripts/postgres.ts";
import { columns, LOAN, PEOPLE, PERSON } from "./bundles.ts";
import { fillStore } from "./store.ts";

const target = { class: "yes" };
const sample = (shift) => Array.from({ length: 40 }, (_, row) => [(row % 7) + shift, row % 5]);
const fitOf = (label) => ({
  operation: "fit",
  request: {
    method: "optimal-tree",
    data: columns("x", "kind", "passed"),
    label,
    maxDepth: 1,
    complexity: 0,
  },
});

const JOBS = {
  recourse: { operation: "recourse", model: "exam", request: { instance: PERSON, target } },
  batch: { operation: "predict", model: "loans", request: { instances: [LOAN, { rat: 1 }] } },
  transport: { operation: "transport", request: { source: sample(0), target: sample(3), confidence: 0.6 } },
  population: {
    operation: "population",
    model: "Exam_2.old-1",
    request: {
      rows: PEOPLE,
      target: { ...target, shift: 0.3 },
      limits: { input: 9, output: 9, confidence: 0.5 },
      effort: 0.1,
    },
  },
  fit: fitOf("passed"),
  "failing fit": fitOf("absent"),
};

/** Long enough to be caught running. */
const SLOW = {
  operation: "transport",
  request: { source: sample(0), target: sample(1), directions: 100_000 },
};

/**
 * A dump of the database of a pool that was killed, and each job as the release showed it then (`before`) and after it
 * had been started again (`after`). A job's name is its idempotency key.
 */
export async function makeDatabase(release, bundles) {
  const postgres = await startPostgres();
  const url = await postgres.database();
  const env = { DATABASE_URL: url, ELSEWISE_ADMIN_TOKEN: "admin" };
  const jobs = [];

  async function withPool(workers, signal, use) {
    const args = ["--port", "0", "--device", "cpu", "--workers", String(workers)];
    const pool = await startPool(args, { env, command: release.command });
    const admin = release.modules["./client"].createClient({ url: pool.url, token: "admin" });
    const submit = async (name, job) => {
      const { id } = await admin.submit(job, { idempotencyKey: name });
      jobs.push({ name, id, job });
      return id;
    };
    return use(admin, submit).finally(() => pool.stop(signal));
  }

  try {
    const store = await withPool(1, "SIGKILL", async (admin, submit) => {
      const filled = await fillStore(admin, bundles);
      for (const [name, job] of Object.entries(JOBS)) await admin.wait(await submit(`ended ${name}`, job));
      const id = await submit("interrupted", SLOW);
      while ((await admin.job(id)).state === "queued") await sleep(2);
      return filled;
    });
    await withPool(0, "SIGTERM", async (admin, submit) => {
      for (const [name, job] of Object.entries(JOBS)) await submit(`queued ${name}`, job);
      await admin.cancel(await submit("cancelled", JOBS.recourse));
      for (const job of jobs) job.before = await admin.job(job.id);
    });
    const [dumped, dump] = [new Date(), postgres.dump(url)];
    await withPool(1, "SIGTERM", async (admin) => {
      for (const job of jobs) {
        job.after = await admin.wait(job.id);
        const { bundle } = job.after.result ?? {};
        if (bundle)
          job.tree = (await admin.wait((await admin.submit({ operation: "tree", bundle })).id)).result;
      }
    });
    return { dump: portable(dump), dumped, embedded: await embeddedVersion(release), store, jobs };
  } finally {
    await postgres.remove();
  }
}

/**
 * Without comments, psql's own commands, time limits that only some versions of PostgreSQL know, and pg-boss's notes
 * on the machine that it ran on.
 */
function portable(dump) {
  const statements = dump
    .replace(/^(--|\\(un)?restrict |SET \w+_timeout |INSERT INTO pgboss\.instance ).*\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");
  return `-- Written by pg_dump. The schema pgboss is that of pg-boss (MIT licence).${statements.trimEnd()}\n`;
}

/** The major version of PostgreSQL inside the release's PGlite, which is the format of a pool's folder. */
async function embeddedVersion({ open }) {
  const { PGlite } = await open("node_modules/@electric-sql/pglite/dist/index.js");
  const database = await PGlite.create();
  const { rows } = await database.query("SHOW server_version").finally(() => database.close());
  return Number.parseInt(rows[0].server_version, 10);
}
