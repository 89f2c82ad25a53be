import { ElsewiseError } from "../core/errors.ts";
import type { Database } from "./database.ts";

/** The steps from an empty database to the present layout. Add to the end, and never change one. */
const MIGRATIONS = [
  `CREATE TABLE elsewise.bundles (
     version text PRIMARY KEY,
     content bytea NOT NULL,
     used timestamptz NOT NULL DEFAULT now());
   CREATE TABLE elsewise.versions (
     name text,
     version text REFERENCES elsewise.bundles,
     stored timestamptz NOT NULL DEFAULT now(),
     PRIMARY KEY (name, version));
   CREATE TABLE elsewise.names (
     name text PRIMARY KEY,
     version text NOT NULL,
     FOREIGN KEY (name, version) REFERENCES elsewise.versions ON DELETE CASCADE);
   CREATE TABLE elsewise.jobs (
     id uuid PRIMARY KEY,
     operation text NOT NULL,
     version text REFERENCES elsewise.bundles,
     request text,
     digest text NOT NULL,
     restricted boolean NOT NULL,
     progress float8 NOT NULL DEFAULT 0,
     submitted timestamptz NOT NULL DEFAULT now());
   CREATE INDEX ON elsewise.jobs (version);`,
  `CREATE TABLE elsewise.pieces (
     job uuid,
     attempt integer,
     place integer,
     first_row integer NOT NULL,
     content bytea NOT NULL,
     PRIMARY KEY (job, attempt, place));
   ALTER TABLE elsewise.pieces ALTER content SET STORAGE EXTERNAL;`,
];

/** Any number, as long as every pool takes the same. */
const LOCK = 730_100;

/** One statement, so one transaction: of pools that start together, one migrates and the others find it done. */
export async function migrate(database: Database): Promise<void> {
  const steps = MIGRATIONS.map(
    (step, done) => `IF NOT EXISTS (SELECT FROM elsewise.migrations WHERE version = ${done + 1}) THEN
      ${step} INSERT INTO elsewise.migrations VALUES (${done + 1}); END IF;`,
  );
  await database.query(`DO $$ BEGIN
    PERFORM pg_advisory_xact_lock(${LOCK});
    CREATE SCHEMA IF NOT EXISTS elsewise;
    CREATE TABLE IF NOT EXISTS elsewise.migrations (version integer PRIMARY KEY);
    ${steps.join("\n")} END $$`);
  const [{ version }] = await database.query<{ version: number }>(
    "SELECT max(version) AS version FROM elsewise.migrations",
  );
  if (version <= MIGRATIONS.length) return;
  const message = `The database has layout ${version}, and this release knows up to ${MIGRATIONS.length}. Upgrade Elsewise.`;
  throw new ElsewiseError("not-configured", "", message);
}
