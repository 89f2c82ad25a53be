import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { LogEntry } from "../../functions/log.ts";
import type { Database } from "./database.ts";
import { type Input, QUEUE, STATES } from "./queue.ts";

type Ended = "done" | "failed" | "interrupted";

/** What the pool tells its operators: a line of JSON for each event, and Prometheus metrics. Neither holds a person's values. */
export class Monitor {
  readonly registry = new Registry();
  readonly #write: (line: string) => void;
  readonly #requests = new Counter({
    name: "elsewise_requests_total",
    help: "Requests that this process has answered",
    labelNames: ["route", "status"],
    registers: [this.registry],
  });
  readonly #attempts = new Histogram({
    name: "elsewise_attempt_seconds",
    help: "The time of each attempt at a job in this process",
    labelNames: ["operation", "ended"],
    buckets: [0.01, 0.1, 1, 10, 60, 600, 3600],
    registers: [this.registry],
  });
  readonly #workers = this.#gauge("elsewise_workers", "This process's workers", ["state"]);
  readonly #jobs = this.#gauge("elsewise_jobs", "Jobs in the shared queue", ["state"]);
  readonly #waiting = this.#gauge(
    "elsewise_longest_wait_seconds",
    "The age of the oldest job that is queued",
  );
  readonly #isUp = this.#gauge("elsewise_database_up", "Whether the database answered this scrape");

  constructor(workers: number, write: (line: string) => void) {
    this.#write = write;
    this.#workers.set({ state: "idle" }, workers);
    this.#workers.set({ state: "busy" }, 0);
    collectDefaultMetrics({ register: this.registry });
  }

  request(entry: LogEntry): void {
    this.#requests.inc({ route: entry.route, status: entry.status });
    this.#log("request", entry);
  }

  /** Notes that an attempt has begun, and gives the function that notes its end. */
  attempt(job: string, { operation, version }: Input): (ended: Ended, facts: object) => void {
    const stopTimer = this.#attempts.startTimer({ operation });
    this.#occupy(1);
    return (ended, facts) => {
      this.#occupy(-1);
      const seconds = Number(stopTimer({ ended }).toFixed(4));
      this.#log("attempt", { job, operation, version: version ?? undefined, ended, seconds, ...facts });
    };
  }

  /** Something failed in the background, and will be tried again. */
  trouble({ cause, message }: Error): void {
    this.#log("trouble", { cause: typeof cause === "string" ? cause : message });
  }

  async metrics(database: Database): Promise<string> {
    const rows = await database
      .query<{ state: keyof typeof STATES; count: number; age: number }>(
        `SELECT state, count(*)::int AS count, extract(epoch FROM now() - min(created_on))::float8 AS age
         FROM pgboss.job WHERE name = $1 GROUP BY state`,
        [QUEUE],
      )
      .catch(() => undefined);
    this.#isUp.set(rows ? 1 : 0);
    if (rows) {
      for (const state of Object.values(STATES)) this.#jobs.set({ state }, 0);
      for (const { state, count } of rows) this.#jobs.inc({ state: STATES[state] }, count);
      this.#waiting.set(
        Math.max(0, ...rows.filter(({ state }) => STATES[state] === "queued").map(({ age }) => age)),
      );
    }
    return this.registry.metrics();
  }

  #occupy(count: number): void {
    this.#workers.inc({ state: "busy" }, count);
    this.#workers.dec({ state: "idle" }, count);
  }

  #gauge(name: string, help: string, labelNames: string[] = []): Gauge {
    return new Gauge({ name, help, labelNames, registers: [this.registry] });
  }

  #log(event: string, facts: object): void {
    this.#write(JSON.stringify({ time: new Date().toISOString(), event, ...facts }));
  }
}
