import type { Context } from "hono";
import type * as z from "zod";
import { ElsewiseError } from "../../src/core/errors.ts";
import { RELEASE } from "../../src/core/release.ts";
import { fields, validate } from "../../src/core/validate.ts";
import type { AppEnv } from "../env.ts";
import type { Host } from "../host.ts";
import { type LogEntry, traceOf } from "../log.ts";
import { Catalog, Shelves } from "../models/catalog.ts";
import { HEADERS, PROBLEM_TYPE } from "../protocol/headers.ts";
import { toProblem } from "../protocol/problem.ts";
import { admit, identify, limitRate } from "./access.ts";
import type { Handler, Route } from "./route.ts";

/** The longest period of Cloudflare's rate limits. */
const RETRY_SECONDS = "60";

/** Does what every request has in common: the token, the rate, the query, the error's form, and the log. */
export class Dispatcher {
  readonly #host: Host;
  readonly #shelves: Shelves;

  constructor(host: Host) {
    this.#host = host;
    this.#shelves = new Shelves(host.compiled, host.limits.cacheBytes);
  }

  /** Answers by the one of a path's routes that has the request's method. */
  choose(routes: readonly Route[], c: Context<AppEnv>): Promise<Response> {
    const wanted = c.req.method === "HEAD" ? "GET" : c.req.method;
    const route = routes.find(({ method }) => method === wanted);
    if (route) return this.answer(route, c, `${route.method} ${route.path}`);
    const allowed = routes.map(({ method }) => method).join(", ");
    c.header("Allow", allowed);
    const handle = (): never => {
      throw new ElsewiseError("method-not-allowed", "", `${routes[0].path} takes only ${allowed}.`);
    };
    return this.answer({ access: "public", handle }, c);
  }

  async answer(handler: Handler, c: Context<AppEnv>, route = "none"): Promise<Response> {
    const entry: LogEntry = { requestId: crypto.randomUUID(), route, status: 0 };
    c.header(HEADERS.requestId, entry.requestId);
    c.header(HEADERS.engine, RELEASE);
    c.header("Cache-Control", "no-store");
    c.header("X-Content-Type-Options", "nosniff");
    const response = await this.#run(handler, c, entry).catch((thrown) => refuse(thrown, c, entry));
    this.#shelves.cache.trim();
    entry.status = response.status;
    this.#host.log(entry);
    return response;
  }

  async #run({ access, query, handle }: Handler, c: Context<AppEnv>, entry: LogEntry): Promise<Response> {
    // Outside a Worker, Hono may have no environment at all.
    const [host, env] = [this.#host, c.env ?? {}];
    const caller = access === "public" ? "guest" : await identify(env, c.req.header("Authorization"));
    if (access !== "public") {
      entry.caller = caller;
      await limitRate(caller, env, c);
      admit(caller, access, env);
    }
    const catalog = new Catalog(this.#shelves, host.store(env), caller);
    const call = { c, host, caller, catalog, jobs: host.jobs(env), entry };
    return handle(call, access === "public" ? {} : readQuery(c, query));
  }
}

function readQuery({ req }: Context, shape: z.ZodRawShape = {}): Record<string, unknown> {
  if (!req.url.includes("?")) return {};
  const given = Object.entries(req.queries()).map(([name, all]) => [name, all?.length === 1 ? all[0] : all]);
  return validate(fields(shape), Object.fromEntries(given), "invalid-request", "the query");
}

function refuse(thrown: unknown, c: Context, entry: LogEntry): Response {
  const problem = toProblem(thrown);
  entry.code = problem.code;
  if (!(thrown instanceof ElsewiseError)) entry.cause = traceOf(thrown);
  else if (typeof thrown.cause === "string") entry.cause = thrown.cause;
  if (problem.status === 401) c.header("WWW-Authenticate", "Bearer");
  if (problem.status === 429) c.header("Retry-After", RETRY_SECONDS);
  return c.body(JSON.stringify(problem), problem.status, { "Content-Type": PROBLEM_TYPE });
}
