// A result of any length is the library's, byte for byte, whether it is streamed or paged.
import { createHash } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sql, startPostgres } from "../../scripts/postgres.ts";
import { transport } from "../../src/index.ts";
import { localWorker } from "../functions/wrangler/worker.ts";
import { attribution, embedded, explainer, pagesOf, poolWithModel, shared, until } from "./pools.ts";

const postgres = await startPostgres();
afterAll(postgres.remove);

const MIB = 2 ** 20;
const LONG = attribution(2500);
const longResults = LONG.request.rows.map((instance) => ({ answer: explainer.attribute({ instance }) }));
const get = (url, token = "api", headers = {}) =>
  fetch(url, { headers: { Authorization: `Bearer ${token}`, ...headers } });
/** A mismatch between megabytes would take minutes to show. */
const hashOf = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex");
const run = async ({ api }, job, options = {}) => api.wait((await api.submit(job)).id, options);

describe.each([
  ["PGlite", embedded],
  ["PostgreSQL", async () => shared(await postgres.database())],
])("on %s", (_, place) => {
  let pool = null;
  let job = null;
  beforeAll(async () => {
    pool = await poolWithModel(await place(), "--result-limit", "8");
    job = await pool.api.wait((await pool.api.submit(LONG, { idempotencyKey: "long" })).id);
  });

  test("every route that gives a job gives its long result, unless the caller prefers not", async () => {
    const { result, ...brief } = job;
    expect(hashOf(result)).toBe(hashOf({ results: longResults }));
    expect(brief.resultBytes).toBe(Buffer.byteLength(JSON.stringify(result)));
    expect(brief.resultBytes).toBeGreaterThan(3 * MIB);
    for (const [method, path, body, status] of [
      ["GET", `/${job.id}`, undefined, 200],
      ["DELETE", `/${job.id}`, undefined, 200],
      ["POST", "", JSON.stringify(LONG), 202],
    ]) {
      const headers = { Authorization: "Bearer api", "Idempotency-Key": "long" };
      const send = (more) =>
        fetch(`${pool.url}/v1/jobs${path}`, { method, body, headers: { ...headers, ...more } });
      const whole = await send({});
      expect([whole.status, hashOf(await whole.json())]).toEqual([status, hashOf(job)]);
      expect(await (await send({ Prefer: "return=minimal" })).json()).toEqual(brief);
    }
    expect(await pool.api.wait(job.id, { brief: true })).toEqual(brief);
  });

  test("a batch's pages start at any row", async () => {
    const pages = await pagesOf(pool.api, job.id);
    expect(hashOf(pages.flat())).toBe(hashOf(longResults));
    for (const page of pages) expect(JSON.stringify(page).length).toBeLessThanOrEqual(MIB + 1);
    for (const from of [1, pages[0].length - 1, pages[0].length, 2499])
      expect((await pool.api.results(job.id, from)).results[0]).toEqual(longResults[from]);
    for (const from of [2500, 2 ** 40]) expect(await pool.api.results(job.id, from)).toEqual({ results: [] });
    await expect(pool.api.results(job.id, -1)).rejects.toMatchObject({ field: "from", job: job.id });
  });

  test("a short batch is one page, and stays in its job", async () => {
    const { id, result, resultBytes } = await run(pool, attribution(3), { brief: true });
    expect([result, resultBytes]).toEqual([{ results: longResults.slice(0, 3) }, undefined]);
    expect(await pool.api.results(id, 1)).toEqual({ results: longResults.slice(1, 3) });
  });

  test("a long result that is no batch's is streamed, and has no pages", async () => {
    const source = Array.from({ length: 120_000 }, (_, i) => [Math.sin(i)]);
    const asked = { source, target: [[0], [1]], directions: 1 };
    const { id, result, resultBytes } = await run(pool, { operation: "transport", request: asked });
    expect(resultBytes).toBeGreaterThan(2 * MIB);
    expect(hashOf(result)).toBe(hashOf(await transport(asked)));
    await expect(pool.api.results(id)).rejects.toThrow("Only a batch's result");
  });

  test("a result over the limit fails its job once, and the next job runs", async () => {
    const failed = await run(pool, attribution(10_000));
    const error = { code: "limit-exceeded", detail: expect.stringContaining("--result-limit") };
    expect(failed).toMatchObject({ state: "failed", attempts: 1, error });
    await expect(pool.api.results(failed.id)).rejects.toThrow("failed");
    expect((await run(pool, attribution(3))).state).toBe("done");
  });
});

