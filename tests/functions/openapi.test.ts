// In Node, because the validators compile schemas with `eval`, which workerd forbids.
import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import request from "../../examples/credit/request.json";
import { createApp } from "../../functions/index.ts";
import { operationList } from "../../src/library/operations.ts";

const app = createApp({ models: { credit: readFileSync("dist/examples/credit.bin") } });
const document = await (await app.request("/openapi.json")).json();
const { features } = await (await app.request("/v1/models/credit")).json();
const ajv = new Ajv({ strict: false });

const fits = ({ schema }, value) => ajv.validate({ ...schema, components: document.components }, value);

test("the document is valid OpenAPI 3.1, with a route for each operation", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  for (const [name] of operationList)
    expect(document.paths[`/v1/models/{name}/${name}`].post.operationId).toBe(name);
});

test.each([
  ["describe", {}, 200],
  ["predict", { instance: request.instance }, 200],
  ["predict", { instance: features.map(({ name }) => request.instance[name]) }, 200],
  ["recourse", { ...request, constraints: { Age: { fixed: true } }, cost: { norm: "l2" } }, 200],
  ["recourse", { ...request, maxChanges: 0, search: "live" }, 200],
  ["recourse", { ...request, count: 2, effort: 2, explain: ["ranges"] }, 200],
  ["recourse", { ...request, maxChanges: 0, explain: ["obstacles"] }, 200],
  ["predict", { instance: 3 }, 422],
  ["predict", {}, 422],
  ["recourse", { ...request, maxChange: 1 }, 422],
  ["recourse", { ...request, cost: { norm: "l3" } }, 422],
])("%s, case %#: the schemas agree with the service", async (name, body, status) => {
  const response = await app.request(`/v1/models/credit/${name}`, {
    method: "POST",
    body: JSON.stringify(body),
  });
  const { requestBody, responses } = document.paths[`/v1/models/{name}/${name}`].post;
  expect(response.status).toBe(status);
  expect(fits(requestBody.content["application/json"], body)).toBe(status === 200);
  expect(fits(responses[status].content[response.headers.get("Content-Type")], await response.json())).toBe(
    true,
  );
});

test.each(["/health", "/v1/models", "/v1/models/{name}"])("GET %s fits its schema", async (path) => {
  const answer = await (await app.request(path.replace("{name}", "credit"))).json();
  expect(fits(document.paths[path].get.responses[200].content["application/json"], answer)).toBe(true);
});

test.each([
  [{ source: [[0], [1]], target: [[3]], directions: [[1]] }, 200],
  [{ source: [[0], [1]], target: [[3]], directions: 4, level: 0.9 }, 200],
  [{ source: Array(40).fill([0]), target: Array(40).fill([1]), confidence: 0.9 }, 200],
  [{ source: [], target: [[3]] }, 422],
  [{ source: [["a"]], target: [[3]] }, 422],
  [{ source: [[0]] }, 422],
])("transport, case %#: the schemas agree with the service", async (body, status) => {
  const response = await app.request("/v1/transport", { method: "POST", body: JSON.stringify(body) });
  const { requestBody, responses } = document.paths["/v1/transport"].post;
  expect(response.status).toBe(status);
  expect(fits(requestBody.content["application/json"], body)).toBe(status === 200);
  expect(fits(responses[status].content[response.headers.get("Content-Type")], await response.json())).toBe(
    true,
  );
});
