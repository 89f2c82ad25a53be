import { WorkerEntrypoint } from "cloudflare:workers";
import type { Hono } from "hono";
import { clientOf } from "./client/client.ts";
import type { ElsewiseService } from "./client/types.ts";
import type { AppEnv, Bindings } from "./env.ts";
import { BOUND } from "./http/access.ts";

/** The most that Cloudflare's RPC carries in one answer. */
const MOST_RESULT_BYTES = 32 * 2 ** 20;

type Methods = {
  [Name in keyof ElsewiseService]: (
    ...args: Parameters<ElsewiseService[Name]>
  ) => ReturnType<ElsewiseService[Name]>;
};

/**
 * The class that other Workers bind to. Each call goes through the app's own routes, inside the isolate, so it has
 * the same checks, limits and log. RPC offers only what is on a class's prototype, hence a method for each.
 */
export function entrypointOf(app: Hono<AppEnv>): typeof WorkerEntrypoint<Bindings> {
  return class extends WorkerEntrypoint<Bindings> implements Methods {
    get #service(): ElsewiseService {
      const env = { ...this.env, [BOUND]: true };
      const fetch = (request: Request): Response | Promise<Response> => app.fetch(request, env);
      return clientOf({ url: "https://elsewise.invalid", fetch }, MOST_RESULT_BYTES);
    }

    models(): ReturnType<Methods["models"]> {
      return this.#service.models();
    }

    ask(...args: Parameters<Methods["ask"]>): ReturnType<Methods["ask"]> {
      return this.#service.ask(...args);
    }

    transport(...args: Parameters<Methods["transport"]>): ReturnType<Methods["transport"]> {
      return this.#service.transport(...args);
    }

    submit(...args: Parameters<Methods["submit"]>): ReturnType<Methods["submit"]> {
      return this.#service.submit(...args);
    }

    job(...args: Parameters<Methods["job"]>): ReturnType<Methods["job"]> {
      return this.#service.job(...args);
    }

    results(...args: Parameters<Methods["results"]>): ReturnType<Methods["results"]> {
      return this.#service.results(...args);
    }

    cancel(id: string): ReturnType<Methods["cancel"]> {
      return this.#service.cancel(id);
    }
  };
}
