// A real PostgreSQL server on 127.0.0.1, for the tests and the benchmarks.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = "/usr/lib/postgresql";
const BIN = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1) ?? "", "bin") : "";

export interface Postgres {
  start(): Promise<unknown>;
  crash(): Promise<unknown>;
  /** The URL of a new, empty database. */
  database(): Promise<string>;
  /** A database as plain SQL statements. */
  dump(url: string): string;
  remove(): Promise<unknown>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function startPostgres(): Promise<Postgres> {
  const dir = mkdtempSync(join(tmpdir(), "elsewise-postgres-"));
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync("id", [flag, "nobody"]));
  const owner = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (owner) chownSync(dir, owner.uid, owner.gid);
  const run = (program: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(join(BIN, program), ["-D", dir, ...args], { ...owner, cwd: dir });
  const port = await freePort();
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = (): Promise<unknown> =>
    run("pg_ctl", "start", "--wait", "-l", join(dir, "log"), "-o", options);
  const crash = (): Promise<unknown> => run("pg_ctl", "stop", "--wait", "-m", "immediate");
  const urlOf = (database: string): string => `postgres://elsewise@127.0.0.1:${port}/${database}`;
  await run("initdb", "-U", "elsewise", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
  await start();

  let count = 0;
  return {
    start,
    crash,
    async database() {
      const name = `test${++count}`;
      await sql(urlOf("postgres"), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    dump: (url) =>
      execFileSync(join(BIN, "pg_dump"), ["--inserts", "--no-owner", "--no-privileges", url], {
        encoding: "utf8",
      }),
    remove: () => crash().finally(() => rmSync(dir, { recursive: true })),
  };
}

export async function sql(connectionString: string, text: string): Promise<object[]> {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return client
    .query(text)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}
