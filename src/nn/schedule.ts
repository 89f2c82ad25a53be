import * as z from "zod";
import { fields, validate } from "../core/validate.ts";

const count = z.int().min(1);

const scheduleSchema = fields({
  steps: count,
  batchSize: count,
  /** At its peak. */
  rate: z.number().positive(),
  /** The longest that the gradient of all the weights together may be. */
  clipNorm: z.number().positive().optional(),
  /** Judges and returns a moving average of the weights, in which a step counts this many times as much as the next. */
  averaging: z.number().positive().lt(1).optional(),
  /** How many times a whole run is validated. */
  checks: count.default(12),
  /** After this many validations in a row that bring no gain, the run stops. */
  patience: count.default(5),
});

export type Schedule = z.input<typeof scheduleSchema>;

export function checkSchedule(schedule: Schedule): z.output<typeof scheduleSchema> {
  return validate(scheduleSchema, schedule, "invalid-request", "the schedule");
}
