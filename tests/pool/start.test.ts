import { afterAll, expect, test } from "vitest";
import { sql, startPostgres } from "../../scripts/postgres.ts";
import { elsewise, expectRefusal } from "../cli/command.ts";
import { embedded, pool, shared } from "./pools.ts";

const postgres = await startPostgres();
afterAll(postgres.remove);

function attempt({ args, env }, ...flags) {
  const usual = ["--port", "--workers"]
    .filter((flag) => !flags.includes(flag))
    .flatMap((flag) => [flag, "0"]);
  return elsewise(["pool", ...usual, ...args, ...flags], {
    env: { ...process.env, ...env },
    timeout: 60_000,
  });
}

test("a folder or a port that is in use is refused, and its pool is not disturbed", async () => {
  const place = embedded();
  const { url } = await pool(place, "--workers", "0");
  expectRefusal(attempt(place), /is using it.*DATABASE_URL/);
  expectRefusal(
    attempt(shared(await postgres.database()), "--port", new URL(url).port),
    /Choose another --port/,
  );
  expect((await fetch(`${url}/health`)).status).toBe(200);
});

test("a database that cannot be used is named, without its password", async () => {
  const refusal = attempt(
    shared((await postgres.database()).replace("@", ":PRIVATE@").replace(/test\d+$/, "absent")),
  );
  expectRefusal(refusal, /at DATABASE_URL: database "absent" does not exist/);
  expect(refusal.stderr).not.toContain("PRIVATE");
});

test("a database from a later release is left alone", async () => {
  const url = await postgres.database();
  await (await pool(shared(url), "--workers", "0")).stop();
  await sql(url, "INSERT INTO elsewise.migrations VALUES (99)");
  expectRefusal(attempt(shared(url)), /layout 99.*Upgrade/);
});

test.each([
  [["--workers", "-1"], /whole number from 0/],
  [["--memory-limit", "1GB"], /whole number from 192/],
  [["--dir", "somewhere"], /DATABASE_URL is set/],
])("%j is refused", async (flags, cause) => {
  expectRefusal(attempt(shared(await postgres.database()), ...flags), cause);
});
