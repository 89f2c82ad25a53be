import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import type { Hono } from "hono";
import type { AppEnv, Bindings } from "../../functions/env.ts";
import { ElsewiseError } from "../core/errors.ts";
import type { PoolSettings } from "./settings.ts";

/** How long requests that are under way may take to finish. */
const CLOSING_MS = 2000;

export interface Listening {
  url: string;
  close(): Promise<void>;
}

/** Serves the app from Node, with the process's environment in place of a Worker's. */
export async function listen(app: Hono<AppEnv>, { host, port }: PoolSettings): Promise<Listening> {
  const { ELSEWISE_API_TOKEN, ELSEWISE_ADMIN_TOKEN, ELSEWISE_CORS_ORIGINS } = process.env;
  const env: Bindings = { ELSEWISE_API_TOKEN, ELSEWISE_ADMIN_TOKEN, ELSEWISE_CORS_ORIGINS };
  const server = createAdaptorServer({ fetch: (request) => app.fetch(request, env) }) as Server;
  await once(server.listen(port, host), "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    const reason = code === "EADDRINUSE" ? "something else is. Choose another --port" : message;
    throw new ElsewiseError(
      "invalid-request",
      "--port",
      `Cannot listen on ${host}, port ${port}: ${reason}.`,
    );
  });
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), CLOSING_MS);
      await new Promise((closed) => server.close(closed));
      clearTimeout(timer);
    },
  };
}
