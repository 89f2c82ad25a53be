import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import { createApp } from "../../../functions/index.ts";

function host(prefix) {
  const app = new Hono();
  app.route(prefix, createApp({ models: { credit } }));
  app.post("/v1/upload", async (c) => c.text(`${(await c.req.text()).length} bytes`));
  app.get("/broken", () => {
    throw new Error("theirs");
  });
  app.onError((error, c) => c.text(`host: ${error.message}`, 500));
  app.notFound((c) => c.text("host: not found", 404));
  return app;
}

describe("mounted in another app", () => {
  test("errors are still problems", async () => {
    const response = await host("/explain").request("/explain/v1/models/credit/predict", {
      method: "POST",
      body: "{",
    });
    expect(response.headers.get("Content-Type")).toBe("application/problem+json");
    expect(await response.json()).toMatchObject({ status: 400, code: "malformed-json" });
  });

  test("the host keeps its routes, errors and 404s, free of the token and the size limit", async () => {
    const text = async (path, init = {}) =>
      (await host("/").request(path, init, { ELSEWISE_API_TOKEN: "api" })).text();
    expect(await text("/v1/upload", { method: "POST", body: "x".repeat(2_000_000) })).toBe("2000000 bytes");
    expect(await text("/broken")).toBe("host: theirs");
    expect(await text("/v1/other")).toBe("host: not found");
  });

  test.each([
    ["/explain", "/explain"],
    ["/:tenant/explain", "/acme/explain"],
  ])("OpenAPI holds the prefix %s", async (pattern, prefix) => {
    const app = host(pattern);
    const { servers } = await (await app.request(`${prefix}/openapi.json`)).json();
    expect(servers).toEqual([{ url: `http://localhost${prefix}` }]);
    expect((await app.request(`${servers[0].url}/v1/models/credit`)).status).toBe(200);
  });
});

describe("models", () => {
  test("are loaded on first use, and once", async () => {
    const bytes = new Uint8Array(credit.byteLength);
    const app = createApp({ models: { "crédit 2": bytes } });
    const path = `/v1/models/${encodeURIComponent("crédit 2")}`;
    await app.request("/health");
    bytes.set(new Uint8Array(credit));
    expect((await app.request(path)).status).toBe(200);
    bytes.fill(0, 0, 4);
    expect((await app.request(path)).status).toBe(200);
  });

  test("a damaged bundle fails alone", async () => {
    const app = createApp({ models: { credit, cut: credit.slice(0, 500) } });
    expect(await (await app.request("/v1/models/cut")).json()).toMatchObject({
      status: 422,
      code: "invalid-bundle",
    });
    expect((await app.request("/v1/models/credit")).status).toBe(200);
  });

  test("a path in place of bytes is refused at start-up", () => {
    expect(() => createApp({ models: { credit: "./credit.bin" } })).toThrow(/must be a bundle's bytes/);
  });
});
