import * as z from "zod";
import { ElsewiseError, quote, suggest } from "../../src/core/errors.ts";
import { operationList } from "../../src/library/operations.ts";
import { openApiDocument } from "../http/openapi.ts";
import type { Handler, Route } from "../http/route.ts";
import { unavailable } from "../protocol/problem.ts";
import { jobRoutes } from "./jobs.ts";
import { modelRoutes } from "./models.ts";
import { operationRoutes } from "./operations.ts";

const health: Route = {
  id: "health",
  summary: "Check that the service is up",
  method: "GET",
  path: "/health",
  access: "public",
  answers: { 200: { name: "Health", schema: z.object({ status: z.literal("ok") }) } },
  faults: [503],
  async handle({ c, host }) {
    const ailment = await host.ailment?.();
    if (ailment) throw unavailable(ailment, ailment);
    return c.json({ status: "ok" });
  },
};

const openApi: Route = {
  id: "openApi",
  summary: "Describe every route",
  method: "GET",
  path: "/openapi.json",
  access: "public",
  answers: { 200: { name: "OpenApi", schema: z.looseObject({ openapi: z.string() }) } },
  handle({ c }) {
    const { origin, pathname } = new URL(c.req.url);
    return c.json(openApiDocument(routes, origin + pathname.slice(0, pathname.lastIndexOf("/"))));
  },
};

export const routes: readonly Route[] = [...operationRoutes, ...modelRoutes, ...jobRoutes, health, openApi];

export const unknownOperation: Handler = {
  access: "public",
  handle({ c }) {
    const wanted = c.req.param("operation") ?? "";
    const advice = suggest(
      wanted,
      operationList.map(([name]) => name),
    );
    throw new ElsewiseError(
      "unknown-operation",
      "operation",
      `${quote(wanted)} is not an operation. ${advice}`,
    );
  },
};

export const unknownRoute: Handler = {
  access: "public",
  handle({ c }) {
    const message = `Nothing answers ${c.req.method} ${quote(c.req.path)}. /openapi.json lists the routes.`;
    throw new ElsewiseError("unknown-route", "", message);
  },
};
