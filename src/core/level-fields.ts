import * as z from "zod";
import type { Levelled } from "./level.ts";

const level = z.number().gt(0).lt(1).optional();

export function levelFields(description: string): Record<keyof Levelled, typeof level> {
  return {
    level: level.describe(description),
    confidence: level.meta({ deprecated: true, description: "Another name for level" }),
  };
}

/** The check of a schema that has `levelFields`. */
export const oneLevel = z.refine<Levelled>(
  ({ level, confidence }) => level === undefined || confidence === undefined,
  { path: ["confidence"], error: "is another name for level. Give one of the two." },
);
