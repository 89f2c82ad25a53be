// However a job is interrupted it ends exactly once, and with the answer that the library gives for its seed.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import pg from "pg";
import { afterAll, describe, expect, test } from "vitest";
import { sql, startPostgres } from "../../scripts/postgres.ts";
import { request } from "../cli/command.ts";
import {
  childrenOf,
  embedded,
  explainer,
  pool,
  poolWithModel,
  population,
  shared,
  until,
  untilRunning,
} from "./pools.ts";

const postgres = await startPostgres();
afterAll(postgres.remove);

const SLOW = population(20);
const slowAnswer = explainer.population(SLOW.request);
const QUICK = { operation: "recourse", model: "credit", request };
const quickAnswer = explainer.recourse(request);
const onPostgres = async () => shared(await postgres.database());
const ended = (attempts) => attempts.filter((how) => how !== "interrupted");

const [ESTABLISHED, KEEP_ALIVE] = ["01", "02"];
/** Which of its timers Linux has running for each connection to a port. */
const timersTo = (port) =>
  readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , to, state]) => state === ESTABLISHED && Number.parseInt(to.split(":")[1], 16) === port)
    .map((fields) => fields[5].split(":")[0]);

describe.concurrent("faults", () => {
  test.each([
    ["PGlite", embedded],
    ["PostgreSQL", onPostgres],
  ])("kill -9 in mid-job, on %s", async (_, makePlace) => {
    const place = await makePlace();
    const first = await poolWithModel(place);
    const [running, waiting] = [await first.api.submit(SLOW), await first.api.submit(QUICK)];
    await untilRunning(first.api, running.id);
    const children = childrenOf(first);
    await first.stop("SIGKILL");

    const second = await pool(place);
    const signal = AbortSignal.timeout(60_000);
    expect(await second.api.wait(running.id, { signal })).toMatchObject({
      state: "done",
      attempts: 2,
      result: slowAnswer,
    });
    expect(await second.api.wait(waiting.id)).toMatchObject({
      state: "done",
      attempts: 1,
      result: quickAnswer,
    });
    expect([...first.attempts(running.id), ...second.attempts(running.id)]).toEqual(["done"]);
    expect(children.filter((pid) => existsSync(`/proc/${pid}/fd/0`))).toEqual([]);
  });

  test("PostgreSQL crashes and comes back", async () => {
    const server = await startPostgres();
    try {
      const { api, url, attempts } = await poolWithModel(shared(await server.database()));
      const [running, waiting] = [await api.submit(SLOW), await api.submit(QUICK)];
      await untilRunning(api, running.id);
      await server.crash();
      expect((await fetch(`${url}/health`)).status).toBe(503);
      await expect(api.submit(QUICK)).rejects.toMatchObject({ code: "unavailable" });
      // It stays down until the job's result has nowhere to go.
      const waited = api.wait(running.id);
      await until(() => attempts(running.id).length > 0);
      await server.start();

      expect(await waited).toMatchObject({ state: "done", result: slowAnswer });
      expect(await api.wait(waiting.id)).toMatchObject({ state: "done", attempts: 1, result: quickAnswer });
      expect((await api.wait((await api.submit(QUICK)).id)).state).toBe("done");
      expect((await fetch(`${url}/health`)).status).toBe(200);
    } finally {
      await server.remove();
    }
  });

  test("a pool that was frozen cannot end a job that another has taken over", async () => {
    const place = await onPostgres();
    const frozen = await poolWithModel(place);
    const { id } = await frozen.api.submit(SLOW);
    await untilRunning(frozen.api, id);
    frozen.process.kill("SIGSTOP");
    const other = await pool(place);
    expect(await other.api.wait(id)).toMatchObject({ state: "done", attempts: 2, result: slowAnswer });
    const record = () =>
      sql(place.env.DATABASE_URL, "SELECT state, retry_count, completed_on FROM pgboss.job");
    const before = await record();
    frozen.process.kill("SIGCONT");
    await until(() => frozen.attempts(id).length > 0);
    await frozen.stop();
    expect(await record()).toEqual(before);
  });

  test("a job whose process is killed is tried again", async () => {
    const started = await poolWithModel(await onPostgres());
    const { id } = await started.api.submit(SLOW);
    await until(async () => (await started.api.job(id)).progress > 0);
    process.kill(childrenOf(started)[0], "SIGKILL");
    expect(await started.api.wait(id)).toMatchObject({ state: "done", attempts: 2, result: slowAnswer });
    expect(started.attempts(id)).toEqual(["interrupted", "done"]);
  });

  test("a job that exhausts its memory or its time fails alone, and once", async () => {
    const place = await onPostgres();
    const row = Array(300).fill(1);
    const greedy = { operation: "transport", request: { source: [row], target: [row], directions: 100_000 } };
    for (const [flag, limit, job] of [
      ["--memory-limit", "256", greedy],
      ["--time-limit", "5", population(10_000)],
    ]) {
      const { api, stop } = await poolWithModel(place, flag, limit);
      const [failing, next] = [await api.submit(job), await api.submit(QUICK)];
      const error = { code: "limit-exceeded", detail: expect.stringContaining(flag) };
      expect(await api.wait(failing.id)).toMatchObject({ state: "failed", attempts: 1, error });
      expect(await api.wait(next.id)).toMatchObject({ state: "done", result: quickAnswer });
      await stop();
    }
  });

  test("two pools that start together share one queue", async () => {
    const place = await onPostgres();
    const pools = await Promise.all([poolWithModel(place), poolWithModel(place)]);
    const jobs = Array.from({ length: 40 }, (_, seed) => population(0.05, seed));
    const accepted = await Promise.all(jobs.map((job, i) => pools[i % 2].api.submit(job)));
    for (const [i, { id }] of accepted.entries()) {
      expect((await pools[(i + 1) % 2].api.wait(id)).result).toEqual(explainer.population(jobs[i].request));
      expect(pools.flatMap(({ attempts }) => attempts(id))).toEqual(["done"]);
    }
    for (const { attempts } of pools) expect(accepted.flatMap(({ id }) => attempts(id))).not.toEqual([]);
  });

  test("a shut-down finishes the running job, or after its patience hands it back", async () => {
    const place = await onPostgres();
    const patient = await poolWithModel(place, "--drain", "120");
    const [first, second] = [await patient.api.submit(SLOW), await patient.api.submit(SLOW)];
    await untilRunning(patient.api, first.id);
    expect(await patient.stop()).toBe(0);
    expect([patient.attempts(first.id), patient.attempts(second.id)]).toEqual([["done"], []]);

    const hasty = await pool(place, "--drain", "0");
    await untilRunning(hasty.api, second.id);
    expect(await hasty.stop()).toBe(0);
    const last = await pool(place);
    expect(await last.api.job(first.id)).toMatchObject({ state: "done", attempts: 1, result: slowAnswer });
    expect(await last.api.wait(second.id)).toMatchObject({ state: "done", attempts: 2, result: slowAnswer });
    expect(ended([...hasty.attempts(second.id), ...last.attempts(second.id)])).toEqual(["done"]);
  });

  test("shut-downs spend none of a job's five attempts", async () => {
    const place = await onPostgres();
    const { api } = await poolWithModel(place, "--workers", "0");
    const { id } = await api.submit(population(10_000));
    for (let starts = 1; starts <= 6; starts++) {
      const hasty = await pool(place, "--drain", "0");
      await untilRunning(api, id);
      expect(await hasty.stop()).toBe(0);
      expect(await api.job(id)).toMatchObject({ state: "queued", attempts: starts });
    }
    const left = "SELECT retry_limit - retry_count AS attempts FROM pgboss.job";
    expect(await sql(place.env.DATABASE_URL, left)).toEqual([{ attempts: 5 }]);
  });

  test("a statement that waits on a lock is ended by the server", async () => {
    const place = await onPostgres();
    const { api, log } = await poolWithModel(place, "--query-limit", "2");
    const holder = new pg.Client(place.env.DATABASE_URL);
    await holder.connect();
    await holder.query("BEGIN; LOCK elsewise.names");
    await expect(api.models()).rejects.toMatchObject({ code: "unavailable" });
    await until(() => log.some(({ cause }) => cause?.includes("statement timeout")));
    await holder.end();
    expect(await api.models()).toHaveLength(1);
  });

  test("connections to PostgreSQL are kept alive, and given up when they fall silent", async () => {
    const url = new URL(await postgres.database());
    const [port, links] = [Number(url.port), []];
    const relay = createServer((near) => {
      const far = connect(port, "127.0.0.1");
      links.push([near, far]);
      for (const socket of [near, far]) socket.on("error", () => {});
      near.pipe(far).pipe(near);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    url.port = relay.address().port;
    try {
      const { api, log } = await poolWithModel(shared(url.href), "--query-limit", "2");
      await until(() => {
        const timers = timersTo(relay.address().port);
        return timers.length > 1 && timers.every((timer) => timer === KEEP_ALIVE);
      });
      for (const [near, far] of links) near.unpipe(far);
      await until(() =>
        api.models().then(
          () => false,
          () => log.some(({ cause }) => cause?.includes("read timeout")),
        ),
      );
      const { id } = await until(() => api.submit(QUICK).catch(() => false));
      expect(await api.wait(id)).toMatchObject({ state: "done", result: quickAnswer });
    } finally {
      relay.close();
      for (const socket of links.flat()) socket.destroy();
    }
  });

  test("a job that has ended expires with its input, and one that waits does not", async () => {
    const place = await onPostgres();
    const working = await poolWithModel(place, "--keep", "2");
    const done = await working.api.submit(QUICK);
    await until(() => working.attempts(done.id).length > 0);
    await working.stop();
    const { api } = await pool(place, "--keep", "2", "--workers", "0");
    const waiting = await api.submit(QUICK);
    await until(async () => (await sql(place.env.DATABASE_URL, "SELECT id FROM elsewise.jobs")).length === 1);
    await expect(api.job(done.id)).rejects.toMatchObject({ code: "unknown-job" });
    expect((await api.job(waiting.id)).state).toBe("queued");
  });
});
