import { exports } from "cloudflare:workers";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import request from "../../../examples/credit/request.json";
import manifest from "../../../package.json";
import { sha256 } from "../../../src/bundle/version.ts";
import { recourseRequestSchema } from "../../../src/capabilities/recourse/request.ts";
import { load } from "../../../src/index.ts";

const call = (path, init?) => exports.default.fetch(`http://localhost${path}`, init);
const post = (operation, body) => call(`/v1/models/credit/${operation}`, { method: "POST", body });
const ask = (operation, json) => post(operation, JSON.stringify(json));

async function problemOf(response) {
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  const problem = await response.json();
  expect(problem.status).toBe(response.status);
  return problem;
}

describe("the deployed Worker", () => {
  test("gives a plan that the model accepts", async () => {
    const { prediction, counterfactuals } = await (await ask("recourse", request)).json();
    expect(prediction.class).toBe("bad");
    const after = await (await ask("predict", { instance: counterfactuals[0].instance })).json();
    expect(after.class).toBe("good");
  });

  test("answers as the library does", async () => {
    const explainer = await load(credit);
    expect(await (await ask("recourse", request)).json()).toEqual(explainer.recourse(request));
    expect(await (await post("describe")).json()).toEqual(explainer.describe());
    expect(await (await call("/v1/models/credit")).json()).toEqual(explainer.describe());
  });

  test("lists its models, and says which version and release answered", async () => {
    const version = await sha256(credit);
    const { models } = await (await call("/v1/models")).json();
    expect(models).toContainEqual({ name: "credit", version, source: "compiled" });
    const { headers } = await ask("recourse", request);
    expect(headers.get("Elsewise-Model-Version")).toBe(version);
    expect(headers.get("Elsewise-Engine")).toBe(manifest.version);
  });

  test("is healthy, and knows where it is", async () => {
    expect(await (await call("/health")).json()).toEqual({ status: "ok" });
    expect(await (await call("/openapi.json")).json()).toMatchObject({
      servers: [{ url: "http://localhost" }],
    });
  });
});

describe("problems", () => {
  test.each([
    ["/v1/models/credti/predict", "{}", 404, "unknown-model", 'Did you mean "credit"?'],
    ["/v1/models/__proto__/predict", "{}", 404, "unknown-model", '"__proto__" is not a model'],
    ["/v1/models/credit/recorse", "{}", 404, "unknown-operation", 'Did you mean "recourse"?'],
    ["/v1/models/credit/constructor", "{}", 404, "unknown-operation", '"constructor"'],
    ["/v1/models/credit/predict?verison=1", "{}", 422, "unknown-field", 'Did you mean "version"?'],
    ["/v1/models/credit/predict?version=1", "{}", 422, "invalid-request", "a SHA-256"],
    ["/health", "{}", 405, "method-not-allowed", "takes only GET"],
    ["/v2", "{}", 404, "unknown-route", 'POST "/v2"'],
    ["/v1/models/credit/predict", '{"instance":', 400, "malformed-json", "not JSON"],
    ["/v1/models/credit/predict", new Uint8Array([34, 0xe9, 34]), 400, "malformed-json", "UTF-8"],
    ["/v1/models/credit/predict", "", 422, "invalid-request", "required"],
  ])("%s with %j is a %i", async (path, body, status, code, detail) => {
    const problem = await problemOf(await call(path, { method: "POST", body }));
    expect(problem).toMatchObject({ status, code, detail: expect.stringContaining(detail) });
  });

  test("carry the library's code and field", async () => {
    const problem = await problemOf(await ask("predict", { instance: { ...request.instance, Agee: 31 } }));
    expect(problem).toEqual({
      type: "about:blank",
      title: "Unprocessable Content",
      status: 422,
      detail: '"Agee" is not a feature. Did you mean "Age"?',
      code: "unknown-feature",
      field: "instance.Agee",
    });
  });

  test("a body may be 1 MiB and no more, whether or not it declares its length", async () => {
    const padded = (length) => JSON.stringify(request).padEnd(length);
    const streamed = (length) => new Blob([padded(length)]).stream().pipeThrough(new TransformStream());
    for (const body of [padded, streamed]) {
      expect((await post("recourse", body(2 ** 20))).status).toBe(200);
      const problem = await problemOf(await post("recourse", body(2 ** 20 + 1)));
      expect(problem).toMatchObject({ status: 413, code: "body-too-large" });
    }
  });

  test("no JSON in any field of a request is a fault of the service", async () => {
    const field = fc.constantFrom(...Object.keys(recourseRequestSchema.shape));
    const property = fc.asyncProperty(field, fc.jsonValue(), async (name, value) => {
      const response = await ask("recourse", { ...request, [name]: value });
      expect([200, 422], await response.text()).toContain(response.status);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test("an effort that is too much for the edge is refused before any of it is spent", async () => {
  expect((await ask("recourse", { ...request, effort: 44 })).status).toBe(200);
  const response = await ask("recourse", { ...request, effort: 45 });
  expect(response.status).toBe(422);
  expect(await response.json()).toMatchObject({ code: "limit-exceeded" });
});
