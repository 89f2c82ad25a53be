import { env, exports } from "cloudflare:workers";
import { expect, onTestFinished, test } from "vitest";
import request from "../../../examples/credit/request.json";
import { service, variant } from "./service.ts";

test("a binding needs no token, reaches stored models, and has none of the admin's methods", async () => {
  env.ELSEWISE_API_TOKEN = "secret";
  onTestFinished(() => delete env.ELSEWISE_API_TOKEN);
  const { version } = await service().admin.push("loan", await variant(1));
  const rpc = exports.Elsewise;
  expect(await rpc.models()).toContainEqual({ name: "loan", version, source: "stored" });
  const { answer } = await rpc.ask("loan", "predict", { instances: [request.instance] }, { version });
  expect(answer.results[0].answer.class).toBe("bad1");
  const distance = await rpc.transport({
    source: [new Float64Array([0]), [1]],
    target: [[0], [3]],
    directions: [[1]],
  });
  expect(distance.answer).toEqual({ distance: 2, rowScores: [0, 2] });
  await expect(async () => await rpc.remove("loan")).rejects.toThrow();
  await expect(async () => await rpc.submit({ operation: "fit", request: {} })).rejects.toThrow(
    "admin token",
  );
});

test("the client refuses a number that JSON would turn into a missing value", async () => {
  const asking = service().api.ask("credit", "predict", {
    instance: { ...request.instance, Age: Number.NaN },
  });
  await expect(asking).rejects.toMatchObject({ code: "invalid-request", field: "Age" });
});
