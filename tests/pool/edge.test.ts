// From the Worker, in workerd, to the pool and back.
import { Hono } from "hono";
import { afterAll, expect, test } from "vitest";
import { createClient } from "../../functions/client/index.ts";
import { createApp } from "../../functions/index.ts";
import { sha256 } from "../../src/bundle/version.ts";
import { request } from "../cli/command.ts";
import { localWorker } from "../functions/wrangler/worker.ts";
import { bundle, embedded, explainer, samples, pool as startPool } from "./pools.ts";

const pool = await startPool(embedded());
const settings = {
  ELSEWISE_API_TOKEN: "edge-api",
  ELSEWISE_ADMIN_TOKEN: "edge-admin",
  ELSEWISE_POOL_URL: pool.url,
  ELSEWISE_POOL_TOKEN: "admin",
};
const worker = await localWorker(settings);
afterAll(worker.stop);

const [api, admin] = ["edge-api", "edge-admin"].map((token) => createClient({ url: worker.url, token }));
const version = await sha256(bundle);
const post = (path, body, headers = {}) =>
  fetch(worker.url + path, {
    method: "POST",
    body: JSON.stringify(body),
    headers: { Authorization: "Bearer edge-api", ...headers },
  });
/** So little effort that the search cannot finish. */
const hurried = { ...request, target: { class: "good", minProbability: 0.95 }, effort: 1e-4 };

test("heavy work gets 202 and a Location, where the library's answer turns up", async () => {
  const heavy = { ...request, effort: 1000 };
  const response = await post("/v1/models/credit/recourse", heavy);
  const { id, state } = await response.json();
  expect([response.status, state, response.headers.get("Location")]).toEqual([
    202,
    "queued",
    `/v1/jobs/${id}`,
  ]);
  expect(await api.wait(id)).toMatchObject({
    state: "done",
    version,
    device: "cpu",
    result: explainer.recourse(heavy),
  });
});

test("light work stays at the edge, unless it prefers the pool", async () => {
  expect((await api.ask("credit", "recourse", request)).device).toBeUndefined();
  const reply = await api.ask("credit", "recourse", request, { respondAsync: true });
  expect(reply).toMatchObject({ answer: explainer.recourse(request), version, device: "cpu" });
  expect(
    (await post("/v1/transport", { source: [[0]], target: [[1]] }, { Prefer: "wait=5, respond-async" }))
      .status,
  ).toBe(202);
});

test("the bundle travelled once", () => {
  expect(pool.log.filter(({ route }) => route === "PUT /v1/bundles/{version}")).toMatchObject([
    { status: 204, version },
  ]);
});

test("an answer that is not proved is sent on with more effort, and one that is proved is not", async () => {
  const provisional = explainer.recourse(hurried);
  expect(["feasible", "unknown"]).toContain(provisional.status);
  const job = await (await post("/v1/models/credit/recourse?escalate=100", hurried)).json();
  expect(job.provisional).toEqual(provisional);
  expect((await api.wait(job.id)).result).toEqual(explainer.recourse({ ...hurried, effort: 100 }));
  expect((await post("/v1/models/credit/recourse?escalate=100", request)).status).toBe(200);
});

test("a key, a cancellation and the pool's own refusals pass through the edge", async () => {
  const job = {
    operation: "population",
    model: "credit",
    request: { rows: samples, target: { class: "good", rate: 1 }, effort: 10_000 },
  };
  const { id } = await api.submit(job, { idempotencyKey: "k" });
  expect((await api.submit(job, { idempotencyKey: "k" })).id).toBe(id);
  expect((await api.cancel(id)).state).toBe("cancelled");
  await expect(api.job(crypto.randomUUID())).rejects.toMatchObject({ code: "unknown-job" });
  await expect(admin.submit({ operation: "fit", request: { method: "quantil" } })).rejects.toMatchObject({
    field: "method",
  });
});

test("a fit is published to the edge under a name", async () => {
  const data = ["x,y", ...Array.from({ length: 40 }, (_, i) => `${i},${2 * i + (i % 2)}`)].join("\n");
  const { id } = await admin.submit({
    operation: "fit",
    request: { method: "moment-martingale", data, label: "y" },
  });
  const { result } = await api.wait(id);
  await admin.push("line", result.bundle);
  const reply = await api.ask("line", "predict", { instance: { x: 20 } });
  expect(reply.version).toBe(result.bundle);
  expect(reply.answer.value).toBeCloseTo(40.5, 0);
});

test("under a prefix, the Location has it", async () => {
  const host = new Hono().route("/a/v1", createApp({ models: { credit: bundle }, log: () => {} }));
  const init = { method: "POST", headers: { Authorization: "Bearer edge-api", Prefer: "respond-async" } };
  const { headers } = await host.request("/a/v1/v1/models/credit/describe", init, settings);
  expect((await host.request(headers.get("Location"), { headers: init.headers }, settings)).status).toBe(200);
});

test("a wrong pool token is the service's fault, not the caller's", async () => {
  const app = createApp({ models: { credit: bundle }, log: () => {} });
  const client = createClient({
    url: "http://localhost",
    token: "edge-api",
    fetch: (sent) => app.fetch(sent, { ...settings, ELSEWISE_POOL_TOKEN: "api" }),
  });
  const refusal = { code: "unavailable", message: expect.stringContaining("ELSEWISE_POOL_TOKEN") };
  await expect(client.ask("credit", "describe", {}, { respondAsync: true })).rejects.toMatchObject(refusal);
});

test("with the pool down, heavy work gets 503 without the pool's address, and edge work goes on", async () => {
  await pool.stop();
  const response = await post("/v1/models/credit/recourse", { ...request, effort: 1000 });
  const problem = await response.json();
  expect(problem).toMatchObject({
    status: 503,
    code: "unavailable",
    detail: expect.stringContaining("The pool is down"),
  });
  expect(problem.detail).not.toContain("127.0.0.1");
  expect((await api.ask("credit", "recourse", request)).answer).toEqual(explainer.recourse(request));
});
