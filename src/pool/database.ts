import { existsSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type ConstructorOptions, fromPglite, PgBoss } from "pg-boss";
import { unavailable } from "../../functions/protocol/problem.ts";
import { ElsewiseError } from "../core/errors.ts";
import { lockFolder } from "./lock.ts";
import { migrate } from "./migrations.ts";
import type { PoolSettings } from "./settings.ts";

/** How often pg-boss looks for jobs whose workers have fallen silent. */
const SUPERVISE_SECONDS = 3;
const CONNECT_MS = 5000;

interface Backend {
  options: ConstructorOptions;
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
    { database: place, keep }: PoolSettings,
    onError: (error: Error) => void,
  ): Promise<Database> {
    const database = new Database("dir" in place ? await embedded(place.dir) : server(place.url), keep);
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
      throw unavailable("The pool's database did not answer. Try again.", error);
    }
  }

  /** Jobs that are still running go back to the queue. */
  async close(): Promise<void> {
    await this.boss.stop({ graceful: false }).finally(() => this.#backend.close());
  }
}

/** How often what has expired is deleted. */
export function sweepSeconds(keep: number): number {
  return Math.min(keep, 60);
}

function server(connectionString: string): Backend {
  const options = { connectionString, application_name: "elsewise", connectionTimeoutMillis: CONNECT_MS };
  return { options, close: async () => {} };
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
    close: () => (pglite.ready ? pglite.close() : Promise.resolve()).finally(unlock),
  };
}
