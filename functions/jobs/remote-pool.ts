import { ElsewiseError } from "../../src/core/errors.ts";
import { Connection, type Sending } from "../client/connection.ts";
import { EDGE_LIMITS } from "../limits.ts";
import type { Located } from "../models/catalog.ts";
import type { Job } from "../protocol/job.ts";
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
    return this.#ask(method, path, sending, (response) => response.json());
  }

  /** What the pool finds wrong with a request is passed on. Any other failure is not the caller's, nor is the pool's address. */
  async #ask<Result>(
    method: string,
    path: string,
    sending: Sending,
    read: (response: Response) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await read(
        await this.#connection.send(method, path, { ...sending, signal: AbortSignal.timeout(PATIENCE_MS) }),
      );
    } catch (error) {
      const code = error instanceof ElsewiseError ? error.code : "unavailable";
      if (code === "unauthorized" || code === "forbidden")
        throw unavailable(
          "The pool refused this service's token. Set ELSEWISE_POOL_TOKEN to the pool's admin token.",
          error,
        );
      if (code !== "unavailable" && code !== "internal-error" && code !== "unknown-route") throw error;
      throw unavailable(
        "The pool is down. Requests within the edge's limit still work; send this one again later.",
        error,
      );
    }
  }
}
