import { Problem } from "./problem.ts";
import { type Received, type Sending, send } from "./send.ts";
import { Ticket } from "./ticket.ts";
import { reasonForToken, TOO_LARGE } from "./wording.ts";

const POLL_MS = 400;
const DEFAULT_RETRY_SECONDS = 5;

export const TOKEN_VARIABLES = { api: "ELSEWISE_API_TOKEN", admin: "ELSEWISE_ADMIN_TOKEN" };

export type Role = keyof typeof TOKEN_VARIABLES;

export interface Token {
  text: string;
  role: Role;
}

/** The least token that will do, and why one is needed. */
export interface Need {
  role: Role;
  reason: string;
  /** The reader asked to give one, and so is asked even where none is needed. */
  isOffer?: boolean;
}

/** An answer, and what made it. */
export interface Reply<Answer> {
  answer: Answer;
  version: string | null;
  engine: string | null;
  requestId: string | null;
}

/** Why an answer is taking a while. */
export type Wait =
  | { reason: "slow" }
  | { reason: "rate"; seconds: number }
  | { reason: "job"; queued: boolean; progress?: number }
  | { reason: "rows"; progress: number };

export interface Call {
  body?: object;
  /** What the request is for. It takes the place of the last one that was for the same: see `Ticket`. */
  slot?: string;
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
  readonly #token?: Token;
  readonly #onRefused: (need: Need, status: number) => void;

  constructor(base: URL, token: Token | undefined, onRefused: (need: Need, status: number) => void) {
    this.#base = base;
    this.#token = token;
    this.#onRefused = onRefused;
  }

  get role(): Role | undefined {
    return this.#token?.role;
  }

  url(path: string): URL {
    return new URL(path, this.#base);
  }

  /** Which of the service's tokens this is, if either. An admin's route tells, before it finds that "none" is no hash. */
  async roleOf(token: string): Promise<Role | undefined> {
    const received = await send(this.url("v1/bundles/none"), { token });
    if (received.status === 401) return undefined;
    if (received.status === 403) return "api";
    if (received.status === 422) return "admin";
    throw problemOf(received);
  }

  async call<Answer>(path: string, call: Call): Promise<Reply<Answer>> {
    const { signal, slot = path } = call;
    if (!call.body) return replyOf(await this.#ask(this.url(path), call, { signal }));
    signal.throwIfAborted();
    const body = JSON.stringify(call.body);
    const ticket = new Ticket(slot, path + body);
    if (ticket.orphan) this.#cancel(new URL(ticket.orphan));
    const discard = (): void => ticket.discard();
    signal.addEventListener("abort", discard);
    try {
      // The signal stays off the request: only its answer can name a job that must then be cancelled.
      const received = await this.#ask(this.url(path), call, {
        method: "POST",
        body,
        idempotencyKey: ticket.key,
      });
      return received.status === 202 ? await this.#follow(received, ticket, call) : replyOf(received);
    } finally {
      signal.removeEventListener("abort", discard);
    }
  }

  async #ask(url: URL, call: Call, sending: Sending): Promise<Received> {
    for (;;) {
      call.signal.throwIfAborted();
      const received = await send(url, { ...sending, token: this.#token?.text });
      const { ok, status, headers, body } = received;
      if (ok && body !== undefined) return received;
      if (status === 401 || status === 403) throw this.#refusal(received, call);
      if (status !== 429) throw problemOf(received);
      const seconds = Number(headers.get("Retry-After")) || DEFAULT_RETRY_SECONDS;
      call.onWait?.({ reason: "rate", seconds });
      await pause(1000 * seconds, call.signal);
    }
  }

  #refusal(received: Received, { signal }: Call): Problem {
    const problem = problemOf(received);
    // A proxy's 403 has no code, and no token will help.
    if (received.status === 403 && problem.code !== "forbidden") return problem;
    const isForAdmin = problem.message.includes("the admin token");
    const reason = reasonForToken(new URL(received.url).pathname, problem.message, isForAdmin);
    if (!signal.aborted) this.#onRefused({ role: isForAdmin ? "admin" : "api", reason }, received.status);
    return new Problem(
      `${reason} It needs ${isForAdmin ? "the admin token" : "a token"}.`,
      "",
      "unauthorized",
    );
  }

  /** If asking after the job fails, the ticket stays, and so the next try goes on with the same job. */
  async #follow<Answer>(accepted: Received, ticket: Ticket, call: Call): Promise<Reply<Answer>> {
    const url = new URL(accepted.headers.get("Location") ?? "", accepted.url);
    ticket.setJob(url.href);
    try {
      for (;;) {
        const received = await this.#ask(url, call, { signal: call.signal });
        const { state, progress, result, error } = received.body as Job<Answer>;
        if (result !== undefined) {
          ticket.setJob(undefined);
          return replyOf({ ...received, body: result });
        }
        if (state !== "queued" && state !== "running") {
          ticket.discard();
          throw Problem.from(error, ENDINGS[state]);
        }
        call.onWait?.({ reason: "job", queued: state === "queued", progress });
        await pause(POLL_MS, call.signal);
      }
    } finally {
      if (call.signal.aborted) this.#cancel(url);
    }
  }

  /** If this fails, the job only runs to an end that nobody reads. */
  #cancel(job: URL): void {
    send(job, { method: "DELETE", token: this.#token?.text }).catch(() => undefined);
  }
}

const ENDINGS = {
  failed: "The job failed.",
  cancelled: "The job was cancelled.",
  done: "The job is done, but only the admin token may read its result.",
};

function problemOf({ status, body }: Received): Problem {
  return Problem.from(body, status === 413 ? TOO_LARGE : `The service answered with status ${status}.`);
}

function replyOf<Answer>({ headers, body }: Received): Reply<Answer> {
  return {
    answer: body as Answer,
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
