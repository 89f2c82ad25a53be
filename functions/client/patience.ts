import { Failure } from "./failure.ts";

/** Long enough for a restart, a fail-over or a few spells of a rate limit. */
const PATIENCE_MS = 600_000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 15_000;

/** Repeats a read while it fails in a way that may pass. The pauses are jittered, so that clients do not return together. */
export async function patiently<Result>(read: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
  let deadline: number | undefined;
  for (let backoff = FIRST_PAUSE_MS; ; backoff = Math.min(2 * backoff, LONGEST_PAUSE_MS)) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof Failure && error.mayPass)) throw error;
      const delay = error.retryAfterMs + backoff * (0.5 + Math.random() / 2);
      deadline ??= Date.now() + PATIENCE_MS;
      if (Date.now() + delay > deadline) throw error;
      await pause(delay, signal);
    }
  }
}

/** Rejects with the signal's reason as soon as it is aborted. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resume, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resume();
    }, ms);
    signal?.addEventListener("abort", abort, { once: true });
  });
}
