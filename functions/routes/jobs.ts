import * as z from "zod";
import { sha256, versionSchema } from "../../src/bundle/version.ts";
import type { TransportRequest } from "../../src/capabilities/transport/request.ts";
import { transportWork } from "../../src/capabilities/transport/transport.ts";
import { ElsewiseError, quote } from "../../src/core/errors.ts";
import { validate } from "../../src/core/validate.ts";
import { decodeBundle } from "../../src/library/bundles.ts";
import { demand } from "../caller.ts";
import { readBytes, readJson } from "../http/body.ts";
import { type Call, defineRoute, type Route } from "../http/route.ts";
import { checkBatch } from "../http/shape-guard.ts";
import type { Submission } from "../jobs/jobs.ts";
import type { Located } from "../models/catalog.ts";
import { HEADERS } from "../protocol/headers.ts";
import { type Job, type JobRequest, jobRequestSchema, resultPageSchema } from "../protocol/job.ts";
import {
  announce,
  delegate,
  JOB,
  locateModel,
  poolOf,
  prepareTask,
  sendBundle,
  sendJob,
} from "./answering.ts";

async function toSubmission(call: Call, job: JobRequest): Promise<Submission> {
  const { operation, request } = job;
  if (operation === "fit") demand(call.caller, "admin", "A fit");
  const bundle = await locateSubject(call, job);
  if (operation === "fit") return { operation, request, bundle, restricted: true };
  if (operation === "transport") {
    if (bundle)
      throw new ElsewiseError("invalid-request", "model", "transport takes no model. Leave it out.");
    // For its checks alone: no estimate is too much for the pool.
    transportWork(request as TransportRequest);
    return { operation, request, restricted: false };
  }
  if (!bundle) throw new ElsewiseError("invalid-request", "model", `model is required for ${operation}.`);
  const { revealsRows, batch } = await prepareTask(call, bundle, operation, request);
  checkBatch(batch, call.host.limits.job.rows);
  return { operation, request, bundle, restricted: revealsRows };
}

async function locateSubject(
  call: Call,
  { model, version, bundle }: JobRequest,
): Promise<Located | undefined> {
  if (model !== undefined && bundle)
    throw new ElsewiseError("invalid-request", "bundle", "Give model or bundle, but not both.");
  if (model !== undefined) return locateModel(call, version, model);
  if (version) throw new ElsewiseError("invalid-request", "version", "version pins a model. Give model too.");
  if (!bundle) return undefined;
  demand(call.caller, "admin", "A bundle without a name");
  return announce(call, await poolOf(call).locateBundle(bundle));
}

async function findJob({ c, jobs, entry }: Call, action: "get" | "cancel"): Promise<Job> {
  const id = c.req.param("id") ?? "";
  if (!jobs || !z.uuid().safeParse(id).success)
    throw new ElsewiseError(
      "unknown-job",
      "id",
      `${quote(id)} is not a job${jobs ? "" : ": this service has no pool"}.`,
    );
  const job = await jobs[action](id);
  entry.job = job.id;
  if (job.version) c.header(HEADERS.version, job.version);
  if (job.engine) c.header(HEADERS.engine, job.engine);
  return job;
}

function versionIn({ c }: Call): string {
  return validate(z.object({ version: versionSchema }), c.req.param(), "invalid-request", "the path").version;
}

export const jobRoutes: Route[] = [
  {
    id: "submitJob",
    summary: "Start a job in the pool",
    method: "POST",
    path: "/v1/jobs",
    access: "api",
    body: { name: "JobRequest", schema: jobRequestSchema },
    startsJob: "always",
    answers: { 202: JOB },
    faults: [403, 404],
    async handle(call) {
      const body = await readJson(call.c.req.raw, call.host.limits.job);
      const job = validate(jobRequestSchema, body, "invalid-request", "the job");
      return delegate(call, await toSubmission(call, job));
    },
  },
  {
    id: "getJob",
    summary: "Ask after a job",
    method: "GET",
    path: "/v1/jobs/{id}",
    access: "api",
    answers: { 200: JOB },
    faults: [404],
    handle: async (call) => sendJob(call, await findJob(call, "get"), 200),
  },
  defineRoute({
    id: "getJobResults",
    summary: "Read a page of the results of a batch that is done",
    method: "GET",
    path: "/v1/jobs/{id}/results",
    access: "api",
    query: {
      from: z.coerce.number().int().min(0).optional().describe("The row to start from; the first is 0"),
    },
    answers: { 200: { name: "ResultPage", schema: resultPageSchema } },
    faults: [403, 404],
    async handle(call, { from = 0 }) {
      const { id, restricted } = await findJob(call, "get");
      if (restricted) demand(call.caller, "admin", "A result that could show rows of a table");
      return call.c.json(await poolOf(call).page(id, from));
    },
  }),
  {
    id: "cancelJob",
    summary: "Cancel a job, unless it has ended",
    method: "DELETE",
    path: "/v1/jobs/{id}",
    access: "api",
    answers: { 200: JOB },
    faults: [404],
    handle: async (call) => sendJob(call, await findJob(call, "cancel"), 200),
  },
  {
    id: "getBundle",
    summary: "Download a bundle that the pool holds, such as a fit's",
    method: "GET",
    path: "/v1/bundles/{version}",
    access: "admin",
    answers: { 200: "bundle" },
    faults: [404],
    handle: async (call) =>
      sendBundle(call, announce(call, await poolOf(call).locateBundle(versionIn(call)))),
  },
  {
    id: "putBundle",
    summary: "Give the pool a bundle for jobs to name by its hash",
    method: "PUT",
    path: "/v1/bundles/{version}",
    access: "admin",
    body: "bundle",
    answers: { 204: null },
    async handle(call) {
      const [pool, version] = [poolOf(call), versionIn(call)];
      const bundle = await readBytes(call.c.req.raw, call.host.limits.bundleBytes);
      const found = await sha256(bundle);
      if (found !== version)
        throw new ElsewiseError(
          "invalid-bundle",
          "version",
          `The body's SHA-256 is ${found}, not the one in the path.`,
        );
      await decodeBundle(bundle);
      await pool.putBundle(version, bundle);
      call.entry.version = version;
      return call.c.body(null, 204);
    },
  },
];
