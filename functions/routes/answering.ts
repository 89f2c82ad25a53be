// The steps that the routes share, from a model's name to a task, and from a task to a job.
import * as z from "zod";
import { versionSchema } from "../../src/bundle/version.ts";
import { ElsewiseError } from "../../src/core/errors.ts";
import { validate } from "../../src/core/validate.ts";
import type { OperationName } from "../../src/library/operations.ts";
import { prepare, type Task } from "../../src/library/task.ts";
import { demand } from "../caller.ts";
import type { Call, Content } from "../http/route.ts";
import type { Jobs, Submission } from "../jobs/jobs.ts";
import type { Located } from "../models/catalog.ts";
import { BUNDLE_TYPE, HEADERS, PREFER } from "../protocol/headers.ts";
import { type Job, jobSchema } from "../protocol/job.ts";

export const JOB: Content = { name: "Job", schema: jobSchema };

export const pin = {
  version: versionSchema.optional().describe("A version's SHA-256; by default, the latest"),
};

const idempotencyKeySchema = z.string().min(1).max(255).optional();

/** Finds a model, and says in the answer and in the log which version it is. */
export async function locateModel(
  call: Call,
  version?: string,
  name = call.c.req.param("name") ?? "",
): Promise<Located> {
  const located = await call.catalog.locate(name, version);
  call.entry.model = name;
  if (located.trouble) call.entry.cause = located.trouble;
  return announce(call, located);
}

export function announce(call: Call, located: Located): Located {
  call.entry.version = located.version;
  call.c.header(HEADERS.version, located.version);
  return located;
}

/** Checks a request against its bundle, and that the caller may see what it could reveal. */
export async function prepareTask(
  call: Call,
  bundle: Located,
  name: OperationName,
  request: unknown,
): Promise<Task> {
  const task = prepare(await call.catalog.load(bundle), name, request);
  if (task.revealsRows)
    demand(
      call.caller,
      "admin",
      "This bundle's maker did not allow it (realPlans, publicDecoding), so an answer that could be one of its rows",
    );
  return task;
}

export function poolOf({ jobs }: Call): Jobs {
  if (jobs) return jobs;
  const message =
    "This service has no pool to run jobs. Start one with elsewise pool, and set ELSEWISE_POOL_URL.";
  throw new ElsewiseError("not-configured", "", message);
}

/** Hands work to the pool, and answers 202 with the place to ask after it. */
export async function delegate(call: Call, submission: Submission, provisional?: unknown): Promise<Response> {
  const { c, caller, entry } = call;
  const pool = poolOf(call);
  demand(caller, "api", "Work for the pool");
  const header = { "Idempotency-Key": c.req.header("Idempotency-Key") };
  const keyed = validate(
    z.object({ "Idempotency-Key": idempotencyKeySchema }),
    header,
    "invalid-request",
    "the header",
  );
  const job = await pool.submit({ ...submission, idempotencyKey: keyed["Idempotency-Key"] });
  entry.job = job.id;
  // What the path has before the route's own parts is the prefix that the app is mounted under.
  const { pathname } = new URL(c.req.url);
  const prefix = pathname
    .split("/")
    .slice(0, 1 - entry.route.split("/").length)
    .join("/");
  c.header("Location", `${prefix}/v1/jobs/${job.id}`);
  return provisional === undefined ? sendJob(call, job, 202) : c.json({ ...job, provisional }, 202);
}

export function prefers({ c }: Call, preference: keyof typeof PREFER): boolean {
  const stated = (c.req.header("Prefer") ?? "").toLowerCase().split(",");
  return stated.some((one) => one.split(";")[0].replace(/[\s"]/g, "") === PREFER[preference]);
}

/** The one way that a job leaves the app: with only what its caller may see, and with a long result as a stream. */
export async function sendJob(call: Call, job: Job, status: 200 | 202): Promise<Response> {
  const { c, caller } = call;
  if (job.restricted && caller !== "admin") return c.json(redacted(job), status);
  if (job.resultBytes === undefined || prefers(call, "brief")) return c.json(job, status);
  return c.body(await poolOf(call).stream(job.id), status, { "Content-Type": "application/json" });
}

/** A fit's result is only a hash, but its warnings and errors can quote cells of its table. */
function redacted({ result, resultBytes: _, warnings: __, error, ...job }: Job): Job {
  return {
    ...job,
    result: job.operation === "fit" ? result : undefined,
    error: error && { ...error, field: "", detail: "The admin token shows why." },
  };
}

export async function sendBundle({ c }: Call, located: Located): Promise<Response> {
  const bundle = await located.read();
  return c.body(bundle as Uint8Array<ArrayBuffer>, 200, {
    "Content-Type": BUNDLE_TYPE,
    "Content-Length": String(bundle.length),
  });
}
