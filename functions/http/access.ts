import type { Context } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { ElsewiseError } from "../../src/core/errors.ts";
import type { AppEnv, Bindings } from "../env.ts";

/** A guest has no valid token. A binding is another Worker of the account, which may do what the API token may. */
export type Caller = "guest" | "api" | "binding" | "admin";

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

/** `subject` starts the message, and says what needs the token. */
export function demand(caller: Caller, token: "api" | "admin", subject: string): void {
  const needed = token === "api" ? "a token" : "the admin token";
  if (caller === "guest") {
    const secret = token === "api" ? "ELSEWISE_API_TOKEN or ELSEWISE_ADMIN_TOKEN" : "ELSEWISE_ADMIN_TOKEN";
    const message = `${subject} needs ${needed}, and no valid one was sent. Send "Authorization: Bearer TOKEN", with the service's ${secret}.`;
    throw new ElsewiseError("unauthorized", "authorization", message);
  }
  if (token === "admin" && caller !== "admin")
    throw new ElsewiseError("forbidden", "authorization", `${subject} needs ${needed}.`);
}

/** Each token has an allowance. Guests, and so those who guess at tokens, have one for each address. */
export async function limitRate(caller: Caller, env: Bindings, { req }: Context<AppEnv>): Promise<void> {
  if (!env.ELSEWISE_RATE_LIMIT || caller === "binding") return;
  const key = caller === "guest" ? `guest ${req.header("CF-Connecting-IP")}` : caller;
  if ((await env.ELSEWISE_RATE_LIMIT.limit({ key })).success) return;
  const message = "There have been too many requests. Wait, or send many instances in one batch.";
  throw new ElsewiseError("rate-limited", "", message);
}
