// The routes that compute. Each answers at once if the work is light, and otherwise hands it to the pool.
import * as z from "zod";
import type { RecourseAnswer } from "../../src/capabilities/recourse/answer.ts";
import { MAX_EFFORT } from "../../src/capabilities/recourse/request.ts";
import {
  type TransportRequest,
  transportAnswerSchema,
  transportRequestSchema,
} from "../../src/capabilities/transport/request.ts";
import { transport, transportWork } from "../../src/capabilities/transport/transport.ts";
import { ElsewiseError } from "../../src/core/errors.ts";
import { BATCH_KEYS } from "../../src/engine/batch.ts";
import type { Operation, Work } from "../../src/engine/operation.ts";
import { type OperationName, operationList } from "../../src/library/operations.ts";
import { batchedOperations, type Task } from "../../src/library/task.ts";
import { readJson } from "../http/body.ts";
import { type Call, type Content, defineRoute, type Route } from "../http/route.ts";
import { checkBatch } from "../http/shape-guard.ts";
import type { Submission } from "../jobs/jobs.ts";
import { MOST_WORK } from "../limits.ts";
import { delegate, JOB, locateModel, pin, poolOf, prefers, prepareTask } from "./answering.ts";

const escalation = {
  escalate: z.coerce
    .number()
    .positive()
    .max(MAX_EFFORT)
    .optional()
    .describe("If the answer is not proved, the pool tries again with this effort"),
};

/** Stops a batch whose rows have used up the limit between them. */
class Overrun extends Error {}

function operationRoute(name: OperationName, operation: Operation): Route {
  const batched = batchedOperations.get(name);
  const content = (part: "request" | "answer"): Content => ({
    name: [name, part].map((word) => word[0].toUpperCase() + word.slice(1)).join(""),
    schema: batched
      ? z.union([
          operation[part],
          batched.rows[part],
          ...(part === "request" ? [batched.instances.request] : []),
        ])
      : operation[part],
  });
  return defineRoute({
    id: name,
    summary: operation.summary,
    method: "POST",
    path: `/v1/models/{name}/${name}`,
    access: "open",
    query: { ...pin, ...(name === "recourse" && escalation) } as typeof pin & typeof escalation,
    body: content("request"),
    startsJob: "on demand",
    answers: { 200: content("answer"), 202: JOB },
    faults: [403, 404],
    handle: (call, { version, escalate }) => answerOperation(call, name, version, escalate),
  });
}

async function answerOperation(
  call: Call,
  name: OperationName,
  version?: string,
  escalate?: number,
): Promise<Response> {
  const limits = call.host.limits.request;
  const bundle = await locateModel(call, version);
  const request = await readJson(call.c.req.raw, limits, batchedOperations.get(name) && BATCH_KEYS);
  const task = await prepareTask(call, bundle, name, request);
  // The guard on the stream does not know the key where it is spelt with escapes.
  checkBatch(task.batch, limits.rows);
  if (escalate !== undefined) checkEscalation(call, task);

  const submission = { operation: name, request, bundle, restricted: task.revealsRows };
  const effort = escalate === undefined ? {} : { effort: escalate };
  const forPool: Submission = { ...submission, request: request && { ...request, ...effort } };
  if (isForPool(call, name, task.work)) return delegate(call, forPool);
  const answer = runWithinLimit(call, name, task);
  if (answer === undefined) return delegate(call, forPool);
  return escalate !== undefined && isUnproved(answer)
    ? delegate(call, forPool, answer)
    : call.c.json(answer as object);
}

/** The answer, or nothing where a batch has turned out to be a job for the pool. */
function runWithinLimit(call: Call, name: OperationName, task: Task): unknown {
  try {
    return task.run((done, total) => {
      if (task.spent() <= MOST_WORK.steps) return;
      if (!call.jobs) throw tooHeavy(name, { steps: (task.spent() * total) / done, bytes: 0 });
      throw new Overrun();
    });
  } catch (error) {
    if (error instanceof Overrun) return undefined;
    throw error;
  } finally {
    call.entry.steps = Math.round(task.spent());
  }
}

function checkEscalation(call: Call, { batch }: Task): void {
  poolOf(call);
  if (!batch) return;
  const message =
    "escalate is for one instance. Send a batch with the higher effort: an easy instance uses no more than it needs.";
  throw new ElsewiseError("invalid-request", "escalate", message);
}

function isUnproved(answer: unknown): boolean {
  const { status } = answer as RecourseAnswer;
  return status === "feasible" || status === "unknown";
}

/** Whether the caller or the estimate sends this to the pool. Without a pool, heavy work is refused before any is done. */
function isForPool(call: Call, name: string, work: Work): boolean {
  const isHeavy = work.steps > MOST_WORK.steps || work.bytes > MOST_WORK.bytes;
  if (isHeavy && !call.jobs) throw tooHeavy(name, work);
  return isHeavy || prefers(call, "async");
}

function tooHeavy(name: string, work: Work): ElsewiseError {
  const [time, memory] = [work.steps / MOST_WORK.steps, work.bytes / MOST_WORK.bytes];
  const need = `${Math.ceil(10 * Math.max(time, memory)) / 10} times the ${memory > time ? "memory" : "work"}`;
  const remedy =
    name === "transport"
      ? "fewer rows or directions"
      : memory > time
        ? "fewer rows"
        : "fewer rows or a lower effort";
  const message = `This request needs ${need} that the service allows, and it has no pool. Give it ${remedy}, or run it with the library or with "elsewise ${name}" on the command line.`;
  return new ElsewiseError("limit-exceeded", "", message);
}

const transportRoute: Route = {
  id: "transport",
  summary: "Measure the distance between two samples, and each row's share of it",
  method: "POST",
  path: "/v1/transport",
  access: "open",
  body: { name: "TransportRequest", schema: transportRequestSchema },
  startsJob: "on demand",
  answers: { 200: { name: "TransportAnswer", schema: transportAnswerSchema }, 202: JOB },
  async handle(call) {
    const request = (await readJson(call.c.req.raw, call.host.limits.request)) as TransportRequest;
    const work = transportWork(request);
    if (isForPool(call, "transport", work))
      return delegate(call, { operation: "transport", request, restricted: false });
    call.entry.steps = Math.round(work.steps);
    return call.c.json(await transport(request));
  },
};

export const operationRoutes: Route[] = [
  ...operationList.map(([name, operation]) => operationRoute(name, operation)),
  transportRoute,
];
