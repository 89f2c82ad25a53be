// The reader's work outlasts a reload and a change of model, and so does a job.
import { expect, test } from "vitest";
import {
  button,
  choose,
  credit,
  creditTable,
  field,
  openTable,
  openView,
  PLANS,
  plansFor,
  refused,
  settled,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

test("edits, locks, the target and the search last until Start over", async () => {
  const page = await visit(WORKER);
  await field(page, "Duration").fill("40");
  await button(page, "Lock Savings").click();
  await field(page, "Least probability, in per cent").fill("70");
  await choose(page, "Cost", "favours small steps");
  const more = {
    constraints: { Savings: { fixed: true } },
    target: { class: "good", minProbability: 0.7 },
    cost: { norm: "l2" },
  };
  const plans = plansFor({ ...refused, Duration: 40 }, more);
  await shown(page, PLANS).toEqual(plans);

  await page.reload();
  await shown(page, PLANS).toEqual(plans);
  expect(await field(page, "Cost").locator(":checked").textContent()).toBe("favours small steps");

  await choose(page, "Model", "smoking");
  await field(page, "Cigarettes").fill("33");
  // A model with the same features is asked about the same person.
  await choose(page, "Model", "credit-linear");
  await field(page, "Hold in refits").waitFor();
  expect(await field(page, "Duration").inputValue()).toBe("40");
  await choose(page, "Model", "smoking");
  expect(await field(page, "Cigarettes").inputValue()).toBe("33");
  await choose(page, "Model", "credit");
  await shown(page, PLANS).toEqual(plans);

  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Start over").click();
  await shown(page, PLANS).toEqual(plansFor(refused));
  await page.reload();
  await shown(page, PLANS).toEqual(plansFor(refused));
});

test("a table lasts too, and leaves the edits of a person alone", async () => {
  const page = await visit(WORKER);
  await field(page, "Duration").fill("40");
  await openView(page, "Population");
  await openTable(page, creditTable(60));
  await page.getByText("60 rows").first().waitFor({ state: "attached" });
  await page.reload();
  await shown(page, ".headline").toEqual([expect.stringContaining("of 60 people")]);
  await openView(page, "Plans");
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 40 }));
});

test("a table too long to store is asked for again, and the samples do not stand in for it", async () => {
  const page = await visit(`${WORKER}#view=population`);
  await openTable(
    page,
    creditTable(60, (row) => `${row}`.padEnd(100_000, "x")),
  );
  await shown(page, ".panel > header .muted").toEqual(["60 rows"]);
  await page.reload();
  await shown(page, ".fault").toEqual(["loans.csv was too long to keep through a reload. Open it again."]);
  await shown(page, ".verdict").toEqual([]);
});

test("the page works where storage is forbidden", async () => {
  const forbid = () =>
    Object.defineProperty(window, "sessionStorage", {
      get: () => {
        throw new Error("Forbidden");
      },
    });
  const page = await visit(WORKER, { before: (page) => page.addInitScript(forbid) });
  await field(page, "Duration").fill("40");
  await choose(page, "Model", "smoking");
  await field(page, "Cigarettes").waitFor();
  await choose(page, "Model", "credit");
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 40 }));
});

test("a reload, or Try again after a fault, goes on with the same job", async () => {
  const jobs = new Map();
  let isDown = false;
  async function standInForPool(page) {
    await page.route(/recourse/, (route) => {
      const id = route.request().headers()["idempotency-key"];
      if (!jobs.has(id))
        jobs.set(id, { state: "running", held: credit.recourse(route.request().postDataJSON()) });
      return route.fulfill({ status: 202, headers: { Location: `/v1/jobs/${id}` }, json: { id } });
    });
    await page.route(/\/v1\/jobs\//, (route) => {
      if (isDown) return route.fulfill({ status: 503, json: { detail: "The pool is down." } });
      const job = jobs.get(route.request().url().split("/").pop());
      if (route.request().method() === "DELETE") job.state = "cancelled";
      return route.fulfill({ json: job });
    });
  }
  const states = () => [...jobs.values()].map(({ state }) => state);
  const page = await visit(WORKER, { before: standInForPool });
  const underWay = () => page.getByText("is under way").waitFor();
  async function fault() {
    isDown = true;
    await shown(page, "[role=alert] p").toEqual(["The pool is down."]);
    isDown = false;
  }
  await underWay();
  await page.reload();
  await underWay();
  await fault();
  await button(page, "Try again").click();
  await underWay();
  expect(states()).toEqual(["running"]);

  // A job that is no longer followed is cancelled once another takes its place.
  await fault();
  await field(page, "Duration").fill("30");
  await expect.poll(states).toEqual(["cancelled", "running"]);
  const job = [...jobs.values()][1];
  Object.assign(job, { state: "done", result: job.held });
  await settled(page);
  await page.reload();
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 30 }));
  expect(states()).toEqual(["cancelled", "done"]);
});
