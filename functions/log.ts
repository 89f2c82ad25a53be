import type { Caller } from "./caller.ts";

/** What is logged of a request. Nothing in it is copied from the request, so it cannot hold a person's values. */
export interface LogEntry {
  requestId: string;
  /** The route as it is declared, such as `POST /v1/models/{name}/recourse`. */
  route: string;
  status: number;
  caller?: Caller;
  /** Set once the name is known to be a model's. */
  model?: string;
  version?: string;
  /** The work spent, in steps of about a nanosecond. */
  steps?: number;
  job?: string;
  /** The code of the error, if there was one. */
  code?: string;
  /** For a fault of the service, even one that the answer got round: what failed, and where. */
  cause?: string;
}

/** An unforeseen error's kind and stack. Its message could quote a value, and is left out. */
export function traceOf(error: unknown): string {
  if (!(error instanceof Error)) return typeof error;
  const { name, message, stack = "" } = error;
  const frames = stack.replace(message, "").split("\n");
  return [name, ...frames.filter((line) => /^\s+at /.test(line))].join("\n");
}
