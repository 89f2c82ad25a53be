import { ElsewiseError, type ErrorCode } from "../../src/core/errors.ts";
import { BUNDLE_TYPE, PROBLEM_TYPE } from "../protocol/headers.ts";
import type { Problem } from "../protocol/problem.ts";

export interface ClientOptions {
  /** Where the service is, with its prefix if it is mounted under one. */
  url: string;
  token?: string;
  /** Sends the requests. By default, the global `fetch`. */
  fetch?: (request: Request) => Response | Promise<Response>;
}

export interface Sending {
  query?: Record<string, string | number | undefined>;
  json?: unknown;
  bundle?: Uint8Array | ArrayBuffer;
  respondAsync?: boolean;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** Sends requests to one service, and turns whatever is not an answer into an error. */
export class Connection {
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  async send(method: string, path: string, sending: Sending = {}): Promise<Response> {
    const { url, fetch: deliver = (request) => fetch(request) } = this.#options;
    const request = this.#request(method, path, sending);
    let response: Response;
    try {
      response = await deliver(request);
    } catch (error) {
      sending.signal?.throwIfAborted();
      throw new ElsewiseError("unavailable", "url", `${url} did not answer: ${reasonOf(error)}.`);
    }
    if (response.ok) return response;
    if (response.headers.get("Content-Type") === PROBLEM_TYPE) {
      const { code, field, detail }: Problem = await response.json();
      throw new ElsewiseError(code as ErrorCode, field, detail);
    }
    await response.body?.cancel();
    const message = `${url} answered ${response.status}, and not as Elsewise does. Check the address.`;
    throw new ElsewiseError("unavailable", "url", message);
  }

  #request(method: string, path: string, sending: Sending): Request {
    const { url, token } = this.#options;
    const { query = {}, json, bundle, respondAsync, idempotencyKey, signal } = sending;
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new ElsewiseError(
        "unavailable",
        "url",
        `${JSON.stringify(url)} is not an address. Write it as https://HOST.`,
      );
    const target = new URL(path, url.replace(/\/*$/, "/"));
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) target.searchParams.set(name, String(value));
    const headers = new Headers({ "Content-Type": bundle ? BUNDLE_TYPE : "application/json" });
    if (token) headers.set("Authorization", `Bearer ${headerText(token.trim(), "token")}`);
    if (respondAsync) headers.set("Prefer", "respond-async");
    if (idempotencyKey !== undefined)
      headers.set("Idempotency-Key", headerText(idempotencyKey, "idempotencyKey"));
    const body = (bundle as BodyInit | undefined) ?? JSON.stringify(json, plainNumbers);
    // The service never redirects, and one that is followed could carry the token elsewhere.
    return new Request(target, { method, headers, body, signal, redirect: "manual" });
  }
}

/** JSON would write a typed array as an object, and silently turn NaN into null, which means missing. */
function plainNumbers(key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (typeof value !== "number" || Number.isFinite(value)) return value;
  const message = `${JSON.stringify(key)} is ${value}, which JSON cannot carry. Give null for a value that is missing or open.`;
  throw new ElsewiseError("invalid-request", key, message);
}

function headerText(text: string, field: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  throw new ElsewiseError(
    "invalid-request",
    field,
    `The ${field} has a character that a header cannot carry.`,
  );
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
