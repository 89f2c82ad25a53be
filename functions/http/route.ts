import type { Context } from "hono";
import type * as z from "zod";
import type { Caller } from "../caller.ts";
import type { AppEnv } from "../env.ts";
import type { Host } from "../host.ts";
import type { Jobs } from "../jobs/jobs.ts";
import type { LogEntry } from "../log.ts";
import type { Catalog } from "../models/catalog.ts";
import type { FaultStatus } from "../protocol/problem.ts";
import type { Access } from "./access.ts";

/** A request that has been let in, with what it may use. */
export interface Call {
  c: Context<AppEnv>;
  host: Host;
  caller: Caller;
  catalog: Catalog;
  /** Absent where there is no pool. */
  jobs?: Jobs;
  /** Whatever is added to this is logged. */
  entry: LogEntry;
}

/** JSON that fits a schema, under the name that the OpenAPI document gives it; or the bytes of a bundle. */
export type Content = { name: string; schema: z.ZodType } | "bundle";

export interface Handler<Query extends z.ZodRawShape = z.ZodRawShape> {
  access: Access;
  /** The query's parameters. Any other is an error, since a misspelt `version` must not pass for none. */
  query?: Query;
  handle(call: Call, query: z.infer<z.ZodObject<Query>>): Response | Promise<Response>;
}

/** The app and its OpenAPI document both derive from these declarations. */
export interface Route<Query extends z.ZodRawShape = z.ZodRawShape> extends Handler<Query> {
  id: string;
  summary: string;
  method: "GET" | "POST" | "PUT" | "DELETE";
  /** With parameters in braces. */
  path: string;
  body?: Content;
  /** Whether it may start a job, and so reads `Idempotency-Key`; and if so, whether `Prefer` decides that. */
  startsJob?: "always" | "on demand";
  /** What it answers, by status. `null` is no body. */
  answers: Partial<Record<200 | 201 | 202 | 204, Content | null>>;
  /** The faults beside those that follow from its access and its body. */
  faults?: FaultStatus[];
}

export function defineRoute<Query extends z.ZodRawShape>(route: Route<Query>): Route {
  return route;
}
