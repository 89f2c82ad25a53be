import { ElsewiseError, type ErrorCode } from "../../src/core/errors.ts";
import { PROBLEM_TYPE } from "../protocol/headers.ts";
import { problemSchema } from "../protocol/problem.ts";

/** A request that got no answer, or was refused by the service or by something on the way to it. */
export class Failure extends ElsewiseError {
  /** Whether the same request may succeed later. */
  mayPass = true;
  /** How long the refusal asked its caller to wait. */
  retryAfterMs = 0;
  /** The status, if it came from something other than Elsewise, such as a proxy. */
  foreignStatus?: number;
}

export function silence(url: string, error: unknown): Failure {
  return new Failure("unavailable", "url", `${url} did not answer: ${reasonOf(error)}.`);
}

export async function refusal(url: string, response: Response): Promise<Failure> {
  const { status, headers } = response;
  const mayPass = status === 408 || status === 429 || status >= 500;
  const failure = (await problemIn(response)) ?? foreignRefusal(url, status, mayPass);
  return Object.assign(failure, { mayPass, retryAfterMs: delayOf(headers.get("Retry-After") ?? "") });
}

async function problemIn(response: Response): Promise<Failure | undefined> {
  if (!response.headers.get("Content-Type")?.startsWith(PROBLEM_TYPE)) {
    await response.body?.cancel().catch(() => undefined);
    return undefined;
  }
  const { data } = problemSchema.safeParse(await response.json().catch(() => undefined));
  return data && new Failure(data.code as ErrorCode, data.field, data.detail);
}

function foreignRefusal(url: string, status: number, mayPass: boolean): Failure {
  const refused = (code: ErrorCode, field: string, advice: string): Failure => {
    const message = `${url} answered ${status}, and not as Elsewise does. ${advice}`;
    return Object.assign(new Failure(code, field, message), { foreignStatus: status });
  };
  if (status === 413)
    return refused("body-too-large", "", "A proxy finds the body too large. Send less, or raise its limit.");
  if (status === 429) return refused("rate-limited", "", "A proxy has had too many requests. Wait.");
  return refused("unavailable", "url", mayPass ? "It may be down. Try again." : "Check the address.");
}

/** `Retry-After` is a number of seconds, or a date (RFC 9110). */
function delayOf(header: string): number {
  return /^\d+$/.test(header) ? 1000 * Number(header) : Math.max(0, Date.parse(header) - Date.now() || 0);
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
