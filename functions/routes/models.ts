import * as z from "zod";
import { versionSchema } from "../../src/bundle/version.ts";
import { ElsewiseError } from "../../src/core/errors.ts";
import { operations } from "../../src/library/operations.ts";
import { readBytes } from "../http/body.ts";
import { type Call, type Content, defineRoute, type Route } from "../http/route.ts";
import { listingSchema, pushedSchema, versionListSchema } from "../protocol/models.ts";
import { locateModel, pin, prepareTask, sendBundle } from "./answering.ts";

const PUSHED: Content = { name: "Pushed", schema: pushedSchema };

const nameOf = ({ c }: Call): string => c.req.param("name") ?? "";

/** The bundle to store: the body, or else the earlier version or the pool's bundle that `from` names. */
async function readPushed(call: Call, from: string | undefined): Promise<Uint8Array> {
  const body = await readBytes(call.c.req.raw, call.host.limits.bundleBytes);
  if (from === undefined) return body;
  if (body.length > 0)
    throw new ElsewiseError("invalid-request", "from", "Give a bundle as the body, or from, but not both.");
  const source = (await call.catalog.find(nameOf(call), from)) ?? (await call.jobs?.locateBundle(from));
  if (source) return source.read();
  throw new ElsewiseError(
    "unknown-version",
    "from",
    `The model has no version ${from}, and there is no pool to have it.`,
  );
}

export const modelRoutes: Route[] = [
  {
    id: "listModels",
    summary: "List the models",
    method: "GET",
    path: "/v1/models",
    access: "open",
    answers: { 200: { name: "ModelList", schema: z.object({ models: z.array(listingSchema) }) } },
    handle: async ({ c, catalog }) => c.json({ models: await catalog.list() }),
  },
  defineRoute({
    id: "getModel",
    summary: "Describe a model",
    method: "GET",
    path: "/v1/models/{name}",
    access: "open",
    query: pin,
    answers: { 200: { name: "DescribeAnswer", schema: operations.describe.answer } },
    faults: [404],
    async handle(call, { version }) {
      const task = await prepareTask(call, await locateModel(call, version), "describe", undefined);
      return call.c.json(task.run() as object);
    },
  }),
  defineRoute({
    id: "putModel",
    summary: "Check a bundle, store it, and point the name to it",
    method: "PUT",
    path: "/v1/models/{name}",
    access: "admin",
    query: {
      from: versionSchema
        .optional()
        .describe("In place of a body: an earlier version, or the result of a fit"),
    },
    body: "bundle",
    answers: { 200: PUSHED, 201: PUSHED },
    faults: [404],
    async handle(call, { from }) {
      const name = nameOf(call);
      const stored = await call.catalog.put(name, () => readPushed(call, from));
      Object.assign(call.entry, { model: name, version: stored.version });
      return call.c.json({ name, ...stored }, stored.previous ? 200 : 201);
    },
  }),
  defineRoute({
    id: "deleteModel",
    summary: "Delete a model with all its versions, or one earlier version",
    method: "DELETE",
    path: "/v1/models/{name}",
    access: "admin",
    query: { version: versionSchema.optional().describe("The one version to delete") },
    answers: { 204: null },
    faults: [404],
    async handle(call, { version }) {
      await call.catalog.remove(nameOf(call), version);
      Object.assign(call.entry, { model: nameOf(call), version });
      return call.c.body(null, 204);
    },
  }),
  {
    id: "listVersions",
    summary: "List a model's versions",
    method: "GET",
    path: "/v1/models/{name}/versions",
    access: "open",
    answers: { 200: { name: "VersionList", schema: versionListSchema } },
    faults: [404],
    handle: async (call) => call.c.json({ versions: await call.catalog.versions(nameOf(call)) }),
  },
  defineRoute({
    id: "getModelBundle",
    summary: "Download a model's bundle",
    method: "GET",
    path: "/v1/models/{name}/bundle",
    access: "admin",
    query: pin,
    answers: { 200: "bundle" },
    faults: [404],
    handle: async (call, { version }) => sendBundle(call, await locateModel(call, version)),
  }),
];
