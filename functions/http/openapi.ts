import * as z from "zod";
import { versionSchema } from "../../src/bundle/version.ts";
import { RELEASE } from "../../src/core/release.ts";
import { BUNDLE_TYPE, HEADERS, PREFER, PROBLEM_TYPE } from "../protocol/headers.ts";
import { jobSchema } from "../protocol/job.ts";
import { type FaultStatus, problemSchema } from "../protocol/problem.ts";
import type { Content, Route } from "./route.ts";

const MEANINGS: Record<number, string> = {
  200: "The answer",
  201: "The name is new",
  202: "The pool has the work. Location says where to ask after it",
  204: "Done",
  400: "The body is not JSON",
  401: "A token is needed, and no valid one was sent",
  403: "The admin token is needed",
  404: "There is no such model, version or job",
  413: "The body or the batch is over its limit",
  422: "The request or the bundle is wrong, or the work is too heavy and there is no pool",
  429: "There have been too many requests",
  503: "The pool or the model store is down",
};

const PATH_PARAMETERS: Record<string, z.ZodType> = {
  name: z.string().min(1).describe("A model's name"),
  id: z.uuid(),
  version: versionSchema,
};

const ANSWER_HEADERS = {
  [HEADERS.version]: {
    description: "The SHA-256 of the bundle that answered, if one did",
    schema: { type: "string" },
  },
  [HEADERS.engine]: { description: "The release that answered", required: true, schema: { type: "string" } },
  [HEADERS.requestId]: {
    description: "Finds the request in the log",
    required: true,
    schema: { type: "string" },
  },
};

/** The OpenAPI 3.1 description of the routes, as they are served at `baseUrl`. */
export function openApiDocument(routes: readonly Route[], baseUrl: string): object {
  const paths: Record<string, object> = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: describeRoute(route) };
  const token = (description: string): object => ({ type: "http", scheme: "bearer", description });
  return {
    openapi: "3.1.0",
    info: { title: "Elsewise", version: RELEASE, description: "Explanations of a model's decisions" },
    servers: [{ url: baseUrl }],
    paths,
    components: {
      schemas: schemasOf(routes),
      headers: ANSWER_HEADERS,
      securitySchemes: { token: token("The API token or the admin token"), admin: token("The admin token") },
    },
  };
}

function describeRoute(route: Route): object {
  const { id, summary, access, body } = route;
  // The empty alternative: a deployment with no API token asks for none.
  const security = { public: [], open: [{ token: [] }, {}], api: [{ token: [] }], admin: [{ admin: [] }] }[
    access
  ];
  const required = body !== "bundle" && !body?.schema.safeParse(undefined).success;
  const headers = Object.fromEntries(
    Object.keys(ANSWER_HEADERS).map((name) => [name, { $ref: `#/components/headers/${name}` }]),
  );
  const answers = Object.entries(route.answers).map(([status, content]) => [
    status,
    { description: MEANINGS[Number(status)], headers, ...(content && { content: describeContent(content) }) },
  ]);
  const problem = describeContent({ name: "Problem", schema: problemSchema }, PROBLEM_TYPE);
  const faults = faultsOf(route).map((status) => [
    status,
    { description: MEANINGS[status], content: problem },
  ]);
  return {
    operationId: id,
    summary,
    security,
    parameters: parametersOf(route),
    ...(body && { requestBody: { required, content: describeContent(body) } }),
    responses: Object.fromEntries([...answers, ...faults]),
  };
}

function faultsOf({ access, body, faults = [] }: Route): FaultStatus[] {
  const all: FaultStatus[] = [...faults];
  if (access !== "public") all.push(401, 422, 429, 503);
  if (access === "admin") all.push(403);
  if (body) all.push(413);
  if (body && body !== "bundle") all.push(400);
  return all;
}

function parametersOf({ path, query = {}, startsJob, answers }: Route): object[] {
  const parameter = (place: string, name: string, type: z.core.$ZodType): object => {
    const { $schema: _, description, ...schema } = z.toJSONSchema(type);
    return { name, in: place, required: place === "path", description, schema };
  };
  const header = (name: string, description: string): object =>
    parameter("header", name, z.string().describe(description));
  const showsJob = Object.values(answers).some((one) => one !== "bundle" && one?.schema === jobSchema);
  const preferences = [
    ...(startsJob === "on demand" ? [`${PREFER.async} sends the work to the pool`] : []),
    `${PREFER.brief} leaves out a job's result of over 1 MiB`,
  ];
  return [
    ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => parameter("path", name, PATH_PARAMETERS[name])),
    ...Object.entries(query).map(([name, type]) => parameter("query", name, type)),
    ...(showsJob ? [header("Prefer", preferences.join(". "))] : []),
    ...(startsJob ? [header("Idempotency-Key", "The same key and work give the same job")] : []),
  ];
}

function describeContent(content: Content, mediaType = "application/json"): object {
  if (content === "bundle") return { [BUNDLE_TYPE]: { schema: { type: "string", format: "binary" } } };
  return { [mediaType]: { schema: { $ref: `#/components/schemas/${content.name}` } } };
}

/** Every schema by name. They are converted as the fields of one object, so that shared parts appear once. */
function schemasOf(routes: readonly Route[]): object {
  const named: Record<string, z.ZodType> = { Problem: problemSchema };
  for (const content of routes.flatMap(({ body, answers }) => [body, ...Object.values(answers)]))
    if (content && content !== "bundle") named[content.name] = content.schema;
  // Read as input, an answer's schema stays open to the fields that a later release adds.
  const { properties, $defs } = z.toJSONSchema(z.object(named), { io: "input", unrepresentable: "any" });
  const text = JSON.stringify({ ...properties, ...$defs }, asList);
  return JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
}

/** Some tools misread `prefixItems`. Every tuple here has like members, so a list of its length says the same. */
function asList(_key: string, value: z.core.JSONSchema.BaseSchema | null): unknown {
  if (!value?.prefixItems) return value;
  const { prefixItems, ...list } = value;
  return { ...list, items: prefixItems[0] };
}
