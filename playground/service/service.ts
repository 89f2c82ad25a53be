import { Problem } from "./problem.ts";

const POLL_MS = 400;
const DEFAULT_RETRY_SECONDS = 5;

/** An answer, and what made it. */
export interface Reply<Answer> {
  answer: Answer;
  version: string | null;
  engine: string | null;
  requestId: string | null;
}

/** Why an answer is taking a while. */
export type Wait =
  { reason: "rate"; seconds: number } | { reason: "job"; queued: boolean; progress?: number };

export interface Call {
  body?: object;
  signal: AbortSignal;
  onWait?(wait: Wait): void;
}

interface Job<Answer> {
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  progress?: number;
  result?: Answer;
  error?: unknown;
}

/** The HTTP service that served this page. A call waits out a rate limit, and follows a job to its end. */
export class Service {
  readonly #base: URL;
  readonly #token: string;
  readonly #onUnauthorized: () => void;

  constructor(base: URL, token: string, onUnauthorized: () => void) {
    this.#base = base;
    this.#token = token;
    this.#onUnauthorized = onUnauthorized;
  }

  get hasToken(): boolean {
    return this.#token !== "";
  }

  url(path: string): URL {
    return new URL(path, this.#base);
  }

  async call<Answer>(path: string, call: Call): Promise<Reply<Answer>> {
    const init = call.body && { method: "POST", body: JSON.stringify(call.body) };
    const response = await this.#send(this.url(path), call, init);
    return response.status === 202 ? this.#follow(response, call) : replyOf(response, await response.json());
  }

  async #send(url: URL, call: Call, init?: RequestInit): Promise<Response> {
    for (;;) {
      call.signal.throwIfAborted();
      // The signal stays off the request: only its answer can name a job that must then be cancelled.
      const response = await this.#fetch(url, init);
      if (response.ok) return response;
      if (response.status === 401 && !call.signal.aborted) this.#onUnauthorized();
      if (response.status !== 429) {
        const body: unknown = await response.json().catch(() => undefined);
        throw Problem.from(body, `The service answered with status ${response.status}.`);
      }
      const seconds = Number(response.headers.get("Retry-After")) || DEFAULT_RETRY_SECONDS;
      call.onWait?.({ reason: "rate", seconds });
      await pause(1000 * seconds, call.signal);
    }
  }

  async #follow<Answer>(accepted: Response, call: Call): Promise<Reply<Answer>> {
    const url = new URL(accepted.headers.get("Location") ?? "", accepted.url);
    try {
      for (;;) {
        const response = await this.#send(url, call);
        const { state, progress, result, error }: Job<Answer> = await response.json();
        if (result !== undefined) return replyOf(response, result);
        if (state === "failed") throw Problem.from(error, "The job failed.");
        if (state === "cancelled") throw new Problem("The job was cancelled.");
        if (state === "done")
          throw new Problem("The job is done, but only the admin token may read its result.");
        call.onWait?.({ reason: "job", queued: state === "queued", progress });
        await pause(POLL_MS, call.signal);
      }
    } finally {
      // If this fails too, the job only runs to an end that nobody reads.
      if (call.signal.aborted) await this.#fetch(url, { method: "DELETE" }).catch(() => undefined);
    }
  }

  async #fetch(url: URL, init?: RequestInit): Promise<Response> {
    const headers = new Headers(init?.body ? { "Content-Type": "application/json" } : {});
    if (this.hasToken) headers.set("Authorization", `Bearer ${this.#token}`);
    return fetch(url, { ...init, headers, mode: "same-origin" }).catch(() => {
      throw new Problem("The service could not be reached. Check the connection, and try again.");
    });
  }
}

function replyOf<Answer>({ headers }: Response, answer: Answer): Reply<Answer> {
  return {
    answer,
    version: headers.get("Elsewise-Model-Version"),
    engine: headers.get("Elsewise-Engine"),
    requestId: headers.get("Elsewise-Request-Id"),
  };
}

/** Ends after a time, or as soon as the signal is aborted. */
function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, signal.aborted ? 0 : milliseconds);
    signal.addEventListener("abort", () => resolve(), { once: true });
  });
}
