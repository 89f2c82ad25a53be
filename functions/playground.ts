import type { Context, Env, Hono } from "hono";
import { html } from "hono/html";
import assets from "#playground-assets";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

const HEADERS = {
  "Content-Security-Policy": POLICY.join("; "),
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** A thread has a policy of its own. The one that compares tables may run the kernel, and can reach nothing. */
const THREAD_POLICY = "default-src 'none'; script-src 'wasm-unsafe-eval'";

/** Serves the playground at the app's root, and its files under playground/. None of it needs a token. */
export function addPlayground<E extends Env>(app: Hono<E>): void {
  app.get("/", page);
  // Under a prefix, "/" is only the path without a closing slash. An empty last segment is the path with one.
  app.get("/:nothing{.{0}}", page);
  for (const { name, type, text } of Object.values(assets)) {
    const headers = {
      ...HEADERS,
      ...(name === assets.thread.name && { "Content-Security-Policy": THREAD_POLICY }),
      "Content-Type": type,
      "Cache-Control": "public, max-age=31536000, immutable",
    };
    app.get(`/playground/${name}`, (c) => c.body(text, 200, headers));
  }
}

function page(c: Context): Response | Promise<Response> {
  // Links are relative, so they survive a proxy that adds a prefix. From "/a/b", "./" is "/a/".
  const lastSegment = new URL(c.req.url).pathname.replace(/^.*\//, "");
  const folder = `./${lastSegment && `${lastSegment}/`}playground`;
  const markup = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Elsewise</title>
<link rel="icon" href="${folder}/${assets.icon.name}">
<link rel="stylesheet" href="${folder}/${assets.style.name}">
<script type="module" src="${folder}/${assets.script.name}"></script>
<body><noscript>The playground needs JavaScript. The service does not: openapi.json lists its routes.</noscript></body>
</html>`;
  return c.html(markup, 200, { ...HEADERS, "Cache-Control": "no-cache" });
}
