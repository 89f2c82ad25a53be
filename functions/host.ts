import type { Bindings } from "./env.ts";
import type { LogEntry } from "./http/log.ts";
import type { Jobs } from "./jobs/jobs.ts";
import type { Limits } from "./limits.ts";
import type { ModelStore } from "./models/store.ts";

/** All that differs between the places where the app runs: a Worker at the edge, and the pool. */
export interface Host {
  /** Bundles that are part of the program, by name. */
  compiled: Readonly<Record<string, ArrayBuffer | Uint8Array>>;
  limits: Limits;
  store(env: Bindings): ModelStore | undefined;
  jobs(env: Bindings): Jobs | undefined;
  log(entry: LogEntry): void;
  /** Why the host cannot work, if it cannot. */
  ailment?(): Promise<string | undefined>;
}
