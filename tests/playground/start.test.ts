// The page as `npm start -- --pool` serves it: a Worker with a store, a pool, and the token that it prints.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { createClient } from "../../functions/client/index.ts";
import { twoClasses } from "./bundles.ts";
import {
  button,
  choose,
  creditTable,
  field,
  giveToken,
  openTable,
  runCopied,
  shown,
  visit,
} from "./visit.ts";

const LONG = { timeout: 180_000 };
const folder = mkdtempSync(join(tmpdir(), "elsewise-start-"));
const args = ["--pool", "--port", "0", "--inspector-port", "0", "--persist-to", folder];
const start = spawn(process.execPath, ["scripts/start.ts", ...args], {
  env: { ...process.env, DATABASE_URL: "", WRANGLER_REGISTRY_PATH: folder },
});
let printed = "";
for (const stream of [start.stdout, start.stderr])
  stream.on("data", (text) => {
    printed += text;
  });

/** The variables of the `export` line. */
const exported = {};
beforeAll(async () => {
  const [, line] = await vi.waitUntil(() => /export (.*)\n/.exec(printed), LONG);
  Object.assign(exported, Object.fromEntries(line.split(" ").map((pair) => pair.split("="))));
}, LONG.timeout);

afterAll(async () => {
  start.kill();
  await once(start, "exit");
  rmSync(folder, { recursive: true, force: true });
});

test("a pushed model is hinted at, and any of its versions can be picked or linked to", async () => {
  const { ELSEWISE_URL: url, ELSEWISE_ADMIN_TOKEN: token } = exported;
  const client = createClient({ url, token });
  const first = await client.push("loans", await twoClasses(["old no", "old yes"]));
  const page = await visit(url);
  await choose(page, "Model", "Pushed models need a token…");
  await giveToken(page, token);
  await choose(page, "Model", "loans");
  await shown(page, ".headline .before").toEqual(["old no"]);

  // What is pushed from a terminal is there on coming back to the page.
  await client.push("loans", await twoClasses(["new no", "new yes"]));
  await expect
    .poll(async () => {
      await page.evaluate(() => dispatchEvent(new Event("focus")));
      return page.locator(".versions .caution").count();
    })
    .toBe(1);
  await field(page, "Version").selectOption({ index: 0 });
  await shown(page, ".headline .before").toEqual(["new no"]);
  await field(page, "Version").selectOption({ index: 1 });
  await shown(page, ".headline .before").toEqual(["old no"]);

  const [short] = /[0-9a-f]{12}/.exec(await page.locator(".receipt p").textContent());
  await page.goto(`${url}#model=loans&version=${short}`);
  await page.reload();
  const { command, answer } = await runCopied(page, exported);
  expect(command).toContain(first.version);
  expect(answer.prediction.class).toBe("old no");
});

test("a table, its target and its locks are still there once the token is given", LONG, async () => {
  const page = await visit(`${exported.ELSEWISE_URL}#view=population`);
  await field(page, "Share approved").fill("75");
  await button(page, "Lock Savings").click();
  await openTable(page, creditTable(3000));
  await shown(page, ".empty p").toContainEqual(expect.stringContaining("goes to the pool"));
  const [request] = await Promise.all([
    page.waitForRequest(/population/),
    giveToken(page, exported.ELSEWISE_ADMIN_TOKEN),
  ]);
  expect(request.postDataJSON()).toMatchObject({
    target: { rate: 0.75 },
    constraints: { Savings: { fixed: true } },
  });
  await page.getByText("of 3,000 people").waitFor(LONG);
});

test("a table too long for its route goes as a job, which a reload goes on with", LONG, async () => {
  const page = await visit(`${exported.ELSEWISE_URL}#view=population`);
  const jobs = [];
  page.on(
    "response",
    (response) => response.url().endsWith("/v1/jobs") && jobs.push(response.headers().location),
  );
  await button(page, "Use a token").click();
  await giveToken(page, exported.ELSEWISE_ADMIN_TOKEN);
  await field(page, "Share approved").fill("75");
  await openTable(page, creditTable(10_000));
  await expect.poll(() => jobs).toHaveLength(1);
  await page.reload();
  await page.getByText("of 10,000 people").waitFor(LONG);
  expect(jobs).toEqual([expect.stringContaining("/v1/jobs/"), jobs[0]]);
});

test("the site outlives its pool, and says that the pool has stopped", async () => {
  const children = readFileSync(`/proc/${start.pid}/task/${start.pid}/children`, "utf8").trim().split(" ");
  process.kill(
    Number(children.find((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("main.js\0pool"))),
  );
  await expect.poll(() => printed, LONG).toContain("The pool has stopped");
  const page = await visit(exported.ELSEWISE_URL);
  await shown(page, ".verdict strong").toEqual(["Proved cheapest."]);
});
