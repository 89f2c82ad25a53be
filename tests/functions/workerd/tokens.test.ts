import { expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import { createApp } from "../../../functions/index.ts";

const app = createApp({ models: { credit } });
const both = { ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin" };

const GUARDED = [
  ["GET", "/v1/models"],
  ["GET", "/v1/models/credit"],
  ["POST", "/v1/models/credit/describe"],
];

test.each([
  [{}, undefined, 200],
  [{ ELSEWISE_ADMIN_TOKEN: "admin" }, undefined, 200],
  [both, "Bearer api", 200],
  [both, "bearer admin", 200],
  [both, undefined, 401],
  [both, "api", 401],
  [both, "Bearer ap", 401],
  [both, "Bearer apii", 401],
  [{ ELSEWISE_API_TOKEN: "api" }, "Bearer undefined", 401],
  [{ ELSEWISE_API_TOKEN: "" }, undefined, 401],
  [{ ELSEWISE_API_TOKEN: "" }, "Bearer ", 401],
])("with secrets %j, the header %j gets %i", async (env, authorization, status) => {
  for (const [method, path] of GUARDED) {
    const headers = authorization ? { authorization } : {};
    expect((await app.request(path, { method, headers }, env)).status).toBe(status);
  }
});

test("a refusal names the scheme, and no model", async () => {
  const response = await app.request("/v1/models/credti", {}, both);
  expect(response.headers.get("WWW-Authenticate")).toBe("Bearer");
  expect(await response.json()).toMatchObject({ status: 401, code: "unauthorized" });
});

test.each(["/health", "/openapi.json"])("%s needs no token, and names no model", async (path) => {
  const response = await app.request(path, {}, both);
  expect(response.status).toBe(200);
  expect(await response.text()).not.toContain("credit");
});
