import { ElsewiseError } from "../../src/core/errors.ts";
import { Connection, type Sending } from "../client/connection.ts";
import { Failure } from "../client/failure.ts";
import { EDGE_LIMITS } from "../limits.ts";
import type { Located } from "../models/catalog.ts";
import type { Job, ResultPage } from "../protocol/job.ts";
import { unavailable } from "../protocol/problem.ts";
import type { Jobs, Submission } from "./jobs.ts";

const PATIENCE_MS = 30_000;

/** The pool as the edge sees it, over HTTP and with the pool's admin token. */
export class RemotePool implements Jobs {
  readonly #connection: Connection;

  constructor(url: string, token: string | undefined) {
    this.#connection = new Connection({ url, token });
  }

  /** The bundle is named by its hash, and sent only if the pool says that it lacks it. */
  async submit({ operation, request, bundle, idempotencyKey }: Submission): Promise<Job> {
    const post = (): Promise<Job> =>
      this.#job("POST", "v1/jobs", { json: { operation, bundle: bundle?.version, request }, idempotencyKey });
    try {
      return await post();
    } catch (error) {
      if (!(bundle && error instanceof ElsewiseError && error.code === "unknown-version")) throw error;
      await this.putBundle(bundle.version, await bundle.read());
      return post();
    }
  }

  get(id: string): Promise<Job> {
    return this.#job("GET", `v1/jobs/${id}`);
  }

  /** The pool's own body, which the runtime passes on without reading it. */
  stream(id: string): Promise<ReadableStream<Uint8Array>> {
    return this.#ask("GET", `v1/jobs/${id}`, {}, async ({ body }) => body as ReadableStream<Uint8Array>);
  }

  page(id: string, from: number): Promise<ResultPage> {
    return this.#ask("GET", `v1/jobs/${id}/results`, { query: { from } }, (response) => response.json());
  }

  cancel(id: string): Promise<Job> {
    return this.#job("DELETE", `v1/jobs/${id}`);
  }

  async locateBundle(version: string): Promise<Located> {
    const bundle = await this.#ask("GET", `v1/bundles/${version}`, {}, async (response) => {
      const length = Number(response.headers.get("Content-Length"));
      if (!(length > EDGE_LIMITS.bundleBytes)) return new Uint8Array(await response.arrayBuffer());
      const message = `That bundle has ${length} bytes, and the edge takes ${EDGE_LIMITS.bundleBytes}. Use it at the pool.`;
      throw new ElsewiseError("limit-exceeded", "bundle", message);
    });
    return { version, bytes: bundle.length, read: async () => bundle };
  }

  putBundle(version: string, bundle: Uint8Array): Promise<void> {
    return this.#ask("PUT", `v1/bundles/${version}`, { bundle }, async () => {});
  }

  #job(method: string, path: string, sending: Sending = {}): Promise<Job> {
    return this.#ask(method, path, { ...sending, brief: true }, (response) => response.json());
  }

  /** The time limit ends with `read`, so it does not cut off a stream that a slow caller is taking. */
  async #ask<Result>(
    method: string,
    path: string,
    sending: Sending,
    read: (response: Response) => Promise<Result>,
  ): Promise<Result> {
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(new Error(`No answer in ${PATIENCE_MS} ms`)), PATIENCE_MS);
    try {
      return await read(await this.#connection.send(method, path, { ...sending, signal: patience.signal }));
    } catch (error) {
      throw forCaller(error, sending.bundle ? "model's bundle" : "request");
    } finally {
      clearTimeout(timer);
    }
  }
}

/** What the pool finds wrong with a request is passed on. Any other failure is not the caller's, nor is the pool's address. */
function forCaller(error: unknown, sent: string): ElsewiseError {
  const down = (): ElsewiseError =>
    unavailable(
      "The pool is down. Requests within the edge's limit still work; send this one again later.",
      error,
    );
  if (!(error instanceof ElsewiseError)) return down();
  const { code } = error;
  const { foreignStatus, mayPass } = error instanceof Failure ? error : { foreignStatus: 0, mayPass: false };
  if (foreignStatus && code === "body-too-large") {
    const message = `A proxy before the pool found the ${sent} too large (413). Send less, or raise the proxy's limit on bodies.`;
    return Object.assign(new ElsewiseError(code, "", message), { cause: String(error) });
  }
  if (foreignStatus && code === "rate-limited") {
    const message = "A proxy before the pool has had too many requests (429). Wait.";
    return Object.assign(new ElsewiseError(code, "", message), { cause: String(error) });
  }
  if (mayPass) return down();
  if (foreignStatus)
    return unavailable(
      `Something other than the pool answered ${foreignStatus}. Check ELSEWISE_POOL_URL, and the rules of any proxy before the pool.`,
      error,
    );
  if (code === "unauthorized" || code === "forbidden")
    return unavailable(
      "The pool refused this service's token. Set ELSEWISE_POOL_TOKEN to the pool's admin token.",
      error,
    );
  if (code === "unknown-route" || code === "unavailable")
    return unavailable(
      "ELSEWISE_POOL_URL does not lead to a pool that has this route. Check the address, and the pool's release.",
      error,
    );
  return error;
}
