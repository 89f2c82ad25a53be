import type * as z from "zod";
import { ElsewiseError } from "../core/errors.ts";
import { validate } from "../core/validate.ts";
import type { Engine } from "./engine.ts";

/**
 * Something that can be asked of a bundle. The library's methods, the HTTP routes, the OpenAPI document and
 * the command line all derive from these declarations.
 */
export interface Operation<Request = unknown, Answer = unknown> {
  /** One line for help texts. */
  summary: string;
  request: z.ZodType<Request>;
  answer: z.ZodType<Answer>;
  /** Why this bundle cannot serve the operation and what would, or nothing if it can. */
  refusal(engine: Engine): string | undefined;
  /** What a request that has passed its schema will take, if that can be much. */
  work?(engine: Engine, request: Request): Work;
  /** The steps that the engine has spent on it in all, if it usually takes far less than `work`. */
  meter?(engine: Engine): number;
  /** Whether the answer could hold a row of the table that the bundle's maker did not agree to give out. */
  revealsRows?(engine: Engine, request: Request): boolean;
  /** Answers a request that has passed its schema. A long one may say how far it has come. */
  run(engine: Engine, request: Request, onProgress?: OnProgress): Answer;
}

export type OnProgress = (done: number, total: number) => void;

/** An estimate, made without doing any of it. */
export interface Work {
  /** A step takes about a nanosecond. */
  steps: number;
  bytes: number;
}

export function lacksModel(engine: Engine): string | undefined {
  return engine.bundle.model ? undefined : "This bundle holds no model. Pack one from a model file.";
}

/** Checks a request, which may be anything. `refusal` is what the operation said of the bundle. */
export function checkRequest<Request>(
  operation: Operation<Request>,
  refusal: string | undefined,
  input: unknown,
): Request {
  if (refusal) throw new ElsewiseError("unsupported-operation", "operation", refusal);
  return validate(operation.request, input, "invalid-request", "the request");
}

/** An operation as a function of one bundle, which checks each request and answers it. */
export function bind<Request, Answer>(
  engine: Engine,
  operation: Operation<Request, Answer>,
): (request: unknown) => Answer {
  const refusal = operation.refusal(engine);
  return (request) => operation.run(engine, checkRequest(operation, refusal, request));
}
