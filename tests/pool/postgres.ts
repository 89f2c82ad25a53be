// A real PostgreSQL server of the tests' own, on 127.0.0.1.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = "/usr/lib/postgresql";
const BIN = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1), "bin") : "";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startPostgres() {
  const dir = mkdtempSync(join(tmpdir(), "elsewise-postgres-"));
  // PostgreSQL refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const owner = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (owner) chownSync(dir, owner.uid, owner.gid);
  const run = (program, ...args) =>
    promisify(execFile)(join(BIN, program), ["-D", dir, ...args], { ...owner, cwd: dir });
  const port = await freePort();
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = () => run("pg_ctl", "start", "--wait", "-l", join(dir, "log"), "-o", options);
  const crash = () => run("pg_ctl", "stop", "--wait", "-m", "immediate");
  const urlOf = (database) => `postgres://elsewise@127.0.0.1:${port}/${database}`;
  await run("initdb", "-U", "elsewise", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
  await start();

  let count = 0;
  return {
    start,
    crash,
    /** The URL of a new, empty database. */
    async database() {
      const name = `test${++count}`;
      await sql(urlOf("postgres"), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    remove: () => crash().finally(() => rmSync(dir, { recursive: true })),
  };
}

export async function sql(connectionString, text) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return client
    .query(text)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}
