import { distance } from "fastest-levenshtein";

/** What kind of input was at fault. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | "invalid-request"
  | "unknown-field"
  | "unknown-feature"
  | "unknown-class"
  | "unknown-category"
  | "invalid-model"
  | "unsupported-model"
  | "invalid-table"
  | "missing-column"
  | "invalid-features"
  | "invalid-bundle"
  | "unsupported-operation"
  | "fit-diverged"
  | "limit-exceeded"
  // The rest come only from a service.
  | "malformed-json"
  | "unauthorized"
  | "forbidden"
  | "unknown-route"
  | "unknown-model"
  | "unknown-version"
  | "unknown-operation"
  | "unknown-job"
  | "method-not-allowed"
  | "body-too-large"
  | "batch-too-large"
  | "rate-limited"
  | "idempotency-conflict"
  | "not-configured"
  | "cancelled"
  | "unavailable"
  | "internal-error";

/**
 * The one error that bad input raises. Its message says what was found and what to do.
 *
 * @example
 * try {
 *   explainer.predict({ instance: { Agee: 31 } });
 * } catch (error) {
 *   if (error instanceof ElsewiseError) console.log(error.code, error.field); // unknown-feature instance.Agee
 * }
 */
export class ElsewiseError extends Error {
  override readonly name = "ElsewiseError";
  readonly code: ErrorCode;
  /** The dotted path of the argument at fault, such as `constraints.Age.min`. */
  readonly field: string;
  /** From a service's client: the id of the job that the error is about. */
  declare readonly job?: string;

  constructor(code: ErrorCode, field: string, message: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** A user's value as a message shows it: on one line, and cut short if it is long. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value === "bigint") return "a BigInt";
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Values quoted and joined, with a count in place of a long tail. */
export function list(values: readonly unknown[]): string {
  const shown = values.slice(0, LONGEST_LIST).map(quote).join(", ");
  return values.length > LONGEST_LIST ? `${shown} and ${values.length - LONGEST_LIST} more` : shown;
}

/** The closing sentence for an unknown name: the nearest known one if it is close, or else all of them. */
export function suggest(found: string | number, known: readonly (string | number)[]): string {
  const fold = (name: string | number): string => String(name).slice(0, LONGEST_QUOTE).toLowerCase();
  const wanted = fold(found);
  let nearest: string | number | undefined;
  let least = Math.ceil(wanted.length / 2);
  for (const name of known) {
    const edits = distance(wanted, fold(name));
    if (edits < least) [nearest, least] = [name, edits];
  }
  if (nearest !== undefined) return `Did you mean ${quote(nearest)}?`;
  return known.length > 0 ? `Use one of ${list(known)}.` : "Leave it out.";
}
