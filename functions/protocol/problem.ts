import * as z from "zod";
import { ElsewiseError, type ErrorCode } from "../../src/core/errors.ts";

/** RFC 9457, with the library's `code` and `field` as extension members. */
export const problemSchema = z.object({
  type: z.literal("about:blank"),
  title: z.string().describe("The name of the HTTP status"),
  status: z.int(),
  detail: z.string().describe("What was found and what to do"),
  code: z.string().describe("The kind of fault. Codes are stable; details may be reworded"),
  field: z.string().describe("The dotted path of what is at fault; empty for the request as a whole"),
});

export type Problem = z.infer<typeof problemSchema>;

const TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const;

export type FaultStatus = keyof typeof TITLES;

/** Any other code is a fault in the content of a request: 422. */
const STATUSES: Partial<Record<ErrorCode, FaultStatus>> = {
  "malformed-json": 400,
  unauthorized: 401,
  forbidden: 403,
  "unknown-route": 404,
  "unknown-model": 404,
  "unknown-version": 404,
  "unknown-operation": 404,
  "unknown-job": 404,
  "method-not-allowed": 405,
  "body-too-large": 413,
  "batch-too-large": 413,
  "rate-limited": 429,
  "internal-error": 500,
  unavailable: 503,
};

/** The answer for anything thrown. The cause of an unforeseen error is never the caller's to see. */
export function toProblem(thrown: unknown): Problem & { status: FaultStatus } {
  const { code, field, message } =
    thrown instanceof ElsewiseError
      ? thrown
      : new ElsewiseError("internal-error", "", "The service failed. Its log has the cause.");
  const status = STATUSES[code] ?? 422;
  return { type: "about:blank", title: TITLES[status], status, detail: message, code, field };
}

/** Something that the service depends on has failed. The `cause` is for the log. */
export function unavailable(message: string, cause: unknown): ElsewiseError {
  return Object.assign(new ElsewiseError("unavailable", "", message), { cause: String(cause) });
}
