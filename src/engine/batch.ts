// A request with `instances` in place of `instance` asks the same of each of them.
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

export type BatchRequest<Request> = Request extends { instance: infer Instance }
  ? Omit<Request, "instance"> & { instances: readonly Instance[] }
  : never;

type Single = Record<string, unknown>;
type Batch = Single & { instances: unknown[] };

export function isBatch(request: unknown): request is { instances: unknown } {
  return typeof request === "object" && request !== null && "instances" in request;
}

/** The batched form of an operation, if it takes an instance. */
export function batched(operation: Operation): Operation<Batch, BatchAnswer<unknown>> | undefined {
  const { request, work, meter, revealsRows } = operation;
  if (!(request instanceof z.ZodObject && "instance" in request.shape)) return undefined;
  const { instance: _, ...shared } = request.shape;
  const instances = z.array(instanceSchema).min(1);
  const first = ({ instances, ...rest }: Batch): Single => ({ ...rest, instance: instances[0] });
  return {
    ...operation,
    request: fields({ ...shared, instances }),
    answer: z.object({
      results: z
        .array(z.union([z.object({ answer: operation.answer }), z.object({ error: faultSchema })]))
        .describe("One for each instance, in order"),
    }),
    revealsRows: revealsRows && ((engine, batch) => revealsRows(engine, first(batch))),
    work: (engine, batch) => {
      const { steps = 0, bytes = 0 } = work?.(engine, first(batch)) ?? {};
      // Few instances need their whole budget. Where the work is metered, whoever runs the batch can stop it in time.
      return { steps: meter ? steps : steps * batch.instances.length, bytes };
    },
    run: (engine, { instances, ...rest }, onProgress) => ({
      results: instances.map((instance, done) => {
        onProgress?.(done, instances.length);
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
