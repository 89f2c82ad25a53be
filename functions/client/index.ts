import { ElsewiseError, type ErrorCode } from "../../src/core/errors.ts";
import { HEADERS } from "../protocol/headers.ts";
import type { Job } from "../protocol/job.ts";
import { type ClientOptions, Connection, type Sending } from "./connection.ts";
import type { AskOptions, Client, Reply } from "./types.ts";

export { ElsewiseError } from "../../src/core/errors.ts";
export type { Job, JobRequest } from "../protocol/job.ts";
export type { ClientOptions } from "./connection.ts";
export type { AskOptions, Client, ElsewiseService, Reply } from "./types.ts";

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 2000;

/**
 * Calls a deployed service or a pool, with the library's own types. It carries no kernel.
 *
 * @example
 * const client = createClient({ url: "https://elsewise.example.com", token });
 * const { answer, version } = await client.ask("credit", "recourse", { instance, target: { class: "good" } });
 */
export function createClient(options: ClientOptions): Client {
  const connection = new Connection(options);
  const json = async <Body>(method: string, path: string, sending?: Sending): Promise<Body> =>
    (await connection.send(method, path, sending)).json();
  const modelPath = (name: string): string => `v1/models/${segment(name)}`;

  const wait: Client["wait"] = async (id, { signal, onProgress } = {}) => {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(1.5 * pause, LONGEST_PAUSE_MS)) {
      const job = await json<Job>("GET", `v1/jobs/${segment(id)}`, { signal });
      onProgress?.(job);
      if (job.state !== "queued" && job.state !== "running") return job;
      await new Promise((resume) => setTimeout(resume, pause));
    }
  };

  const call = async <Answer>(
    path: string,
    request: unknown,
    asked: AskOptions = {},
  ): Promise<Reply<Answer>> => {
    const { version, escalate, ...sending } = asked;
    const response = await connection.send("POST", path, {
      ...sending,
      json: request,
      query: { version, escalate },
    });
    const said = Object.entries(HEADERS).map(([name, header]) => [
      name,
      response.headers.get(header) ?? undefined,
    ]);
    const body = await response.json();
    if (response.status !== 202) return { answer: body, ...Object.fromEntries(said) };
    const { result, engine, device, error } = await wait(body.id, sending);
    if (result !== undefined) return { answer: result, ...Object.fromEntries(said), engine, device };
    throw new ElsewiseError(
      (error?.code ?? "cancelled") as ErrorCode,
      error?.field ?? "",
      error?.detail ?? "The job was cancelled.",
    );
  };

  return {
    models: async () => (await json<{ models: never[] }>("GET", "v1/models")).models,
    ask: (model: string, operation: string, request: unknown, asked?: AskOptions) =>
      call<never>(`${modelPath(model)}/${segment(operation)}`, request, asked),
    transport: (request, asked) => call("v1/transport", request, asked),
    submit: (job, sending) => json("POST", "v1/jobs", { ...sending, json: job }),
    job: (id) => json("GET", `v1/jobs/${segment(id)}`),
    cancel: (id) => json("DELETE", `v1/jobs/${segment(id)}`),
    wait,
    versions: async (name) =>
      (await json<{ versions: never[] }>("GET", `${modelPath(name)}/versions`)).versions,
    push: (name, bundle) =>
      json("PUT", modelPath(name), typeof bundle === "string" ? { query: { from: bundle } } : { bundle }),
    pull: async (name, version) => {
      const response = await connection.send("GET", `${modelPath(name)}/bundle`, { query: { version } });
      return new Uint8Array(await response.arrayBuffer());
    },
    remove: async (name, version) => {
      await connection.send("DELETE", modelPath(name), { query: { version } });
    },
  };
}

/** A name as one part of a path. No escape stops a URL from reading dots, or nothing, as a way to another route. */
function segment(name: string): string {
  if (!/^\.{0,2}$/.test(name)) return encodeURIComponent(name);
  throw new ElsewiseError("invalid-request", "name", `${JSON.stringify(name)} cannot be a name.`);
}
