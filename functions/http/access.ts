import type { Context } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { ElsewiseError } from "../../src/core/errors.ts";
import { type Caller, demand } from "../caller.ts";
import type { AppEnv, Bindings } from "../env.ts";

/** Who may use a route. `open` is `api`, but lets guests in while no API token is set. */
export type Access = "public" | "open" | "api" | "admin";

/** Marks the environment of a call by RPC. Nothing that comes over the network can set a symbol. */
export const BOUND = Symbol("called through a service binding");

export async function identify(env: Bindings, authorization: string | undefined): Promise<Caller> {
  if (BOUND in env) return "binding";
  const given = /^Bearer +(.+)$/i.exec(authorization ?? "")?.[1];
  if (given === undefined) return "guest";
  const tokens = [env.ELSEWISE_ADMIN_TOKEN, env.ELSEWISE_API_TOKEN];
  const [isAdmin, isApi] = await Promise.all(
    tokens.map((token) => typeof token === "string" && timingSafeEqual(given, token)),
  );
  return isAdmin ? "admin" : isApi ? "api" : "guest";
}

/** An API token that is set but empty closes the routes, so that a secret lost in deployment does not open them. */
export function admit(caller: Caller, access: Access, env: Bindings): void {
  if (access === "open" && env.ELSEWISE_API_TOKEN === undefined) return;
  if (access !== "public") demand(caller, access === "admin" ? "admin" : "api", "This route");
}

/** Each token has an allowance. Guests, and so those who guess at tokens, have one for each address. */
export async function limitRate(caller: Caller, env: Bindings, { req }: Context<AppEnv>): Promise<void> {
  if (!env.ELSEWISE_RATE_LIMIT || caller === "binding") return;
  const key = caller === "guest" ? `guest ${req.header("CF-Connecting-IP")}` : caller;
  if ((await env.ELSEWISE_RATE_LIMIT.limit({ key })).success) return;
  const message = "There have been too many requests. Wait, or send many rows in one batch.";
  throw new ElsewiseError("rate-limited", "", message);
}
