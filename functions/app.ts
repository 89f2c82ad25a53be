import { Hono } from "hono";
import type { AppEnv } from "./env.ts";
import type { Host } from "./host.ts";
import { crossOrigin } from "./http/cors.ts";
import { Dispatcher } from "./http/dispatch.ts";
import { RemotePool } from "./jobs/remote-pool.ts";
import { EDGE_LIMITS } from "./limits.ts";
import type { LogEntry } from "./log.ts";
import type { NamedBundles } from "./models/compiled.ts";
import { R2Store } from "./models/r2-store.ts";
import { addPlayground } from "./playground.ts";
import { routes, unknownOperation, unknownRoute } from "./routes/index.ts";

export interface AppOptions {
  /** Bundles by the name to serve them under. Each is loaded by the first request that needs it. */
  models?: NamedBundles;
  /** Takes one entry for each request. By default it goes to `console.log`. */
  log?: (entry: LogEntry) => void;
}

/**
 * The HTTP service as a Hono app: a whole Worker, or a part of one.
 *
 * @example
 * import credit from "./credit.bin";
 * app.route("/explain", createApp({ models: { credit } }));
 */
export function createApp({
  models = {},
  log = (entry) => console.log(entry),
}: AppOptions = {}): Hono<AppEnv> {
  return serveFrom({
    compiled: models,
    limits: EDGE_LIMITS,
    store: ({ ELSEWISE_MODELS: bucket }) => bucket && new R2Store(bucket),
    jobs: ({ ELSEWISE_POOL_URL: url, ELSEWISE_POOL_TOKEN: token }) =>
      url ? new RemotePool(url, token) : undefined,
    log,
  });
}

export function serveFrom(host: Host): Hono<AppEnv> {
  const app = new Hono<AppEnv>();
  addPlayground(app);
  const dispatcher = new Dispatcher(host);
  // Path by path: a wildcard would also catch the routes of an app that mounts this one.
  for (const path of new Set(routes.map((route) => route.path))) {
    const choices = routes.filter((route) => route.path === path);
    app.all(path.replace(/\{(\w+)\}/g, ":$1"), crossOrigin, (c) => dispatcher.choose(choices, c));
  }
  app.all("/v1/models/:name/:operation", crossOrigin, (c) => dispatcher.answer(unknownOperation, c));
  // When the app is mounted, Hono drops this.
  app.notFound((c) => dispatcher.answer(unknownRoute, c));
  return app;
}
