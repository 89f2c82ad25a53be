import type { Located } from "../../functions/models/catalog.ts";
import type { ModelStore, Pointer } from "../../functions/models/store.ts";
import type { StoredVersion } from "../../functions/protocol/models.ts";
import { ElsewiseError } from "../core/errors.ts";
import type { Database } from "./database.ts";

const UNUSED = `NOT EXISTS (SELECT FROM elsewise.versions v WHERE v.version = b.version)
  AND NOT EXISTS (SELECT FROM elsewise.jobs j WHERE j.version = b.version)`;

/** The pool's bundles, each held once under its hash, and the models' names that point to some of them. */
export class SqlStore implements ModelStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  names(): Promise<{ name: string; version: string }[]> {
    return this.#database.query("SELECT name, version FROM elsewise.names ORDER BY name");
  }

  async versions(name: string): Promise<StoredVersion[]> {
    const rows = await this.#database.query<Pointer & { stored: Date }>(
      `SELECT version, length(content) AS bytes, stored FROM elsewise.versions JOIN elsewise.bundles USING (version)
       WHERE name = $1`,
      [name],
    );
    return rows.map((row) => ({ ...row, stored: row.stored.toISOString() }));
  }

  async find(name: string, version?: string): Promise<Pointer | undefined> {
    const [found] = await this.#database.query<Pointer>(
      `SELECT version, length(content) AS bytes FROM elsewise.versions JOIN elsewise.bundles USING (version)
       WHERE name = $1 AND version = coalesce($2, (SELECT version FROM elsewise.names WHERE name = $1))`,
      [name, version ?? null],
    );
    return found;
  }

  read(_name: string, version: string): Promise<Uint8Array | undefined> {
    return this.#content(version);
  }

  async put(name: string, version: string, bundle: Uint8Array): Promise<void> {
    await this.putBundle(version, bundle);
    await this.#database.query(
      `WITH kept AS (INSERT INTO elsewise.versions (name, version) VALUES ($1, $2) ON CONFLICT DO NOTHING)
       INSERT INTO elsewise.names VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET version = $2`,
      [name, version],
    );
  }

  /** A bundle that a job asks stays until the job expires. */
  async remove(name: string, version?: string): Promise<void> {
    const removed = await this.#database.query<{ version: string }>(
      "DELETE FROM elsewise.versions WHERE name = $1 AND version = coalesce($2, version) RETURNING version",
      [name, version ?? null],
    );
    const versions = removed.map((row) => row.version);
    await this.#database.query(`DELETE FROM elsewise.bundles b WHERE version = ANY($1) AND ${UNUSED}`, [
      versions,
    ]);
  }

  async putBundle(version: string, bundle: Uint8Array): Promise<void> {
    await this.#database.query(
      "INSERT INTO elsewise.bundles (version, content) VALUES ($1, $2) ON CONFLICT (version) DO UPDATE SET used = now()",
      [version, bundle],
    );
  }

  /** The bundle's size, if it is here. Asking postpones its expiry. */
  async touch(version: string): Promise<number | undefined> {
    const [found] = await this.#database.query<{ bytes: number }>(
      "UPDATE elsewise.bundles SET used = now() WHERE version = $1 RETURNING length(content) AS bytes",
      [version],
    );
    return found?.bytes;
  }

  async locateBundle(version: string): Promise<Located> {
    return {
      version,
      bytes: (await this.touch(version)) ?? absent(version),
      read: () => this.readBundle(version),
    };
  }

  async readBundle(version: string): Promise<Uint8Array> {
    return (await this.#content(version)) ?? absent(version);
  }

  /** Deletes the bundles that no name or job holds, and that nobody has asked for in this many seconds. */
  async sweep(keep: number): Promise<void> {
    await this.#database.query(
      `DELETE FROM elsewise.bundles b WHERE used < now() - make_interval(secs => $1) AND ${UNUSED}`,
      [keep],
    );
  }

  async #content(version: string): Promise<Uint8Array | undefined> {
    const query = "SELECT content FROM elsewise.bundles WHERE version = $1";
    const [found] = await this.#database.query<{ content: Uint8Array }>(query, [version]);
    return found?.content;
  }
}

function absent(version: string): never {
  throw new ElsewiseError(
    "unknown-version",
    "bundle",
    `The pool holds no bundle ${version}. It may have expired.`,
  );
}
