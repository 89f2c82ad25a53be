import type { DeviceChoice } from "./solver/index.ts";

/** How one pool process runs. docs/pool.md describes each. */
export interface PoolSettings {
  host: string;
  port: number;
  /** A PostgreSQL server's URL, or else the folder of the embedded database. */
  database: { url: string } | { dir: string };
  device: DeviceChoice;
  workers: number;
  /** For one job, in MiB. */
  memoryLimit: number;
  /** For one job's result as JSON, in MiB. */
  resultLimit: number;
  /** For one attempt at a job. This and those below are in seconds. */
  timeLimit: number;
  /** For one statement to a PostgreSQL server. */
  queryLimit: number;
  /** How long a job is kept once it has ended. */
  keep: number;
  /** How long running jobs may go on after the pool is told to stop. */
  drain: number;
}
