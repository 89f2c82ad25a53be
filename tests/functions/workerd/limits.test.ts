import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import { instance, target } from "../../../examples/credit/request.json";
import { ShapeGuard } from "../../../functions/http/shape-guard.ts";
import { MOST_WORK } from "../../../functions/limits.ts";
import { load } from "../../../src/index.ts";
import { service } from "./service.ts";

const explainer = await load(credit);
const { samples } = explainer.describe();

describe("a batch", () => {
  test.each(["rows", "instances"])("gives each of its %s the answer that it gets alone", async (key) => {
    const { answer } = await service().api.ask("credit", "recourse", { [key]: samples, target });
    expect(answer.results).toEqual(
      samples.map((instance) => ({ answer: explainer.recourse({ instance, target }) })),
    );
  });

  test("is spoilt by a fault in the request, but not by one in an instance", async () => {
    const { api } = service();
    const { answer } = await api.ask("credit", "predict", {
      rows: [{ ...instance, Age: "old" }, instance],
    });
    expect(answer.results).toEqual([
      { error: { code: "invalid-request", field: "instance.Age", detail: expect.stringContaining('"old"') } },
      { answer: explainer.predict({ instance }) },
    ]);
    const wrong = api.ask("credit", "recourse", { rows: [instance], target: { class: "god" } });
    await expect(wrong).rejects.toMatchObject({ code: "unknown-class" });
  });

  test("is stopped once it has spent a request's work, though each instance is light", async () => {
    const { api, log } = service();
    const hard = { target: { class: "good", minProbability: 0.9 }, count: 10, minTypicality: 0.9 };
    const asked = api
      .ask("credit", "recourse", { ...hard, rows: Array(5).fill(samples).flat() })
      .then(() => {});
    await expect(asked).rejects.toMatchObject({
      code: "limit-exceeded",
      message: expect.stringMatching(/pool/),
    });
    expect(log.at(-1).steps / MOST_WORK.steps).toBeCloseTo(1, 1);
  });

  test("may have 1,000 rows and no more, however its key is spelt", async () => {
    const { send } = service();
    const status = async (key, count) =>
      (
        await send(
          "api",
          "POST",
          "/v1/models/credit/predict",
          `{"${key}":${JSON.stringify(Array(count).fill(instance))}}`,
        )
      ).status;
    expect([
      await status("instances", 1000),
      await status("instances", 1001),
      await status("\\u0069nstances", 1001),
      await status("rows", 1000),
      await status("rows", 1001),
      await status("\\u0072ows", 1001),
    ]).toEqual([200, 413, 413, 200, 413, 413]);
  });

  test("is not what a population's rows are, so they may be more", async () => {
    const request = { rows: Array(1001).fill(instance), target: { class: "good", rate: 0 }, effort: 0.01 };
    const { answer } = await service().api.ask("credit", "population", request);
    expect(answer.rows).toHaveLength(1001);
  });

  test("has one list of rows", async () => {
    const asked = service().api.ask("credit", "predict", { rows: [instance], instances: [instance] });
    await expect(asked.then(() => {})).rejects.toMatchObject({ code: "unknown-field", field: "instances" });
  });
});

test.each([
  ["too long", "", " ".repeat(4096), "body-too-large"],
  ["too deep", "", "[", "limit-exceeded"],
  ["too large a batch", '{"rows": [', "[],", "batch-too-large"],
  ["too large a batch by its other name", '{"instances": [', "[],", "batch-too-large"],
])("reading stops once an endless body is %s", async (_, start, piece, code) => {
  const encoder = new TextEncoder();
  const body = new ReadableStream({
    start: (stream) => stream.enqueue(encoder.encode(`${start} `)),
    pull: (stream) => stream.enqueue(encoder.encode(piece)),
  });
  expect(await (await service().send("api", "POST", "/v1/models/credit/predict", body)).json()).toMatchObject(
    { code },
  );
});

test("the guard agrees with the parsed value, wherever the chunks end", () => {
  const depthOf = (value) =>
    value && typeof value === "object" ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  const text = fc.string({ unit: fc.constantFrom(...'[]{},"\\:a') });
  const item = fc.tuple(fc.oneof(text, fc.jsonValue({ maxDepth: 2 })), fc.nat(14)).map(([value, wraps]) =>
    Array(wraps)
      .fill()
      .reduce((inner) => [inner], value),
  );
  const body = fc.record({
    note: fc.oneof(text, fc.constant("instances")),
    instances: fc.array(item, { maxLength: 6 }),
    rows: fc.array(text),
  });
  const property = fc.property(body, fc.nat(300), (value, cut) => {
    const [bytes, guard] = [
      new TextEncoder().encode(JSON.stringify(value, null, cut % 2)),
      new ShapeGuard(3, ["instances"]),
    ];
    const scan = () => [bytes.subarray(0, cut), bytes.subarray(cut)].map((chunk) => guard.scan(chunk));
    if (depthOf(value) > 16 || value.instances.length > 3) expect(scan).toThrow();
    else scan();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("with no pool, a job is refused with the way to get one, and edge work goes on", async () => {
  const { api } = service();
  const refusal = { code: "not-configured", message: expect.stringContaining("ELSEWISE_POOL_URL") };
  await expect(
    api.submit({ operation: "predict", model: "credit", request: { instance } }),
  ).rejects.toMatchObject(refusal);
  await expect(api.ask("credit", "predict", { instance }, { respondAsync: true })).rejects.toMatchObject(
    refusal,
  );
  await expect(api.ask("credit", "recourse", { instance, target }, { escalate: 100 })).rejects.toMatchObject(
    refusal,
  );
  expect((await api.ask("credit", "predict", { instance })).answer.class).toBe("bad");
});
