import { inPageWords } from "./wording.ts";

/** What went wrong, in the page's words. */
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
    const given: Record<string, unknown> = Object(body);
    const [detail = fallback, field = "", code] = [given.detail, given.field, given.code].map((part) =>
      typeof part === "string" ? part : undefined,
    );
    return new Problem(inPageWords(detail, field, code), field, code);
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

/** What a form makes, or what is wrong with it. */
export function orProblem<Made>(make: () => Made): Made | Problem {
  try {
    return make();
  } catch (error) {
    return Problem.of(error);
  }
}
