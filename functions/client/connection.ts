import { ElsewiseError } from "../../src/core/errors.ts";
import { BUNDLE_TYPE, PREFER } from "../protocol/headers.ts";
import { refusal, silence } from "./failure.ts";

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
  /** Asks for a job without its result, if that is long. */
  brief?: boolean;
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
    const response = await this.receive((async () => deliver(request))(), sending.signal);
    if (response.ok) return response;
    throw await refusal(url, response);
  }

  async json<Body>(method: string, path: string, sending: Sending = {}): Promise<Body> {
    return this.receive((await this.send(method, path, sending)).json(), sending.signal);
  }

  /** A body that is cut off is as much a failure of the connection as an answer that never starts. */
  async receive<Part>(arriving: Promise<Part>, signal?: AbortSignal): Promise<Part> {
    try {
      return await arriving;
    } catch (error) {
      signal?.throwIfAborted();
      throw silence(this.#options.url, error);
    }
  }

  #request(method: string, path: string, sending: Sending): Request {
    const { url, token } = this.#options;
    const { query = {}, json, bundle, respondAsync, brief, idempotencyKey, signal } = sending;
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
    if (respondAsync) headers.append("Prefer", PREFER.async);
    if (brief) headers.append("Prefer", PREFER.brief);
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

/** A name as one part of a path. No escape stops a URL from reading dots, or nothing, as a way to another route. */
export function segment(name: string): string {
  if (!/^\.{0,2}$/.test(name)) return encodeURIComponent(name);
  throw new ElsewiseError("invalid-request", "name", `${JSON.stringify(name)} cannot be a name.`);
}
