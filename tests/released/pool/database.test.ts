import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { PgBoss } from "pg-boss";
import { afterAll, describe, expect, test } from "vitest";
import { sql, startPostgres } from "../../../scripts/postgres.ts";
import { RELEASE } from "../../../src/core/release.ts";
import { load } from "../../../src/index.ts";
import { embedded, pagesOf, pool, shared } from "../../pool/pools.ts";
import { expectRollback, expectStore, like, pathOf, recordsOf } from "../releases.ts";

const postgres = await startPostgres();
afterAll(postgres.remove);

/** Jobs expire, so the queue's clocks are set as if the dump had been taken a minute ago. */
const refreshed = (dumped) => `DO $$ DECLARE c record; BEGIN
  FOR c IN SELECT * FROM information_schema.columns WHERE data_type = 'timestamp with time zone'
    AND table_name IN ('job', 'queue', 'version', 'jobs', 'bundles') AND table_schema IN ('pgboss', 'elsewise') LOOP
    EXECUTE format('UPDATE %I.%I SET %3$I = %3$I + %4$L::interval', c.table_schema, c.table_name, c.column_name,
      now() - interval '1 minute' - '${dumped}'::timestamptz);
  END LOOP; END $$`;

const RESTORE = {
  async PostgreSQL(statements) {
    const url = await postgres.database();
    await sql(url, statements);
    return shared(url);
  },
  async PGlite(statements, major) {
    const place = embedded();
    const database = await PGlite.create(join(place.dir, "database"));
    await database.exec(statements).finally(() => database.close());
    // PostgreSQL opens no folder of another major version, so a PGlite that has one needs a migration.
    expect(Number(readFileSync(join(place.dir, "database/PG_VERSION"), "utf8"))).toBe(major);
    return place;
  },
};

describe.each(recordsOf("database"))(
  "a database of %s",
  (version, { dumped, embedded: major, store, jobs }) => {
    test.each(Object.keys(RESTORE))("opens whole in %s, and its jobs run", async (backend) => {
      const dump = readFileSync(pathOf(version, "database.sql"), "utf8");
      const { admin, attempts } = await pool(await RESTORE[backend](dump + refreshed(dumped), major));
      await expectStore(admin, store);

      for (const { name, id, job, before, after, tree } of jobs) {
        const ended = await admin.wait(id);
        const hadEnded = before.state === after.state;
        // A new fit may have sections that the release's lacked, and so another hash.
        const result = tree ? { bundle: expect.any(String) } : after.result && like(after.result);
        const anew = { ...like(after), ...(result && { result, engine: RELEASE }) };
        expect(ended, name).toMatchObject(hadEnded ? before : anew);
        if (hadEnded) expect(attempts(id), name).toEqual([]);
        if (tree) {
          await admin.push("fitted", ended.result.bundle);
          expect((await load(await admin.pull("fitted"))).tree(), name).toMatchObject(like(tree));
        }
        expect(await admin.submit(job, { idempotencyKey: name }), name).toEqual(ended);
      }
      await expectRollback(admin, store);
    });
  },
);

test("a database in layout 1 opens whole", async () => {
  const url = await postgres.database();
  await sql(url, readFileSync("tests/released/fixtures/format-1/layout-1.sql", "utf8"));
  // pg-boss migrates its own tables, so only what the pool put in them is fixed here.
  const [done, queued] = [1, 2].map((n) => `00000000-0000-4000-8000-00000000000${n}`);
  const boss = await new PgBoss(url).start();
  await boss.createQueue("elsewise");
  for (const id of [done, queued]) await boss.send("elsewise", null, { id });
  const outcome = '{"result":{"distance":4,"rowScores":[4]},"engine":"0.1.0","device":"cpu"}';
  await boss.complete("elsewise", done, { outcome }, { includeQueued: true });
  await boss.stop();

  const { api } = await pool(shared(url));
  expect(await api.job(done)).toMatchObject({ state: "done", ...JSON.parse(outcome) });
  const { answer } = await api.ask("kept", "describe", {});
  expect(await api.wait(queued)).toMatchObject({ state: "done", result: answer });
});

test("a long result that layout 1 kept whole is streamed and paged", async () => {
  const url = await postgres.database();
  await sql(url, readFileSync("tests/released/fixtures/format-1/layout-1.sql", "utf8"));
  const id = "00000000-0000-4000-8000-000000000001";
  const results = Array.from({ length: 30 }, (_, row) => ({ answer: `${row} ${"é".repeat(50_000)}` }));
  const boss = await new PgBoss(url).start();
  await boss.createQueue("elsewise");
  await boss.send("elsewise", null, { id });
  const outcome = JSON.stringify({ result: { results }, engine: "0.1.0", device: "cpu" });
  await boss.complete("elsewise", id, { outcome }, { includeQueued: true });
  await boss.stop();

  const { api } = await pool(shared(url));
  expect((await api.job(id, { brief: true })).result).toBeUndefined();
  expect(await api.job(id)).toMatchObject({ state: "done", ...JSON.parse(outcome) });
  const pages = await pagesOf(api, id);
  expect([pages.length, pages.flat()]).toEqual([3, results]);
});