test("100,000 attributions are kept by PGlite, and pass through the edge", async () => {
  const pool = await poolWithModel(embedded(), "--memory-limit", "768");
  const worker = await localWorker({
    ELSEWISE_API_TOKEN: "api",
    ELSEWISE_POOL_URL: pool.url,
    ELSEWISE_POOL_TOKEN: "admin",
  });
  try {
    const many = attribution(100_000);
    const job = await run(pool, many, { brief: true });
    expect(job).toMatchObject({ state: "done", attempts: 1 });
    expect(job.resultBytes).toBeGreaterThan(128 * MIB);
    const { result } = await (await get(`${worker.url}/v1/jobs/${job.id}`)).json();
    expect(result.results.length).toBe(100_000);
    for (let row = 0; row < 100_000; row += 997)
      expect(result.results[row].answer).toEqual(explainer.attribute({ instance: many.request.rows[row] }));
    const last = await get(`${worker.url}/v1/jobs/${job.id}/results?from=99999`);
    expect(await last.json()).toEqual({ results: result.results.slice(-1) });
  } finally {
    await worker.stop();
  }
});

describe("in the database", () => {
  async function started(...flags) {
    const url = await postgres.database();
    return { ...(await poolWithModel(shared(url), ...flags)), query: (text) => sql(url, text) };
  }
  const refusing = (table, sqlState, when = "true") => `
    CREATE SEQUENCE tries;
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF ${when} THEN RAISE 'refused' USING ERRCODE = '${sqlState}'; END IF; RETURN NEW; END $$;
    CREATE TRIGGER refuse BEFORE INSERT ON elsewise.${table} FOR EACH ROW EXECUTE FUNCTION refuse()`;

  test("a restricted result is the admin's alone, streamed or paged", async () => {
    const pool = await started();
    const { id } = await run(pool, LONG, { brief: true });
    await pool.query("UPDATE elsewise.jobs SET restricted = true");
    const shown = await (await get(`${pool.url}/v1/jobs/${id}`)).json();
    expect([shown.state, shown.result, shown.resultBytes]).toEqual(["done", undefined, undefined]);
    await expect(pool.api.results(id)).rejects.toMatchObject({ code: "forbidden" });
    expect((await pool.admin.results(id)).results[0]).toEqual(longResults[0]);
  });

  test("a piece that fails once is written again, within the attempt", async () => {
    const pool = await started();
    await pool.query(refusing("pieces", "57P01", "nextval('tries') = 2"));
    const { attempts, result } = await run(pool, LONG);
    expect([attempts, hashOf(result)]).toEqual([1, hashOf({ results: longResults })]);
  });

  test("a full disk fails the job once, and its pieces go, as do those of a job that expires", async () => {
    const pool = await started("--keep", "3");
    const isEmpty = async () => (await pool.query("SELECT FROM elsewise.pieces")).length === 0;
    expect((await run(pool, LONG, { brief: true })).state).toBe("done");
    await pool.query(refusing("pieces", "53100", "NEW.place = 2"));
    const error = { code: "limit-exceeded", detail: expect.stringContaining("database has no room") };
    expect(await run(pool, LONG)).toMatchObject({ state: "failed", attempts: 1, error });
    await until(isEmpty);
  });

  test("a result that can never be stored is not blamed on the worker", async () => {
    const pool = await started();
    await pool.query(refusing("bundles", "58030"));
    const data = ["x,y", ...Array.from({ length: 40 }, (_, i) => `${i},${2 * i + (i % 2)}`)].join("\n");
    const fit = { operation: "fit", request: { method: "moment-martingale", data, label: "y" } };
    const { error } = await run({ api: pool.admin }, fit);
    expect(error.detail).toMatch(/started 5 times.*database failed/);
  });

  test("a job that is interrupted among its pieces has only its last attempt's", async () => {
    const url = await postgres.database();
    const first = await poolWithModel(shared(url), "--drain", "0");
    await sql(url, refusing("pieces", "57P01", "NEW.attempt = 0 AND NEW.place = 2"));
    const { id } = await first.api.submit(LONG);
    await until(async () => (await sql(url, "SELECT FROM elsewise.pieces")).length === 2);
    await first.stop();
    await sql(url, "UPDATE elsewise.pieces SET content = ''");
    const { attempts, result } = await (await poolWithModel(shared(url))).api.wait(id);
    expect([attempts, hashOf(result)]).toEqual([2, hashOf({ results: longResults })]);
  });
});
