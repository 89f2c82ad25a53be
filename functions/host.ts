import type { Bindings } from "./env.ts";
import type { Jobs } from "./jobs/jobs.ts";
import type { Limits } from "./limits.ts";
import type { LogEntry } from "./log.ts";
import type { NamedBundles } from "./models/compiled.ts";
import type { ModelStore } from "./models/store.ts";

/** All that differs between the places where the app runs: a Worker at the edge, and the pool. */
export interface Host {
  /** Bundles that are part of the program, by name. */
  compiled: NamedBundles;
  limits: Limits;
  store(env: Bindings): ModelStore | undefined;
  jobs(env: Bindings): Jobs | undefined;
  log(entry: LogEntry): void;
  /** Why the host cannot work, if it cannot. */
  ailment?(): Promise<string | undefined>;
}
