import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { version as engine } from "../../package.json";
import { startPostgres } from "../../scripts/postgres.ts";
import { sha256 } from "../../src/bundle/version.ts";
import { transport } from "../../src/index.ts";
import * as training from "../../src/train/index.ts";
import { request } from "../cli/command.ts";
import {
  bundle,
  embedded,
  explainer,
  poolWithModel,
  population,
  samples,
  shared,
  until,
  untilRunning,
} from "./pools.ts";

const postgres = await startPostgres();
afterAll(postgres.remove);

const version = await sha256(bundle);
const recourse = { operation: "recourse", model: "credit", request };
const TABLE = [
  "x,y",
  ...Array.from({ length: 60 }, (_, i) => `${i},${(i * 7) % 60 < i ? "yes" : "no"}`),
].join("\n");
const FIT = { method: "moment-martingale", data: TABLE, label: "y", seed: 3 };

describe.each([
  ["PGlite", embedded],
  ["PostgreSQL", async () => shared(await postgres.database())],
])("on %s", (_, place) => {
  let pool = null;
  const run = async (job, client = pool.api) => client.wait((await client.submit(job)).id);
  beforeAll(async () => {
    pool = await poolWithModel(await place());
  });

  test("a job has the library's answer, key for key, and says what made it", async () => {
    const job = await run(recourse);
    expect(job).toMatchObject({ state: "done", progress: 1, attempts: 1, version, engine, device: "cpu" });
    expect(JSON.stringify(job.result)).toBe(JSON.stringify(explainer.recourse(request)));
  });

  test("so do a whole table, a distance and a description", async () => {
    const instances = Array(6).fill(samples).flat();
    const { result } = await run({ ...recourse, request: { instances, target: request.target } });
    expect(result.results).toEqual(
      instances.map((instance) => ({ answer: explainer.recourse({ instance, target: request.target }) })),
    );
    const samplesPair = {
      source: [
        [0, 1],
        [1, 5],
      ],
      target: [[2, 2]],
      seed: 4,
    };
    expect((await run({ operation: "transport", request: samplesPair })).result).toEqual(
      await transport(samplesPair),
    );
    expect((await run({ operation: "describe", model: "credit" })).result).toEqual(explainer.describe());
  });

  test("a fit yields a hash, whose bundle only the admin can fetch or publish", async () => {
    await expect(pool.api.submit({ operation: "fit", request: FIT })).rejects.toMatchObject({
      code: "forbidden",
    });
    const { id, result } = await run({ operation: "fit", request: FIT }, pool.admin);
    expect((await pool.api.job(id)).result).toEqual({ bundle: await sha256(await training.fit(FIT)) });
    await expect(pool.api.push("fitted", result.bundle)).rejects.toMatchObject({ code: "forbidden" });
    await expect(pool.api.submit({ operation: "describe", bundle: result.bundle })).rejects.toMatchObject({
      code: "forbidden",
    });
    await pool.admin.push("fitted", result.bundle);
    expect((await pool.api.ask("fitted", "predict", { instance: { x: 59 } })).answer.class).toBe("yes");
  });

  test.each([
    { method: "optimal-tree", label: "y", hyperplanes: true, threads: 2 },
    { method: "forest-autoencoder", dimensions: 2, trees: 10 },
  ])("a fit of $method has the library's bytes", async (options) => {
    const asked = { ...options, data: TABLE, seed: 3 };
    const { result } = await run({ operation: "fit", request: asked }, pool.admin);
    expect(result).toEqual({ bundle: await sha256(await training.fit(asked)) });
  });

  test("a fit's error can quote its table, and is the admin's to read", async () => {
    const job = await run(
      { operation: "fit", request: { ...FIT, data: `${TABLE}\nPRIVATE,no` } },
      pool.admin,
    );
    expect(job.error.detail).toContain("PRIVATE");
    expect(JSON.stringify([await pool.api.job(job.id), pool.log])).not.toContain("PRIVATE");
  });

  test.each([
    [{ ...recourse, request: { ...request, effrot: 2 } }, "unknown-field"],
    [{ ...recourse, model: "credti" }, "unknown-model"],
    [{ ...recourse, model: undefined }, "invalid-request"],
    [{ ...recourse, version: "0".repeat(64) }, "unknown-version"],
    [{ operation: "transport", request: { source: [[1]] } }, "invalid-request"],
    [{ operation: "fit", request: { ...FIT, lable: "y" } }, "unknown-field"],
    [{ operation: "fit", request: { ...FIT, device: "gpu" } }, "invalid-request"],
  ])("bad job %# is never queued", async (job, code) => {
    await expect(pool.admin.submit(job)).rejects.toMatchObject({ code });
  });

  test("bad input that shows only in the work fails the job, with no second attempt", async () => {
    const job = await run({
      ...recourse,
      request: { ...request, instance: { ...request.instance, "A\0\ud800": 1 } },
    });
    expect(job).toMatchObject({
      state: "failed",
      attempts: 1,
      error: { code: "unknown-feature", field: "instance.A\0\ud800" },
    });
  });

  test("a key makes one job of many submissions, and of no other request", async () => {
    const options = { idempotencyKey: "application 17" };
    const ids = await Promise.all(
      Array.from({ length: 8 }, async () => (await pool.api.submit(recourse, options)).id),
    );
    expect(new Set(ids).size).toBe(1);
    await pool.api.wait(ids[0]);
    expect(await pool.api.submit(recourse, options)).toMatchObject({ id: ids[0], state: "done" });
    expect(pool.attempts(ids[0])).toEqual(["done"]);
    await expect(pool.api.submit(population(1), options)).rejects.toMatchObject({
      code: "idempotency-conflict",
    });
  });

  test("cancelling frees the worker, skips a job that waits, and leaves one that has ended", async () => {
    const [running, waiting] = [await pool.api.submit(population(10_000)), await pool.api.submit(recourse)];
    await untilRunning(pool.api, running.id);
    for (const { id } of [waiting, running]) expect((await pool.api.cancel(id)).state).toBe("cancelled");
    const next = await run(recourse);
    expect(await pool.api.cancel(next.id)).toEqual(next);
    expect([pool.attempts(running.id), pool.attempts(waiting.id)]).toEqual([["interrupted"], []]);
    expect((await pool.api.job(running.id)).state).toBe("cancelled");
  });

  test("a long job reports progress, and the pool answers meanwhile", async () => {
    const { id } = await pool.api.submit(population(200));
    expect(await until(async () => (await pool.api.job(id)).progress)).toBeLessThan(1);
    expect((await pool.api.ask("credit", "recourse", request)).answer).toEqual(explainer.recourse(request));
    const metrics = await (await fetch(`${pool.url}/metrics`)).text();
    for (const line of [
      'elsewise_jobs{state="running"} 1',
      'elsewise_workers{state="busy"} 1',
      "elsewise_database_up 1",
    ])
      expect(metrics.split("\n")).toContain(line);
    await pool.api.cancel(id);
  });

  test("models have versions, as at the edge", async () => {
    const other = await training.fit({ ...FIT, seed: 4 });
    for (const bytes of [bundle, other]) await pool.admin.push("loan", bytes);
    expect((await pool.api.versions("loan")).map((one) => one.version)).toEqual([
      await sha256(other),
      version,
    ]);
    expect(await pool.admin.pull("loan", version)).toEqual(new Uint8Array(bundle));
    await pool.admin.remove("loan");
    await expect(pool.admin.push("again", await sha256(other))).rejects.toMatchObject({
      code: "unknown-version",
    });
    expect((await pool.api.models()).map(({ name }) => name)).toEqual(["credit", "fitted"]);
    expect(await pool.admin.pull("credit")).toEqual(new Uint8Array(bundle));
  });
});
