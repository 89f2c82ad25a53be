import type * as z from "zod";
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
