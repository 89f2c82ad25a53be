// What the routes of models answer.
import * as z from "zod";
import { versionSchema } from "../../src/bundle/version.ts";

export const listingSchema = z.object({
  name: z.string(),
  version: versionSchema,
  source: z.enum(["compiled", "stored"]).describe("Part of the Worker, or pushed to its store"),
});

export type Listing = z.infer<typeof listingSchema>;

export const storedVersionSchema = z.object({
  version: versionSchema,
  bytes: z.int(),
  stored: z.string().describe("When it was first stored under this name, in ISO 8601"),
});

export type StoredVersion = z.infer<typeof storedVersionSchema>;

export const pushedSchema = z.object({
  name: z.string(),
  version: versionSchema,
  bytes: z.int(),
  previous: versionSchema.optional().describe("The version that the name pointed to before"),
});

export const versionListSchema = z.object({
  versions: z
    .array(storedVersionSchema.partial({ stored: true }))
    .describe("The latest, and then from new to old"),
});

export type Pushed = z.infer<typeof pushedSchema>;
export type VersionList = z.infer<typeof versionListSchema>;
