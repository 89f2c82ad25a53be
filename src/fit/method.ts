import type * as z from "zod";
import type { Bundle } from "../bundle/bundle.ts";
import type { PackStep } from "../pack/assemble.ts";
import type { FeaturesFile } from "../pack/features-file.ts";
import type { Warn } from "../pack/slot.ts";
import type { Table } from "../table/table.ts";
import type { Session } from "./session.ts";

/** What every method is given. */
export interface Materials {
  table: Table;
  file: FeaturesFile;
  /** The bundle that the result will be added to. */
  onto?: Bundle;
  session: Session;
  warn: Warn;
  /** What capabilities add to the bundle of a model. */
  packSteps: readonly PackStep[];
}

/**
 * A way to learn from a table. The options of `fit`, its commands and the pool's jobs derive from these
 * declarations. The command line reads them at start-up, so `run` imports whatever is heavy.
 */
export interface Method<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** One line for help texts. */
  summary: string;
  /** The method's own options. Each one's description is its flag's help. */
  options: Shape;
  /** The parts that it learns. Where `onto` has one of them already, the new one takes its place. */
  run(options: z.infer<z.ZodObject<Shape>>, materials: Materials): Promise<Bundle>;
}

export function defineMethod<Shape extends z.ZodRawShape>(method: Method<Shape>): Method<Shape> {
  return method;
}
