// An app of its own for each test, on the local R2 bucket, with both tokens set.

import { env } from "cloudflare:workers";
import { onTestFinished } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import { createClient } from "../../../functions/client/index.ts";
import { createApp } from "../../../functions/index.ts";
import { decodeBundle, encodeBundle } from "../../../src/library/bundles.ts";

export const bucket = env.ELSEWISE_MODELS;

export function service(bindings = {}, app = undefined) {
  const log = [];
  app ??= createApp({ models: { credit }, log: (entry) => log.push(entry) });
  const all = {
    ELSEWISE_API_TOKEN: "api",
    ELSEWISE_ADMIN_TOKEN: "admin",
    ELSEWISE_MODELS: bucket,
    ...bindings,
  };
  const send = (token, method, path, body = undefined, headers = {}) =>
    app.request(
      path,
      { method, body, headers: { ...headers, ...(token && { Authorization: `Bearer ${token}` }) } },
      all,
    );
  const as = (token) =>
    createClient({ url: "http://localhost", token, fetch: (request) => app.fetch(request, all) });
  onTestFinished(async () => {
    for (const { key } of (await bucket.list()).objects) await bucket.delete(key);
  });
  return { send, log, guest: as(), api: as("api"), admin: as("admin") };
}

/** The example under other names for its classes, so that each variant has a version and answers of its own. */
export async function variant(mark) {
  return encodeBundle({ ...(await decodeBundle(credit)), classes: [`bad${mark}`, `good${mark}`] });
}

/** The bucket with some of its methods replaced. */
export const bucketWith = (methods) => ({
  ...Object.fromEntries(
    ["head", "get", "put", "delete", "list"].map((name) => [name, (...args) => bucket[name](...args)]),
  ),
  ...methods,
});
