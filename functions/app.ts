import { Hono } from "hono";
import { quote, suggest } from "../src/errors.ts";
import { type OperationName, operationList } from "../src/operations/index.ts";
import { prepare } from "../src/operations/task.ts";
import type { TransportRequest } from "../src/transport/request.ts";
import { transport, transportWork } from "../src/transport/transport.ts";
import { type AppEnv, requireToken } from "./auth.ts";
import { limitBody, readJson } from "./body.ts";
import { CompiledModels } from "./compiled-models.ts";
import { openApiDocument } from "./openapi.ts";
import { HttpError, problemResponse } from "./problem.ts";
import { refuseHeavyWork } from "./work.ts";

export interface AppOptions {
  /** Bundles by the name to serve them under. Each is loaded by the first request that needs it. */
  models: Readonly<Record<string, ArrayBuffer | Uint8Array>>;
}

/**
 * The HTTP service as a Hono app: a whole Worker, or a part of one.
 *
 * @example
 * import credit from "./credit.bin";
 * app.route("/explain", createApp({ models: { credit } }));
 */
export function createApp(options: AppOptions): Hono<AppEnv> {
  const models = new CompiledModels(options.models);
  const app = new Hono<AppEnv>();

  // Middleware is given route by route: a wildcard would also catch the routes of an app that mounts this one.
  app.get("/", (c) => {
    const base = baseUrl(c.req.url, "/");
    return c.json({ models: `${base}/v1/models`, openapi: `${base}/openapi.json`, health: `${base}/health` });
  });
  app.get("/health", (c) => c.json({ status: "ok" }));
  app.get("/openapi.json", (c) => c.json(openApiDocument(baseUrl(c.req.url, "/openapi.json"))));

  app.get("/v1/models", requireToken, (c) => c.json({ models: models.names.map((name) => ({ name })) }));
  app.get("/v1/models/:name", requireToken, async (c) => {
    const explainer = await models.get(c.req.param("name"));
    return c.json(prepare(explainer, "describe", undefined).run());
  });
  app.post("/v1/models/:name/:operation", requireToken, limitBody, async (c) => {
    const operation = operationNamed(c.req.param("operation"));
    const explainer = await models.get(c.req.param("name"));
    const request = await readJson(c.req);
    const task = prepare(explainer, operation, request);
    refuseHeavyWork(operation, task.work);
    return c.json(task.run());
  });
  app.post("/v1/transport", requireToken, limitBody, async (c) => {
    const request = (await readJson(c.req)) as TransportRequest;
    refuseHeavyWork("transport", transportWork(request), "fewer rows or directions");
    return c.json(await transport(request));
  });

  // When the app is mounted, Hono keeps `onError` for these routes alone, and drops `notFound`.
  app.onError(problemResponse);
  app.notFound((c) => {
    const message = `Nothing answers ${c.req.method} ${quote(c.req.path)}. /openapi.json lists the routes.`;
    return problemResponse(new HttpError("unknown-route", "", message), c);
  });
  return app;
}

function operationNamed(wanted: string): OperationName {
  const names = operationList.map(([name]) => name);
  const found = names.find((name) => name === wanted);
  if (found) return found;
  const message = `${quote(wanted)} is not an operation. ${suggest(wanted, names)}`;
  throw new HttpError("unknown-operation", "operation", message);
}

/** Where the app is mounted, with no closing slash: a request's URL less the route that it reached. */
function baseUrl(url: string, route: string): string {
  const { origin, pathname } = new URL(url);
  return origin + (pathname.endsWith(route) ? pathname.slice(0, -route.length) : pathname);
}
