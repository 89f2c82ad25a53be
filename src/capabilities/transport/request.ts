import * as z from "zod";
import { levelFields, oneLevel } from "../../core/level-fields.ts";
import { fields } from "../../core/validate.ts";

export const DEFAULT_DIRECTIONS = 50;
const MAX_DIRECTIONS = 100_000;

/** Rows of numbers, all of one length. A row may be a typed array. */
export type Rows = readonly ArrayLike<number>[];

// A schema would take longer to look at each number than the distance does, so `copyRows` checks them.
const rows = z
  .custom<Rows>(Array.isArray, "must be a list of rows, each a list of numbers, such as [[1, 2], [3, 4]].")
  .meta({ type: "array", minItems: 1, items: { type: "array", minItems: 1, items: { type: "number" } } });

export const settingsSchema = fields({
  directions: z.int().min(1).max(MAX_DIRECTIONS).optional(),
  seed: z.int().optional().describe("Decides the random directions; 0 by default"),
  ...levelFields("Asks for an upper confidence limit at this level"),
}).check(oneLevel);

export const transportRequestSchema = fields({
  source: rows.describe("The rows to score"),
  target: rows.describe("The rows to compare them with: any number of them, of the same length"),
  ...settingsSchema.shape,
  directions: z
    .union([
      settingsSchema.shape.directions.unwrap(),
      z.array(z.array(z.number())).min(1).max(MAX_DIRECTIONS),
    ])
    .optional()
    .describe(`Unit vectors to project on, or how many to draw at random; ${DEFAULT_DIRECTIONS} by default`),
}).check(oneLevel);

export const transportAnswerSchema = z.object({
  distance: z.number().describe("The squared sliced 2-Wasserstein distance"),
  rowScores: z.array(z.number()).describe("Each source row's share of the distance"),
  upperLimit: z
    .object({ value: z.number(), trim: z.number().describe("The share of each tail that it leaves out") })
    .nullable()
    .optional()
    .describe("With level: a limit on the distance of the laws behind the samples; null for too few rows"),
});

export type Settings = z.infer<typeof settingsSchema>;
export type TransportRequest = z.infer<typeof transportRequestSchema>;
export type TransportAnswer = z.infer<typeof transportAnswerSchema>;
