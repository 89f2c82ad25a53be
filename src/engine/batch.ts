// A request with `rows` in place of `instance` asks the same of each of them. It may also call them `instances`.
import * as z from "zod";
import { ElsewiseError } from "../core/errors.ts";
import { fields } from "../core/validate.ts";
import { instanceSchema } from "../table/row-codec.ts";
import type { Operation } from "./operation.ts";

export const faultSchema = z
  .object({ code: z.string(), field: z.string(), detail: z.string() })
  .meta({ id: "Fault" });

/** One instance's answer, or what is wrong with that instance. */
export type BatchResult<Answer> = { answer: Answer } | { error: z.infer<typeof faultSchema> };

export interface BatchAnswer<Answer> {
  results: BatchResult<Answer>[];
}

export const BATCH_KEYS = ["rows", "instances"] as const;
export type BatchKey = (typeof BATCH_KEYS)[number];

/** As its schema has read it, a batch always has `rows`. */
export type CheckedBatch<Request, Key extends BatchKey = "rows"> = Request extends {
  instance: infer Instance;
}
  ? Omit<Request, "instance"> & Record<Key, readonly Instance[]>
  : never;

export type BatchRequest<Request> = CheckedBatch<Request> | CheckedBatch<Request, "instances">;

type Single = Record<string, unknown>;
type Batch = Single & { rows: unknown[] };

/** What a request calls its rows, if it has any. */
export function batchKeyOf(request: unknown): BatchKey | undefined {
  return typeof request === "object" && request !== null
    ? BATCH_KEYS.find((key) => key in request)
    : undefined;
}

/** The batched form of an operation, if it takes an instance. */
export function batched(
  operation: Operation,
  key: BatchKey,
): Operation<Batch, BatchAnswer<unknown>> | undefined {
  const { request, work, meter, revealsRows } = operation;
  if (!(request instanceof z.ZodObject && "instance" in request.shape)) return undefined;
  const { instance: _, ...shared } = request.shape;
  const rows = z.array(instanceSchema).min(1);
  const underOtherName = fields({
    ...shared,
    instances: rows.meta({ deprecated: true, description: "Another name for rows" }),
  }).transform(({ instances, ...rest }): Batch => ({ ...rest, rows: instances }));
  const first = ({ rows, ...rest }: Batch): Single => ({ ...rest, instance: rows[0] });
  return {
    ...operation,
    request: key === "rows" ? fields({ ...shared, rows }) : underOtherName,
    answer: z.object({
      results: z
        .array(z.union([z.object({ answer: operation.answer }), z.object({ error: faultSchema })]))
        .describe("One for each row, in order"),
    }),
    revealsRows: revealsRows && ((engine, batch) => revealsRows(engine, first(batch))),
    work: (engine, batch) => {
      const { steps = 0, bytes = 0 } = work?.(engine, first(batch)) ?? {};
      // Few instances need their whole budget. Where the work is metered, whoever runs the batch can stop it in time.
      return { steps: meter ? steps : steps * batch.rows.length, bytes };
    },
    run: (engine, { rows, ...rest }, onProgress) => ({
      results: rows.map((instance, done) => {
        onProgress?.(done, rows.length);
        return attempt(() => operation.run(engine, { ...rest, instance }));
      }),
    }),
  };
}

/** A fault in the instance spoils its result alone. A fault anywhere else would spoil them all, so it is raised. */
export function attempt<Answer>(run: () => Answer): BatchResult<Answer> {
  try {
    return { answer: run() };
  } catch (error) {
    if (!(error instanceof ElsewiseError && /^instance(\.|$)/.test(error.field))) throw error;
    return { error: { code: error.code, field: error.field, detail: error.message } };
  }
}
