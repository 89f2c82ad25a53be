/** What went wrong, in the service's words where it gave any. */
export class Problem extends Error {
  /** The dotted path of what is at fault; empty for the request as a whole. */
  readonly field: string;
  readonly code?: string;

  constructor(detail: string, field = "", code?: string) {
    super(detail);
    this.field = field;
    this.code = code;
  }

  /** Reads problem+json. A proxy may have answered with anything else. */
  static from(body: unknown, fallback: string): Problem {
    const { detail, field, code }: Record<string, unknown> = Object(body);
    return new Problem(
      typeof detail === "string" ? detail : fallback,
      typeof field === "string" ? field : "",
      typeof code === "string" ? code : undefined,
    );
  }

  static of(error: unknown): Problem {
    if (error instanceof Problem) return error;
    return Problem.from({ ...Object(error), detail: Object(error).message }, String(error));
  }

  /** The message, if the fault is at this path or inside it. */
  at(path: string): string | undefined {
    return `${this.field}.`.startsWith(`${path}.`) ? this.message : undefined;
  }
}
