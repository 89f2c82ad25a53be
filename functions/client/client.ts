import { HEADERS } from "../protocol/headers.ts";
import type { Job } from "../protocol/job.ts";
import { type ClientOptions, Connection, segment } from "./connection.ts";
import { JobReader } from "./job-reader.ts";
import type { AskOptions, Client, Reply } from "./types.ts";

/** A client that fetches a job's result whole only if it has up to `mostResultBytes`. */
export function clientOf(options: ClientOptions, mostResultBytes: number): Client {
  const connection = new Connection(options);
  const jobs = new JobReader(connection, mostResultBytes);
  const modelPath = (name: string): string => `v1/models/${segment(name)}`;

  const call = async <Answer>(
    path: string,
    request: unknown,
    asked: AskOptions = {},
  ): Promise<Reply<Answer>> => {
    const { version, escalate, onProgress, ...sending } = asked;
    const { signal } = sending;
    const response = await connection.send("POST", path, {
      ...sending,
      json: request,
      query: { version, escalate },
      brief: true,
    });
    const said = Object.entries(HEADERS).map(([name, header]) => [
      name,
      response.headers.get(header) ?? undefined,
    ]);
    const body = await connection.receive<unknown>(response.json(), signal);
    if (response.status !== 202) return { answer: body, ...Object.fromEntries(said) };
    const { result, engine, device } = await jobs.finish(body as Job, { signal, onProgress });
    return { answer: result, ...Object.fromEntries(said), engine, device };
  };

  return {
    models: async () => (await connection.json<{ models: never[] }>("GET", "v1/models")).models,
    ask: (model: string, operation: string, request: unknown, asked?: AskOptions) =>
      call<never>(`${modelPath(model)}/${segment(operation)}`, request, asked),
    transport: (request, asked) => call("v1/transport", request, asked),
    submit: (job, sending) => jobs.submit({ ...sending, json: job }),
    job: (id, reading) => jobs.get(id, reading),
    results: (id, from) => jobs.page(id, from),
    cancel: (id) => jobs.cancel(id),
    wait: (id, waiting) => jobs.wait(id, waiting),
    versions: async (name) =>
      (await connection.json<{ versions: never[] }>("GET", `${modelPath(name)}/versions`)).versions,
    push: (name, bundle) =>
      connection.json(
        "PUT",
        modelPath(name),
        typeof bundle === "string" ? { query: { from: bundle } } : { bundle },
      ),
    pull: async (name, version) => {
      const response = await connection.send("GET", `${modelPath(name)}/bundle`, { query: { version } });
      return new Uint8Array(await connection.receive(response.arrayBuffer()));
    },
    remove: async (name, version) => {
      await connection.send("DELETE", modelPath(name), { query: { version } });
    },
  };
}
