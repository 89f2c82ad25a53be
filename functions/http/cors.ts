import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import type { AppEnv } from "../env.ts";
import { HEADERS } from "../protocol/headers.ts";

/** Lets pages call from the origins in `ELSEWISE_CORS_ORIGINS`: a list with commas, or `*`. By default, from none. */
export const crossOrigin: MiddlewareHandler<AppEnv> = (c, next) => {
  const origins = c.env?.ELSEWISE_CORS_ORIGINS?.split(/[\s,]+/).filter(Boolean);
  if (!origins?.length) return next();
  return cors({
    origin: origins.includes("*") ? "*" : origins.map((origin) => origin.replace(/\/$/, "").toLowerCase()),
    allowMethods: ["GET", "POST", "PUT", "DELETE"],
    allowHeaders: ["Authorization", "Content-Type", "Prefer", "Idempotency-Key"],
    exposeHeaders: [...Object.values(HEADERS), "Location", "Retry-After"],
    maxAge: 3600,
  })(c, next);
};
