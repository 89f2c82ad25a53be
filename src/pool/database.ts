import { existsSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import type { PoolConfig } from "pg";
import { type ConstructorOptions, fromPglite, PgBoss } from "pg-boss";
import { unavailable } from "../../functions/protocol/problem.ts";
import { ElsewiseError } from "../core/errors.ts";
import { lockFolder } from "./lock.ts";
import { migrate } from "./migrations.ts";
import type { PoolSettings } from "./settings.ts";

/** How often pg-boss looks for jobs whose workers have fallen silent. */
const SUPERVISE_SECONDS = 3;
const CONNECT_MS = 5000;
/** A connection that has been idle for this long is probed, which also keeps it in the tables of NATs and firewalls. */
const KEEP_ALIVE_MS = 10_000;
/** How much longer than the server's own time limit a statement is waited for, in case the server has fallen silent. */
const GRACE_MS = 2000;
/** The SQLSTATEs of a full disk, of too little memory, and of the class "program limit exceeded". */
const NO_ROOM = /^(53100|53200|54...)$/;

/** The database answered, but has no room for what it was given. */
export class DatabaseFull extends ElsewiseError {}

interface Backend {
  options: ConstructorOptions;
  /** Whether it takes back the room of deleted rows by itself. */
  vacuums: boolean;
  close(): Promise<void>;
}

/** The one database that holds the queue, the models, and jobs' inputs and results. */
export class Database {
  readonly boss: PgBoss;
  readonly #backend: Backend;

  private constructor(backend: Backend, keep: number) {
    this.#backend = backend;
    this.boss = new PgBoss({
      ...backend.options,
      schedule: false,
      useListenNotify: true,
      superviseIntervalSeconds: SUPERVISE_SECONDS,
      monitorIntervalSeconds: SUPERVISE_SECONDS,
      maintenanceIntervalSeconds: sweepSeconds(keep),
    });
  }

  /** `onError` hears what fails in the background. pg-boss tries again by itself. */
  static async open(
    { database: place, keep, queryLimit }: PoolSettings,
    onError: (error: Error) => void,
  ): Promise<Database> {
    const database = new Database(
      "dir" in place ? await embedded(place.dir) : server(place.url, queryLimit),
      keep,
    );
    database.boss.on("error", onError);
    try {
      await database.boss.start();
      await migrate(database);
      return database;
    } catch (error) {
      await database.close();
      if (error instanceof ElsewiseError && error.code !== "unavailable") throw error;
      const { cause, message, code } = error as NodeJS.ErrnoException;
      const where = "dir" in place ? `in "${place.dir}"` : "at DATABASE_URL";
      throw new ElsewiseError(
        "unavailable",
        "",
        `Cannot use the database ${where}: ${cause ?? (message || code)}.`,
      );
    }
  }

  query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.use(async (boss) => (await boss.getDb().executeSql(text, values)).rows);
  }

  /** Whatever fails in the database is no fault of the caller's, and may pass. */
  async use<Result>(action: (boss: PgBoss) => Promise<Result>): Promise<Result> {
    try {
      return await action(this.boss);
    } catch (error) {
      if (!NO_ROOM.test((error as NodeJS.ErrnoException).code ?? ""))
        throw unavailable("The pool's database did not answer. Try again.", error);
      const full = new DatabaseFull("unavailable", "", "The pool's database has no room.");
      throw Object.assign(full, { cause: String(error) });
    }
  }

  /** Lets new rows take the room of those that have been deleted from these tables. */
  async reclaim(...tables: string[]): Promise<void> {
    if (!this.#backend.vacuums) await this.query(`VACUUM ${tables.join(", ")}`);
  }

  async close(): Promise<void> {
    await this.boss.stop({ graceful: false }).finally(() => this.#backend.close());
  }
}

/** How often what has expired is deleted. */
export function sweepSeconds(keep: number): number {
  return Math.min(keep, 60);
}

function server(connectionString: string, queryLimit: number): Backend {
  const limitMs = 1000 * queryLimit;
  // pg-boss hands all of these to pg.
  const options = {
    connectionString,
    application_name: "elsewise",
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    query_timeout: limitMs + GRACE_MS,
    // pg's own statement_timeout is a start-up parameter, which PgBouncer refuses.
    verify: (client, done) => client.query(`SET statement_timeout = ${limitMs}`, done),
  } satisfies PoolConfig;
  return { options, vacuums: true, close: async () => {} };
}

async function embedded(dir: string): Promise<Backend> {
  const unlock = lockFolder(dir);
  const { PGlite } = await import("@electric-sql/pglite");
  const [path, draft] = ["database", "database.new"].map((name) => resolve(join(dir, name)));
  // Made aside, so that a crash cannot leave half a database where the next start would find it.
  if (!existsSync(path)) {
    rmSync(draft, { recursive: true, force: true });
    await (await PGlite.create(draft)).close();
    renameSync(draft, path);
  }
  const pglite = new PGlite(path);
  return {
    options: { backend: "pglite", db: fromPglite(pglite) },
    vacuums: false,
    close: () => (pglite.ready ? pglite.close() : Promise.resolve()).finally(unlock),
  };
}
