// schemathesis against a local Worker: no request may get a 5xx, or an answer outside the OpenAPI document.
// A longer hunt: EXAMPLES=300 SEED=2 npm run test:fuzz
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { createClient } from "../../functions/client/index.ts";
import { folder } from "../cli/command.ts";
import { localWorker } from "../functions/wrangler/worker.ts";
import { embedded, pool as startPool } from "../pool/pools.ts";

const { EXAMPLES = "25", SEED = "1" } = process.env;
const CHECKS = ["status_code", "content_type", "response_headers", "response_schema"].map(
  (part) => `${part}_conformance`,
);

// Without workers the pool accepts jobs, however heavy, and spends nothing on them.
const pool = await startPool(embedded(), "--workers", "0");
const worker = await localWorker({
  ELSEWISE_API_TOKEN: "api",
  ELSEWISE_ADMIN_TOKEN: "admin",
  ELSEWISE_POOL_URL: pool.url,
  ELSEWISE_POOL_TOKEN: "admin",
});
afterAll(worker.stop);

const admin = createClient({ url: worker.url, token: "admin" });
await admin.push("tree", readFileSync("tests/released/fixtures/format-1/1-tree.bin"));
await admin.push("column", readFileSync("tests/released/fixtures/format-1/uncertainty/distribution.bin"));
const document = await (await fetch(`${worker.url}/openapi.json`)).json();

/** Gives the paths that answered 200. */
async function fuzz(schema, ...flags) {
  const path = folder({ "openapi.json": JSON.stringify(schema) });
  const args = [
    ...["run", "openapi.json", "--url", worker.url, "--header", "Authorization: Bearer admin"],
    ...["--checks", ["not_a_server_error", ...CHECKS].join(), "--max-examples", EXAMPLES, "--seed", SEED],
    ...["--suppress-health-check", "all", "--no-color", "--report-har-path", "log.har", ...flags],
  ];
  const failure = await new Promise((ended) =>
    execFile("schemathesis", args, { cwd: path(), maxBuffer: 2 ** 26 }, (error, stdout) =>
      ended(error && `${error.message}\n${stdout}`),
    ),
  );
  if (failure) throw new Error(failure);
  const { entries } = JSON.parse(readFileSync(path("log.har"), "utf8")).log;
  return new Set(
    entries
      .filter(({ response }) => response.status === 200)
      .map(({ request }) => new URL(request.url).pathname),
  );
}

const objectOf = (entries, more) => ({
  type: "object",
  properties: Object.fromEntries(entries),
  additionalProperties: false,
  ...more,
});

/** A random name is never a model's or a feature's. To reach the kernels, requests get this model's own. */
function narrowed(name, { features: own, classes, outcome }, operations) {
  const features = outcome?.features ?? own;
  const names = features.map((feature) => feature.name);
  const domainOf = ({ categories, min, max }) =>
    categories
      ? { enum: categories }
      : {
          anyOf: [{ type: "integer", minimum: Math.ceil(min), maximum: Math.floor(max) }, { type: "number" }],
        };
  const instance = objectOf(
    features.map((feature) => [feature.name, domainOf(feature)]),
    { required: names },
  );
  const fields = {
    instance,
    baseline: instance,
    instances: { type: "array", items: instance, minItems: 1, maxItems: 3 },
    rows: { type: "array", items: instance, minItems: 1, maxItems: 5 },
    along: { enum: names },
    effort: { type: "number", minimum: 0.001, maximum: 1 },
    ...(classes && { class: { enum: classes } }),
  };
  const narrow = (key, value) => {
    if (key === "properties")
      return Object.fromEntries(
        Object.entries(value).map(([field, schema]) => [field, fields[field] ?? schema]),
      );
    return key === "propertyNames" ? { enum: names } : value;
  };
  const schemas = Object.entries(document.components.schemas).map(([title, schema]) => [
    title,
    /(Request|Target|Cost|Constraints)$/.test(title) ? JSON.parse(JSON.stringify(schema), narrow) : schema,
  ]);
  const paths = operations.map((operation) => [
    `/v1/models/${name}/${operation}`,
    { post: { ...document.paths[`/v1/models/{name}/${operation}`].post, parameters: [] } },
  ]);
  // A document cannot say that a target has one aim alone, and a random one seldom has.
  const aims = ["outputs", "shift", "rate"].map((aim) => {
    const { properties } = Object.fromEntries(schemas).PopulationTarget;
    const entries = [aim, ...(classes ? ["class"] : [])].map((field) => [field, properties[field]]);
    return objectOf(entries, { required: entries.map(([field]) => field) });
  });
  schemas.push(["PopulationTarget", { anyOf: aims }]);
  return {
    ...document,
    paths: Object.fromEntries(paths),
    components: { ...document.components, schemas: Object.fromEntries(schemas) },
  };
}

test.each([
  ["credit", ["predict", "recourse", "attribute", "population", "encode", "decode"]],
  ["credit-linear", ["recourse", "attribute", "uncertainty"]],
  ["smoking", ["outcome", "treatment"]],
  ["tree", ["tree", "recourse"]],
  ["column", ["distribution"]],
])("requests in the terms of %s", async (name, operations) => {
  const schema = narrowed(name, (await admin.ask(name, "describe", {})).answer, operations);
  const answered = await fuzz(schema, "--phases", "fuzzing", "--mode", "positive");
  expect([...answered].sort()).toEqual(Object.keys(schema.paths).sort());
});

const withNames = JSON.parse(JSON.stringify(document), (_key, value) =>
  value?.in === "path" && value.name === "name"
    ? { ...value, schema: { anyOf: [{ enum: ["credit", "tree"] }, value.schema] } }
    : value,
);
const PHASES = ["--phases", "coverage,fuzzing"];

test("every route, with requests that fit the document and that break it", async () => {
  const answered = await fuzz(withNames, ...PHASES, "--exclude-method", "DELETE");
  expect([...answered]).toEqual(expect.arrayContaining(["/v1/models", "/v1/models/credit/describe"]));
});

test("the routes that delete, which leave a compiled model as it is", async () => {
  await fuzz(withNames, ...PHASES, "--include-method", "DELETE");
  expect((await admin.ask("credit", "describe", {})).answer.classes).toEqual(["bad", "good"]);
});
