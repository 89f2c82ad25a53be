import { Problem } from "./problem.ts";

/** A Worker may compute for 30 seconds, or wait as long for its pool. */
const PATIENCE_SECONDS = 60;

export interface Sending {
  method?: "POST" | "DELETE";
  body?: string;
  token?: string;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

export interface Received extends Pick<Response, "ok" | "status" | "headers" | "url"> {
  /** Nothing, where it is not JSON. */
  body: unknown;
}

/** One request, and the whole of its response, within a time limit. */
export async function send(
  url: URL,
  { method, body, token, idempotencyKey, signal }: Sending,
): Promise<Received> {
  const headers = new Headers(body ? { "Content-Type": "application/json" } : {});
  if (token) headers.set("Authorization", `Bearer ${token}`);
  if (idempotencyKey) headers.set("Idempotency-Key", idempotencyKey);
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, 1000 * PATIENCE_SECONDS);
  signal?.addEventListener("abort", stop);
  try {
    const response = await fetch(url, {
      method,
      body,
      headers,
      signal: controller.signal,
      mode: "same-origin",
    });
    const { ok, status } = response;
    return { ok, status, headers: response.headers, url: response.url, body: parsed(await response.text()) };
  } catch {
    throw new Problem(
      controller.signal.aborted
        ? `The service did not answer in ${PATIENCE_SECONDS} seconds.`
        : "The service could not be reached. Check the connection, and try again.",
    );
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
