import { exports } from "cloudflare:workers";
import { expect, test } from "vitest";
import { createApp } from "../../../functions/index.ts";

const post = (body) => exports.default.fetch("http://localhost/v1/transport", { method: "POST", body });
const ask = (request) => post(JSON.stringify(request));
const request = { source: [[0], [1]], target: [[0], [3]], directions: [[1]] };

test("the Worker measures a distance", async () => {
  expect(await (await ask(request)).json()).toEqual({ distance: 2, rowScores: [0, 2] });
});

test.each([
  ["{", 400, "malformed-json", ""],
  ["", 422, "invalid-request", ""],
  ['{"source": [[1e999]], "target": [[0]]}', 422, "invalid-request", "source.0.0"],
  ['{"source": [[1]], "target": [[0, 1]]}', 422, "invalid-request", "target.0"],
  [" ".repeat(2 ** 20 + 1), 413, "body-too-large", ""],
])("bad body %# is a problem", async (body, status, code, field) => {
  expect(await (await post(body)).json()).toMatchObject({ status, code, field });
});

test.each([
  ["work", Array(20_000).fill([1]), 10_000],
  ["memory", [Array(100).fill(1)], 100_000],
])("too much %s is refused, with where to go", async (need, rows, directions) => {
  const problem = await (await ask({ source: rows, target: rows, directions })).json();
  expect(problem).toMatchObject({ status: 422, code: "limit-exceeded" });
  expect(problem.detail).toMatch(new RegExp(`the ${need} .*or directions.*"elsewise transport"`));
});

test("once an API token is set, the route needs it", async () => {
  const app = createApp({ models: {} });
  const statusWith = async (headers) => {
    const init = { method: "POST", headers, body: JSON.stringify(request) };
    return (await app.request("/v1/transport", init, { ELSEWISE_API_TOKEN: "api" })).status;
  };
  expect([await statusWith({}), await statusWith({ authorization: "Bearer api" })]).toEqual([401, 200]);
});
