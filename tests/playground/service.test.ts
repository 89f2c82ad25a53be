// How the page takes a service that is locked, slow, busy or down. The tests stand in for a route where they must.
import { expect, test } from "vitest";
import {
  button,
  credit,
  creditBundle,
  field,
  giveToken,
  PLANS,
  plansFor,
  refused,
  runCopied,
  runInShell,
  serveOnNode,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

const RECOURSE = /\/recourse/;
const answerTo = (route) => credit.recourse(route.request().postDataJSON());

test("a token is asked for, kept for the tab, and never copied", async () => {
  const env = { ELSEWISE_API_TOKEN: "s3cret-token" };
  const page = await visit(await serveOnNode({ credit: creditBundle }, env));
  await shown(page, ".empty p").toEqual([
    "This service answers only those with a token.",
    expect.stringContaining("ELSEWISE_API_TOKEN or ELSEWISE_ADMIN_TOKEN"),
  ]);
  await giveToken(page, "wrong");
  await shown(page, ".fault").toEqual(["The service did not accept that token."]);
  await giveToken(page, env.ELSEWISE_API_TOKEN);
  await shown(page, PLANS).toEqual(plansFor(refused));

  await page.reload();
  const { command, answer } = await runCopied(page, env);
  expect(answer.status).toBe("optimal");
  const traces = [
    command,
    page.url(),
    await page.content(),
    JSON.stringify(await page.context().storageState()),
  ];
  expect(traces.join()).not.toContain("s3cret");
  await button(page, "Forget the token").click();
  await field(page, "Token").waitFor();
  expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain("s3cret");
});

test("a slow answer never replaces a later one", async () => {
  const page = await visit(WORKER);
  await shown(page, PLANS).toEqual(plansFor(refused));
  const held = [];
  await page.route(RECOURSE, (route) => held.push(route), { times: 1 });
  await field(page, "Duration").fill("60");
  await expect.poll(() => held).toHaveLength(1);
  await field(page, "Duration").fill("30");
  const later = plansFor({ ...refused, Duration: 30 });
  await shown(page, PLANS).toEqual(later);

  await Promise.all([page.waitForEvent("requestfinished"), held[0].fulfill({ json: answerTo(held[0]) })]);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
  expect(await page.locator(PLANS).allTextContents()).toEqual(later);
});

test("a rate limit is waited out, and a failure can be tried again", async () => {
  const limited = { status: 429, headers: { "Retry-After": "1" }, json: {} };
  const page = await visit(WORKER, {
    before: (page) => page.route(RECOURSE, (route) => route.fulfill(limited), { times: 1 }),
  });
  await page.getByText("Asking again in 1 second.").waitFor();
  await shown(page, PLANS).toEqual(plansFor(refused));

  await page.route(RECOURSE, (route) => route.fulfill({ status: 502, body: "<h1>Bad gateway</h1>" }), {
    times: 1,
  });
  await field(page, "Duration").fill("30");
  await shown(page, "[role=alert] p").toEqual(["The service answered with status 502."]);
  await button(page, "Try again").click();
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 30 }));
});

test("a job is followed to its end, and cancelled once it is not wanted", async () => {
  const jobs = [];
  async function standInForPool(page) {
    await page.route(RECOURSE, (route) => {
      const id = jobs.push({ state: "running", progress: 0.25, held: answerTo(route) }) - 1;
      return route.fulfill({
        status: 202,
        headers: { Location: `/v1/jobs/${id}` },
        json: { id, state: "queued" },
      });
    });
    await page.route(/\/v1\/jobs\//, (route) => {
      const job = jobs[route.request().url().split("/").pop()];
      if (route.request().method() === "DELETE") job.state = "cancelled";
      return route.fulfill({ json: job });
    });
  }
  const page = await visit(WORKER, { before: standInForPool });
  const states = () => expect.poll(() => jobs.map(({ state }) => state));
  await shown(page, "[role=status] p").toEqual([expect.stringContaining("25% done")]);
  await field(page, "Duration").fill("30");
  await states().toEqual(["cancelled", "running"]);
  await button(page, "Cancel").click();
  await states().toEqual(["cancelled", "cancelled"]);

  await button(page, "Try again").click();
  await expect.poll(() => jobs).toHaveLength(3);
  Object.assign(jobs[2], { state: "done", result: { ...jobs[2].held, status: "feasible", lowerBound: 0.5 } });
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 30 }));
  await shown(page, ".verdict").toEqual([expect.stringMatching(/not proved cheapest.*less than 0\.5\./)]);

  await field(page, "Duration").fill("33");
  await expect.poll(() => jobs).toHaveLength(4);
  Object.assign(jobs[3], { state: "failed", error: { detail: "Out of memory.", field: "" } });
  await shown(page, "[role=alert] p").toEqual(["Out of memory."]);
});

test("a token can be given where none is needed, and a version can be pinned", async () => {
  const url = await serveOnNode({ credit: creditBundle }, { ELSEWISE_ADMIN_TOKEN: "admin" });
  const page = await visit(url);
  await shown(page, PLANS).toEqual(plansFor(refused));
  await button(page, "Use a token").click();
  await giveToken(page, "wrong");
  await shown(page, ".fault").toEqual(["The service did not accept that token."]);
  const [request] = await Promise.all([page.waitForRequest(RECOURSE), giveToken(page, "admin")]);
  await shown(page, PLANS).toEqual(plansFor(refused));
  expect(request.headers().authorization).toBe("Bearer admin");

  const absent = "0".repeat(64);
  await page.goto(`${url}#model=credit&version=${absent}`);
  await shown(page, "[role=alert]").toEqual([expect.stringContaining("version")]);
  await page.getByText("Open the latest version").click();
  await shown(page, PLANS).toEqual(plansFor(refused));
});

test("a token that the service stops taking is dropped, with a word", async () => {
  const env = { ELSEWISE_ADMIN_TOKEN: "first" };
  const page = await visit(await serveOnNode({ credit: creditBundle }, env));
  await button(page, "Use a token").click();
  await giveToken(page, "first");
  await button(page, "Forget the token").waitFor();
  env.ELSEWISE_ADMIN_TOKEN = "second";
  await page.reload();
  await shown(page, ".empty p").toContainEqual(expect.stringContaining("no longer accepts"));
  await button(page, "Not now").click();
  await shown(page, PLANS).toEqual(plansFor(refused));
});

test.each(["credit", "credit-linear", "smoking"])(
  "every example of the API tab runs, for %s",
  async (name) => {
    const page = await visit(`${WORKER}#model=${name}&view=api`);
    await shown(page, ".reference > .receipt pre").toEqual([expect.stringContaining(`/v1/models/${name}/`)]);
    await shown(page, ".route").not.toEqual([]);
    const commands = await page.locator("pre").allTextContents();
    const { operations } = await (await fetch(`${WORKER}v1/models/${name}`)).json();
    for (const operation of operations.filter((one) => one !== "decode"))
      expect(commands).toContainEqual(expect.stringContaining(`/${operation}?version=`));
    // This Worker has no token and no pool.
    for (const command of commands.filter((one) => !one.includes("/v1/jobs")))
      expect(await runInShell(command), command).not.toHaveProperty("detail");
  },
);
