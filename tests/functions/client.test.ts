// The client and the edge, when what is behind them is down, slow to admit them, or not Elsewise at all.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { clientOf } from "../../functions/client/client.ts";
import { createClient, ElsewiseError } from "../../functions/client/index.ts";
import { createApp } from "../../functions/index.ts";
import { toProblem } from "../../functions/protocol/problem.ts";

const id = "00000000-0000-4000-8000-000000000001";
const job =
  (state, fields = {}, status = 200) =>
  () =>
    Response.json({ id, state, ...fields }, { status });
const ACCEPTED = job("queued", {}, 202);
const DONE = job("done", { result: 42 });
const foreign =
  (status, headers = {}) =>
  () =>
    new Response("<html>", { status, headers });
const refusal =
  (code, headers = {}) =>
  () => {
    const problem = toProblem(new ElsewiseError(code, "", "No."));
    headers = { "Content-Type": "application/problem+json; charset=utf-8", ...headers };
    return new Response(JSON.stringify(problem), { status: problem.status, headers });
  };
const unreachable = () => Promise.reject(new TypeError("fetch failed"));

/** Gives these answers in turn, and then the last for ever. */
const answering = (...answers) => vi.fn(() => (answers.length > 1 ? answers.shift() : answers[0])());

describe("a client that is waiting for a job", () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  /** What `ask` gives or throws, once all its pauses are over. */
  async function outcomeOf(fetch, options = {}, client = createClient({ url: "http://localhost", fetch })) {
    const outcome = client.ask("credit", "describe", {}, options).catch((error) => error);
    let isOver = false;
    outcome.then(() => {
      isOver = true;
    });
    while (!isOver) await vi.advanceTimersToNextTimerAsync();
    return outcome;
  }

  test.each([
    ["a 503", refusal("unavailable")],
    ["a 429", refusal("rate-limited")],
    ["a proxy's 502", foreign(502)],
    ["a proxy's 429", foreign(429)],
    ["a proxy's own problem", foreign(503, { "Content-Type": "application/problem+json" })],
    ["a lost connection", unreachable],
    ["a body that is cut off", () => new Response('{"id":')],
  ])("waits out %s, and does not submit again", async (_, fault) => {
    const fetch = answering(ACCEPTED, fault, job("running"), fault, fault, DONE);
    expect(await outcomeOf(fetch)).toMatchObject({ answer: 42 });
    expect(fetch.mock.calls.map(([{ method }]) => method)).toEqual(["POST", ...Array(5).fill("GET")]);
  });

  test("fetches a long result again if it is cut off", async () => {
    const brief = job("done", { resultBytes: 2e6 });
    const fetch = answering(ACCEPTED, brief, () => new Response('{"result":['), brief, DONE);
    expect(await outcomeOf(fetch)).toMatchObject({ answer: 42 });
  });

  test.each([
    ["seconds", () => "60"],
    ["a date", () => new Date(Date.now() + 61_000).toUTCString()],
  ])("obeys a Retry-After in %s", async (_, header) => {
    const start = Date.now();
    await outcomeOf(answering(ACCEPTED, refusal("rate-limited", { "Retry-After": header() }), DONE));
    expect(Date.now() - start).toBeGreaterThanOrEqual(60_000);
  });

  test("has its whole patience for each outage", async () => {
    const outage = refusal("unavailable", { "Retry-After": "400" });
    expect(await outcomeOf(answering(ACCEPTED, outage, job("running"), outage, DONE))).toMatchObject({
      answer: 42,
    });
  });

  test.each([
    ["an outage that lasts", unreachable, "unavailable"],
    ["a token that is withdrawn", refusal("unauthorized"), "unauthorized"],
    ["a job that has expired", refusal("unknown-job"), "unknown-job"],
    [
      "a failure",
      job("failed", { error: { code: "invalid-table", field: "", detail: "" } }),
      "invalid-table",
    ],
    ["a cancellation", job("cancelled"), "cancelled"],
    ["a result that no string can hold", job("done", { resultBytes: 2 ** 30 }), "limit-exceeded"],
  ])("names the job after %s", async (_, last, code) => {
    const fetch = answering(ACCEPTED, last);
    const error = await outcomeOf(fetch);
    expect(error).toBeInstanceOf(ElsewiseError);
    expect(error).toMatchObject({ code, job: id, message: expect.stringContaining(id) });
    expect(fetch.mock.calls.length > 2).toBe(code === "unavailable");
  });

  test("fetches no result that is over its limit", async () => {
    const fetch = answering(ACCEPTED, job("done", { resultBytes: 101 }), DONE);
    const error = await outcomeOf(fetch, {}, clientOf({ url: "http://localhost", fetch }, 100));
    expect(error.message).toContain("results(id)");
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  test("stops in mid-pause with its signal's own reason, having told of the job", async () => {
    const [controller, onProgress] = [new AbortController(), vi.fn()];
    const fetch = answering(ACCEPTED, refusal("rate-limited", { "Retry-After": "60" }));
    setTimeout(() => controller.abort(), 30_000);
    expect(await outcomeOf(fetch, { signal: controller.signal, onProgress })).toBe(controller.signal.reason);
    expect(onProgress.mock.calls).toEqual([[{ id, state: "queued" }]]);
    expect(fetch).toHaveBeenCalledTimes(2);
  });
});

test("a client says that a proxy's 413 is about the body", async () => {
  const client = createClient({ url: "http://localhost", fetch: foreign(413) });
  await expect(client.push("loan", new Uint8Array(1))).rejects.toMatchObject({ code: "body-too-large" });
});

describe("the edge, of what answers in its pool's place", () => {
  afterEach(() => vi.unstubAllGlobals());

  test.each([
    ["413", foreign(413), 413, "proxy before the pool found the request too large"],
    ["429", foreign(429), 429, "proxy before the pool has had too many"],
    ["403", foreign(403), 503, "Something other than the pool answered 403"],
    ["a redirection", foreign(302), 503, "Something other than the pool answered 302"],
    ["an unknown route", refusal("unknown-route"), 503, "ELSEWISE_POOL_URL"],
    ["502", foreign(502), 503, "The pool is down"],
    ["nothing", unreachable, 503, "The pool is down"],
  ])("tells %s apart, without the pool's address", async (_, answer, status, detail) => {
    vi.stubGlobal("fetch", answer);
    const body = JSON.stringify({ operation: "transport", request: { source: [[0]], target: [[1]] } });
    const response = await createApp({ log: () => {} }).request(
      "/v1/jobs",
      { method: "POST", body, headers: { Authorization: "Bearer api" } },
      { ELSEWISE_API_TOKEN: "api", ELSEWISE_POOL_URL: "http://127.0.0.1" },
    );
    const problem = await response.json();
    expect(problem).toMatchObject({ status, detail: expect.stringContaining(detail) });
    expect(problem.detail).not.toContain("127.0.0.1");
  });
});
