import * as z from "zod";
import { versionSchema } from "../../src/bundle/version.ts";
import { fields } from "../../src/core/validate.ts";
import { faultSchema } from "../../src/engine/batch.ts";
import { type OperationName, operationList } from "../../src/library/operations.ts";

export type JobOperation = OperationName | "transport" | "fit";

const operationNames: JobOperation[] = [...operationList.map(([name]) => name), "transport", "fit"];

export const jobRequestSchema = fields({
  operation: z.enum(operationNames),
  model: z.string().optional().describe("The model to ask, or for a fit the one to add to"),
  version: versionSchema.optional().describe("Pins the model's version"),
  bundle: versionSchema
    .optional()
    .describe("In place of a model, with the admin token: a bundle that the pool holds, such as a fit's"),
  request: z
    .unknown()
    .optional()
    .describe("The operation's request. A fit's is the options of fit, with the table's text as data"),
});

export const jobSchema = z.object({
  id: z.uuid(),
  state: z.enum(["queued", "running", "done", "failed", "cancelled"]),
  progress: z.number().min(0).max(1),
  operation: z.string(),
  version: versionSchema.optional().describe("The bundle that it asks"),
  attempts: z.int().describe("How often it has been started"),
  restricted: z.boolean().describe("Whether it could show rows of a table, and so is the admin's to read"),
  result: z
    .unknown()
    .optional()
    .describe("The operation's answer. A fit's is { bundle }, with the bundle's hash"),
  resultBytes: z
    .int()
    .optional()
    .describe("The length of a result of over 1 MiB, which Prefer: return=minimal leaves out"),
  engine: z.string().optional().describe("The release that made the result"),
  device: z.string().optional().describe("Where the result was computed"),
  warnings: z.array(z.string()).optional(),
  error: faultSchema.optional(),
  provisional: z
    .unknown()
    .optional()
    .describe("In the answer to escalate: what was found at the first effort"),
});

export const resultPageSchema = z.object({
  results: z
    .array(z.union([z.object({ answer: z.unknown() }), z.object({ error: faultSchema })]))
    .describe("One for each row, in order: about 1 MiB of them at most"),
  next: z.int().optional().describe("The row that the next page starts from, unless this is the last"),
});

export type ResultPage = z.infer<typeof resultPageSchema>;
export type JobRequest = z.infer<typeof jobRequestSchema>;
export type Job = z.infer<typeof jobSchema>;
