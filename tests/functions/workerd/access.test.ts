import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import request from "../../../examples/credit/request.json";
import { routes } from "../../../functions/routes/index.ts";
import { service } from "./service.ts";

const ID = "00000000-0000-4000-8000-000000000000";
const filled = (path, name) =>
  path.replace("{name}", name).replace("{id}", ID).replace("{version}", "0".repeat(64));
const guarded = routes.filter(({ path }) => path.startsWith("/v1/"));
const isAdmins = ({ method, path }) =>
  method === "PUT" || path.includes("bundle") || (method === "DELETE" && path.includes("models"));

describe.each(guarded.map((route) => [route.method, route.path, route]))("%s %s", (method, path, route) => {
  const status = async (send, token, name = "credit") =>
    (await send(token, method, filled(path, name))).status;

  test("takes the right token, and no weaker one", async () => {
    const { send } = service();
    expect([await status(send), await status(send, "wrong")]).toEqual([401, 401]);
    expect((await status(send, "api")) === 403).toBe(isAdmins(route));
    expect([401, 403]).not.toContain(await status(send, "admin"));
  });

  test("with no token set, is closed but for compiled models and transport", async () => {
    await service().admin.push("loan", credit);
    const { send } = service({ ELSEWISE_API_TOKEN: undefined, ELSEWISE_ADMIN_TOKEN: undefined });
    const isOpen = !isAdmins(route) && !path.includes("jobs");
    for (const token of [undefined, "undefined"]) {
      expect((await status(send, token)) !== 401).toBe(isOpen);
      if (path.includes("{name}")) expect(await status(send, token, "loan")).toBe(401);
    }
  });
});

test("a guest is told of no stored model", async () => {
  const { admin, guest } = service({ ELSEWISE_API_TOKEN: undefined });
  await admin.push("secret", credit);
  expect((await guest.models()).map(({ name }) => name)).toEqual(["credit"]);
  await expect(guest.ask("secre", "describe", {})).rejects.toThrow('Use one of "credit".');
});

test("each token has a rate of its own, and guests one for each address", async () => {
  const counts = new Map();
  const limit = async ({ key }) => ({ success: counts.set(key, (counts.get(key) ?? 0) + 1).get(key) <= 1 });
  const { send } = service({ ELSEWISE_RATE_LIMIT: { limit } });
  const status = async (token, ip) =>
    (await send(token, "GET", "/v1/models", undefined, { "CF-Connecting-IP": ip })).status;
  expect([await status("api", "a"), await status("api", "b"), await status("admin", "a")]).toEqual([
    200, 429, 200,
  ]);
  expect([await status("guess", "a"), await status("other", "a"), await status("guess", "b")]).toEqual([
    401, 429, 401,
  ]);
  expect((await send("api", "GET", "/v1/models")).headers.get("Retry-After")).toBe("60");
  expect((await send("api", "GET", "/health")).status).toBe(200);
});

test("the deployed binding answers as the app expects", async () => {
  expect(await env.ELSEWISE_RATE_LIMIT.limit({ key: "test" })).toEqual({ success: true });
});

describe("CORS", () => {
  const from = (origins, Origin, method = "OPTIONS", path = "/v1/models/credit/recourse") =>
    service({ ELSEWISE_CORS_ORIGINS: origins }).send(undefined, method, path, undefined, { Origin });

  test.each([
    [undefined, "https://a.test", null],
    ["https://a.test/, https://B.test", "https://a.test", "https://a.test"],
    ["https://a.test/, https://B.test", "https://b.test", "https://b.test"],
    ["https://a.test", "https://a.test.evil.test", null],
    ["*", "https://c.test", "*"],
  ])("with %j, %s is allowed as %j, on errors too", async (origins, origin, allowed) => {
    for (const method of ["OPTIONS", "POST"])
      expect((await from(origins, origin, method)).headers.get("Access-Control-Allow-Origin")).toBe(allowed);
  });

  test("a preflight needs no token, and a page may read the version", async () => {
    const { status, headers } = await from("*", "https://a.test");
    expect(status).toBe(204);
    expect(headers.get("Access-Control-Allow-Headers")).toContain("Authorization");
    expect(headers.get("Access-Control-Expose-Headers")).toContain("Elsewise-Model-Version");
  });
});

describe("the log", () => {
  test("has the request's id, its status and the work spent", async () => {
    const { api, log } = service();
    const { requestId, version } = await api.ask("credit", "recourse", request);
    await api.ask("credit", "recourse", request);
    const route = "POST /v1/models/{name}/recourse";
    expect(log[0]).toEqual({
      requestId,
      route,
      status: 200,
      caller: "api",
      model: "credit",
      version,
      steps: log[1].steps,
    });
    expect(log[0].steps).toBeGreaterThan(0);
    expect(log[0].steps).toBeLessThan(45e6);
  });

  test("holds nothing that a caller wrote", async () => {
    const { send, log } = service();
    const bodies = [{ instance: { ...request.instance, Housing: "PRIVATE" } }, { PRIVATE: 1 }].map((body) =>
      JSON.stringify(body),
    );
    for (const body of [...bodies, "PRIVATE"]) await send("api", "POST", "/v1/models/credit/predict", body);
    for (const path of [
      "/PRIVATE",
      "/v1/models/PRIVATE",
      "/v1/models/credit/PRIVATE",
      "/v1/jobs/PRIVATE",
      "/v1/models?PRIVATE",
    ])
      for (const token of ["api", "PRIVATE"]) await send(token, "GET", path);
    expect(log).toHaveLength(13);
    expect(JSON.stringify(log)).not.toContain("PRIVATE");
  });

  test("has where an unforeseen error arose, but neither it nor the caller has its message", async () => {
    const { send, log } = service({
      ELSEWISE_RATE_LIMIT: { limit: () => Promise.reject(new RangeError("\n at PRIVATE")) },
    });
    const problem = await (await send("api", "GET", "/v1/models")).json();
    expect(problem).toMatchObject({ status: 500, code: "internal-error" });
    expect(log[0].cause).toMatch(/^RangeError\n\s+at /);
    expect(JSON.stringify([log, problem])).not.toContain("PRIVATE");
  });
});
